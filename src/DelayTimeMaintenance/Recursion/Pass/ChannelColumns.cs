using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Gives each channel a column when it is first used, so that tables of flows have none to spare. For one thread.</summary>
/// <param name="startsOrdered">Whether it is for runs that start with the spare ordered, which use half the channels.</param>
internal sealed class ChannelColumns(bool startsOrdered)
{
    private readonly List<Channel> channels = [];

    /// <summary>By the channel's number, one more than its column; 0 if it has none.</summary>
    private int[] positions = new int[Channel.TabulatedKinds * Endings.FirstNamed];

    /// <summary>By column, 1 for the channels that each is named for and 0 for the others.</summary>
    private double[] counts = [],
        money = [],
        atAgeLimit = [],
        overTicks = [];

    /// <summary>Which of a pass's two sets of columns this is: 0 or 1.</summary>
    public int Index { get; } = startsOrdered ? 1 : 0;

    /// <summary>By column.</summary>
    public ReadOnlySpan<Channel> Channels => CollectionsMarshal.AsSpan(channels);

    /// <summary>The length of a padded row.</summary>
    public int Width { get; private set; }

    public int this[Channel channel] => Find(channel) is >= 0 and int column ? column : Open(channel);

    /// <summary>A channel's column, or −1 if it has none yet.</summary>
    [MethodImpl(Hot.Small)]
    public int Find(Channel channel) => (uint)channel.Number < (uint)positions.Length ? positions[channel.Number] - 1 : -1;

    /// <summary>Writes each column's factor, given that on counts and that on money.</summary>
    [MethodImpl(Hot.Small)]
    public void Factors(double onCounts, double onMoney, Span<double> row) => RowMath.Blend(counts, onCounts, money, onMoney, row);

    /// <summary>Adds each column's amount by an age limit.</summary>
    /// <param name="sums">The sum of the rows before the limit.</param>
    /// <param name="last">The last of them; empty if the table ends sooner.</param>
    /// <param name="amounts">Receives the amounts.</param>
    [MethodImpl(Hot.Small)]
    public void AddAmounts(ReadOnlySpan<double> sums, ReadOnlySpan<double> last, Span<double> amounts)
    {
        RowMath.AddProducts(sums, overTicks, amounts);
        RowMath.AddProducts(last, atAgeLimit, amounts[..last.Length]);
    }

    private int Open(Channel channel)
    {
        int column = channels.Count;
        channels.Add(channel);
        Width = RowMath.PaddedWidth(channels.Count);
        Grow(ref positions, channel.Number + 1)[channel.Number] = column + 1;
        Grow(ref counts, Width)[column] = channel.IsMoney ? 0 : 1;
        Grow(ref money, Width)[column] = channel.IsMoney ? 1 : 0;
        Grow(ref atAgeLimit, Width)[column] = channel.IsAtAgeLimit ? 1 : 0;
        Grow(ref overTicks, Width)[column] = channel.IsAtAgeLimit ? 0 : 1;
        return column;
    }

    private static T[] Grow<T>(ref T[] values, int length)
    {
        if (values.Length < length)
        {
            Array.Resize(ref values, Math.Max(32, 2 * length));
        }

        return values;
    }
}

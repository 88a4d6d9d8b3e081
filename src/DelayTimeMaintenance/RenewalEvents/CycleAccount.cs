using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The sums over some cycles: in all, and for each renewal event in the order of <see cref="EventTable"/>.</summary>
internal sealed class CycleAccount
{
    private Tally total;
    private EventTally[] events = new EventTally[EventTable.FirstNamed];

    public ref Tally Total => ref total;

    public ReadOnlySpan<EventTally> Events => events;

    /// <summary>Reads back what <see cref="ToFigures"/> wrote.</summary>
    public static CycleAccount FromFigures(ReadOnlySpan<double> figures)
    {
        CycleAccount account = new() { events = [.. MemoryMarshal.Cast<double, EventTally>(figures[Tally.Size..])] };
        figures[..Tally.Size].CopyTo(account.total);
        return account;
    }

    public ref EventTally Event(int index)
    {
        if (index >= events.Length)
        {
            Array.Resize(ref events, index + 1);
        }

        return ref events[index];
    }

    /// <summary>The plain numbers that an engine compares: the tally, then each event's.</summary>
    public double[] ToFigures() => [.. (ReadOnlySpan<double>)total, .. MemoryMarshal.Cast<EventTally, double>(Events)];
}

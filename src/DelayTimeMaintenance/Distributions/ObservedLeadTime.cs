using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A lead time equally likely to be any one of some values. A fixed lead time has only one.</summary>
internal sealed class ObservedLeadTime : LeadTime
{
    /// <summary>With more distinct values than this, each bends the expected wait so little that refinement copes with the rest.</summary>
    private const int MostBends = 48;

    private readonly double[] sorted;

    /// <summary>The sum of the values from each position on.</summary>
    private readonly double[] sumsFrom;

    private readonly double[] bends;

    public ObservedLeadTime(double[] values)
    {
        sorted = values.Length == 1 ? values : [.. values.Order()];
        sumsFrom = new double[sorted.Length + 1];
        for (int i = sorted.Length - 1; i >= 0; i--)
        {
            sumsFrom[i] = sumsFrom[i + 1] + sorted[i];
        }

        bends =
            values.Length == 1
                ? values
                : [.. values.CountBy(value => value).OrderByDescending(group => group.Value).Take(MostBends).Select(group => group.Key)];
    }

    public double[] Deliveries => sorted;

    public override double Mean => sumsFrom[0] / sorted.Length;

    internal override double Longest => sorted[^1];

    internal override IEnumerable<double> Knots => sorted;

    private protected override object Identity => new ValueList<double>(sorted);

    public override string ToString() =>
        sorted.Length == 1 ? Guard.Text($"Fixed({Mean:G6})") : Guard.Text($"Observed({sorted.Length} deliveries, mean {Mean:G6})");

    internal override void ToExpectedWait(Span<double> times)
    {
        if (sorted is [double only])
        {
            new Affine(-1, only, 0).Apply(times);
            return;
        }

        foreach (ref double time in times)
        {
            int found = sorted.AsSpan().BinarySearch(time);
            int arrived = found >= 0 ? found : ~found;
            time = Math.Max(0, sumsFrom[arrived] - ((sorted.Length - arrived) * time)) / sorted.Length;
        }
    }

    internal override double Survival(double time) => (double)sorted.Count(value => value > time) / sorted.Length;

    internal override double ExceededWith(double probability) => sorted[^(1 + (int)(probability * sorted.Length))];

    internal override double[] Bends(double panel) => bends;
}

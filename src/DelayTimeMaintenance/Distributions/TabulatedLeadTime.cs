using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A lead time of any continuous distribution. The expected wait is the integral of its survival, tabulated once.</summary>
internal sealed class TabulatedLeadTime : LeadTime
{
    private readonly StageDistribution distribution;
    private readonly List<double> starts = [];
    private readonly List<(PiecewiseChebyshev Survival, double IntegralBefore)> stretches = [];

    public TabulatedLeadTime(StageDistribution distribution)
    {
        this.distribution = distribution;
        double start = 0;
        double width = distribution.InverseCumulativeHazard(1);
        double integral = 0;
        for (; start == 0 || start * distribution.Survival(start) > 1e-14 * integral; start += width, width = start)
        {
            if (start > 1e150)
            {
                throw Guard.OutOfRange(nameof(distribution), distribution, "a distribution with a finite mean");
            }

            PiecewiseChebyshev survival = new(
                distribution.Survival,
                [start, start + width],
                noise: 1e-15 * (start == 0 ? 1 : integral / width)
            );
            starts.Add(start);
            stretches.Add((survival, integral));
            integral += survival.Total;
        }

        (Mean, Longest) = (integral, start);
    }

    public StageDistribution Distribution => distribution;

    public override double Mean { get; }

    internal override double Longest { get; }

    private protected override object Identity => distribution;

    public override string ToString() => distribution.ToString()!;

    internal override void ToExpectedWait(Span<double> times)
    {
        foreach (ref double time in times)
        {
            int found = starts.BinarySearch(time);
            (PiecewiseChebyshev survival, double before) = stretches[Math.Max(0, found >= 0 ? found : ~found - 1)];
            time = time >= Longest ? 0 : Math.Max(0, Mean - before - survival.IntegralTo(time));
        }
    }

    internal override double Survival(double time) => distribution.Survival(time);

    internal override double ExceededWith(double probability) => distribution.InverseCumulativeHazard(-Math.Log(probability));

    internal override double[] Bends(double panel) =>
        [.. base.Bends(panel), distribution.FailureFreePeriod, .. stretches.SelectMany(stretch => stretch.Survival.Kinks).Take(8)];
}

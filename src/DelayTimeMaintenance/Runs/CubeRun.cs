using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Runs;

/// <summary>A run's integrals, each mapped to the unit cube and handed to an engine: the paper's Section 4.</summary>
/// <remarks>
/// An integral's points depend on its ticks alone, not on T, M or N, so all policies share their random numbers. Different
/// runs get independent points, so the products in the recursion are unbiased.
/// </remarks>
internal sealed class CubeRun(RunStages stages, TickGrid grid, int startTick, CubeRule rule, StageSampling sampling)
    : RunIntegrals(stages, grid.Tick)
{
    public override double Minor(Region region) =>
        Stages.Minor.IsInstant
            ? 0
            : Integrate(region, splitAtSevereWindow: false, windows => new MinorIntegrand(Stages, windows, sampling), 1)[0];

    public override SevereOutcome Severe(Region region, int longestLag, Span<double> waits)
    {
        double[] orderTimes = new double[waits.Length];
        for (int order = 0; order < orderTimes.Length; order++)
        {
            orderTimes[order] = (region.End - longestLag + (order * grid.TicksPerInterval)) * Tick;
        }

        double[] integrals = Integrate(
            region,
            splitAtSevereWindow: true,
            windows => new SevereIntegrand(Stages, windows, sampling, grid.LeadTime, orderTimes),
            3 + waits.Length
        );
        integrals.AsSpan(3).CopyTo(waits);
        return new(integrals[0], integrals[1], integrals[2]);
    }

    public override double Expect(Region region, Fate fate, Func<LastRun, double> function) =>
        Integrate(region, fate != Fate.StillMinor, windows => new FunctionIntegrand(Stages, windows, sampling, fate, function), 1)[0];

    /// <remarks>X2's lower limit bends where the minor onset enters the severe window, so the two sides are integrated apart.</remarks>
    private double[] Integrate(Region region, bool splitAtSevereWindow, Func<Windows, CubeIntegrand> integrandOn, int outputs)
    {
        int split = splitAtSevereWindow
            ? Math.Clamp(region.SevereFrom, region.OnsetFrom, Math.Max(region.OnsetFrom, region.OnsetTo))
            : region.OnsetTo;
        double[] sums = new double[outputs];
        double[] integrals = new double[outputs];
        foreach (Region part in (ReadOnlySpan<Region>)[region with { OnsetTo = split }, region with { OnsetFrom = split }])
        {
            bool impossible = splitAtSevereWindow && Stages.Minor.IsInstant && part.OnsetTo <= part.SevereFrom;
            if (part.OnsetTo > part.OnsetFrom && !impossible)
            {
                ulong label = Xoshiro256.Mix(Xoshiro256.Mix((ulong)startTick, ((long)part.OnsetFrom << 32) + part.OnsetTo), part.End);
                rule.Integrate(integrandOn(part.InTime(Tick)), (long)label, integrals);
                TensorPrimitives.Add(sums, integrals, sums);
            }
        }

        return sums;
    }
}

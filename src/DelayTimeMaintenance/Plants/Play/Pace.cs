using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Plants;

/// <summary>How fast a plant turns over, and how long it takes to forget that all its units were new together.</summary>
/// <param name="WarmUp">That time.</param>
/// <param name="Memory">The time over which its figures hang together: about its longest cycle.</param>
/// <param name="CyclesPerTime">The cycles that end in a unit of time.</param>
/// <param name="EventsPerTime">The visits and other events likewise.</param>
/// <param name="Settles">False if the warm-up that it needs is beyond the limit, and was cut short.</param>
/// <param name="Lives">Each group's mean cycle.</param>
internal sealed record Pace(double WarmUp, double Memory, double CyclesPerTime, double EventsPerTime, bool Settles, double[] Lives)
{
    private const int TrialCycles = 1000;

    /// <summary>The start's effect is left to die down to e to minus this power.</summary>
    private const double Forgotten = 7;

    /// <summary>The longest warm-up, in cycles and in events.</summary>
    private const double MostCycles = 3000;
    private const double MostEvents = 2e7;

    /// <summary>Money that falls later than this over δ counts for nothing.</summary>
    private const double DiscountedAway = 16;

    /// <summary>Reads the pace off some cycles of each group's unit, played alone.</summary>
    public static Pace Of(Plant plant, CancellationToken cancellationToken)
    {
        (double warmUp, double memory, double cycles, double events, List<double> lives) = (0, 0, 0, 1 / plant.ShutdownInterval ?? 0, []);
        foreach (UnitGroup group in plant.Groups)
        {
            CycleSample book = new(group.Model with { DiscountRate = 0 });
            SteppedUnit unit = new(group.Model, group.Policy, book, new OwnSpare(group.Model, book), cancellationToken) { Random = new(0) };
            double[] lengths = new double[TrialCycles];
            foreach (ref double length in lengths.AsSpan())
            {
                unit.Shutdowns = group.InspectsAtShutdowns ? new(0, plant.ShutdownInterval!.Value, Number: 1) : null;
                unit.Start();
                unit.PlayTo();
                length = book.Last.Annuity;
            }

            PolicyEvaluation alone = book.ToEvaluation(group.Policy, TrialCycles);
            (double mean, double spread) = (alone.CycleLength, lengths.Average(length => Math.Pow((length / alone.CycleLength) - 1, 2)));

            // Cycles of nearly one length stay in step for long, and a rare very long one takes long to turn up. Where stops are
            // shared it also matters that units keep to one grid of ticks, until a failure or a wait takes them off it.
            double inStep = Math.Max(Forgotten / (2 * Math.PI * Math.PI * spread), Forgotten * spread);
            double leavesGrid = alone.ProbabilityOf(CycleEnding.Failure) + (1.0 / TrialCycles);
            double onGrid = plant.SetUpCost > 0 && plant.Groups.Sum(each => each.Count) > 1 ? Forgotten / 2 / leavesGrid : 0;
            warmUp = Math.Max(
                warmUp,
                (mean * (3 + Math.Max(Math.Max(inStep, CyclesToStagger(group, lengths)), Math.Min(onGrid, MostCycles / 10))))
                    + (3 * group.Model.LeadTime.ExceededWith(0.01))
            );
            memory = Math.Max(memory, (mean * Math.Max(1, spread)) + group.Model.LeadTime.Mean);
            (cycles, events) = (
                cycles + (group.Count / mean),
                events + (group.Count * (3 + alone.ExpectedInspections + alone.ExpectedRepairs + alone.ExpectedRepairedFailures) / mean)
            );
            lives.Add(mean);
        }

        double longest = Math.Min(MostCycles * lives.Max(), Math.Max(MostEvents / events, 10 * lives.Max()));
        bool hasMeans = plant.Groups.All(group =>
            group.Policy is { AgeLimitIntervals: not null, IsRunToFailure: false }
            || double.IsFinite(CyclePlan.UnreachedAge(group.Model with { HiddenFailures = null, FailureRepair = null }))
        );
        return new(Math.Min(warmUp, longest), memory, cycles, events, warmUp <= longest && hasMeans, [.. lives]);
    }

    /// <summary>When a future's discounted opening gives way to the settled rate: a random time, up to half as long again as the warm-up.</summary>
    /// <remarks>
    /// Visits can stay in step for ever, so one fixed time would always fall just before or just after a cost. The two draws taper the
    /// distribution, which averages that out better than one does.
    /// </remarks>
    public double EndOfOpening(double discountRate, ulong seed)
    {
        Xoshiro256 random = new(Xoshiro256.Mix(seed, -1));
        return Opening(discountRate) * (discountRate > 0 ? 1 + ((random.NextUniform() + random.NextUniform()) / 4) : 1);
    }

    /// <summary>The warm-up, or as much of it as is not discounted away.</summary>
    public double Opening(double discountRate) => Math.Min(WarmUp, DiscountedAway / discountRate);

    /// <summary>The cycles until the tests of redundant units have drifted apart, on which the time that they all lie failed depends.</summary>
    /// <remarks>Each cycle shifts a unit's tests by its length, modulo T. Their phases mix as the mean cosine of that shift decays.</remarks>
    private static double CyclesToStagger(UnitGroup group, double[] lengths)
    {
        if (group is { Standby: 0 } or { Model.HiddenFailures: null } or { InspectsAtShutdowns: true })
        {
            return 0;
        }

        // Cycles of whole intervals, but for rounding, keep the tests together for ever.
        double decay = lengths.Average(length => 1 - double.CosPi(2 * length / group.Policy.InspectionInterval));
        return decay > 1e-14 ? Forgotten / 2 / decay : 0;
    }
}

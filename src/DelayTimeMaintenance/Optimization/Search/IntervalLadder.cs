using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The intervals that a search scans, longest first, and the corners among and between them.</summary>
/// <remarks>Every scale comes from the model's own quantiles, so the unit of time does not matter.</remarks>
internal sealed class IntervalLadder
{
    /// <summary>A free T goes no lower than this share of the median life.</summary>
    private const double Floor = 1e-7;

    /// <summary>In ln T.</summary>
    private const double WidestStep = 0.3;

    /// <summary>Hardly a unit outlasts this gain in cumulative hazard, and no T is longer than this many lives.</summary>
    private const double FarGain = 20;
    private const double MostLives = 1e12;

    /// <summary>About the most repaired failures in a cycle that a search looks at: where each is played, and where a formula counts them.</summary>
    private const double MostPlayedFailures = 200;
    private const double MostCountedFailures = 1e5;

    /// <summary>A step is a quarter of the life's relative spread, but no less than the first. Below the second, the life is sharply timed.</summary>
    private const double NarrowestStep = 0.02;
    private const double SharpStep = 0.2;
    private const double StepsInSpread = 4;

    /// <summary>That spread is from the tenth to the ninetieth percentile.</summary>
    private const double EarlyGain = 0.1;
    private const double LateGain = 2.3;

    /// <summary>The kinks that get rungs of their own. Without inspections each takes next to no time.</summary>
    private const int KinksIfInspecting = 12;
    private const int KinksOtherwise = 2000;

    /// <summary>The fractions of a kink that the scan, and a refinement, land on; the corners at smaller ones are slight.</summary>
    private const int ScannedFractions = 4;
    private const int MostFractions = 64;

    /// <summary>A corner this near a priced interval is that interval.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Under repaired failures the longest T grows by this factor, until they are this many times their limit.</summary>
    private const double Growth = 1.5;
    private const double FailuresPerLimit = 4;

    /// <summary>The ages at which a stage is known to bend.</summary>
    private readonly double[] kinks;

    /// <summary>The lengths of a tick at which a policy's cost is known to bend or jump.</summary>
    private readonly double[] tickKinks;
    private readonly double[] deliveries;
    private readonly double[] scannedKinks;
    private readonly int fewestIntervals;
    private readonly double leastRenewalCost;

    public IntervalLadder(SearchContext context)
    {
        MaintenanceModel model = context.Model;
        RunStages unit = model.StagesOfRun(0);
        double longest = context.Search.InspectionInterval?.Maximum ?? LongestUseful(model);
        double shortest = context.Search.InspectionInterval?.Minimum
            ?? (Floor * Math.Min(unit.DurationAt(AgedStage.MedianGain), AgedStage.MedianGain / model.ShockRate));
        double step = StepFor(unit);
        IsSharp = step < SharpStep;

        double[] delays =
        [
            unit.Normal.Delay,
            unit.Normal.Delay + unit.Minor.Delay,
            unit.DurationAt(0),
            unit.Minor.Delay + unit.Severe.Delay,
            unit.Severe.Delay,
        ];
        AgedStage first = unit.Normal.IsInstant
            ? unit.Minor.IsInstant
                ? unit.Severe
                : unit.Minor
            : unit.Normal;
        IEnumerable<double> bends = first.KinksBefore(first.ExposureAt(FarGain)).Select(kink => kink + unit.DurationAt(0));
        kinks = [.. delays.Concat(bends).Where(age => age > 0).Distinct()];
        tickKinks =
        [
            .. ((double[])[unit.Severe.Delay, model.Downtimes.Inspection, model.Downtimes.Inspection + model.Downtimes.Repair])
                .Where(time => time > 0)
                .Distinct(),
        ];
        deliveries = model.LeadTime is ObservedLeadTime ? [.. model.LeadTime.Bends(1).Where(time => time > 0)] : [];

        double span = Math.Log(longest) - Math.Log(shortest);
        int steps = Math.Max(4, (int)Math.Ceiling(span / step));
        IEnumerable<Rung> spaced = Enumerable
            .Range(0, steps + 1)
            .Select(i => new Rung(i == steps ? shortest : longest * Math.Exp(-span * i / steps), i % 2 == 0 || i == steps, false));

        // The deepest dips are narrow, and only a scan that lands on them sees them.
        bool inspects = context.Ages.Largest != 1;
        (scannedKinks, fewestIntervals) = (
            [.. kinks.Take(inspects ? KinksIfInspecting : KinksOtherwise).Where(age => age > shortest * context.Ages.Minimum)],
            context.Ages.Minimum
        );
        leastRenewalCost = model.Costs.AgeReplacement + Math.Min(model.Costs.RegularSpare, model.Costs.ExpeditedSpare);
        IEnumerable<double> corners = scannedKinks
            .SelectMany(age =>
                Enumerable.Range(context.Ages.Minimum, inspects ? ScannedFractions : 1).Select(parts => Fraction(age, parts))
            )
            .Concat(inspects ? tickKinks.SelectMany(tick => context.Search.Divisors.Append(1).Select(divisor => tick * divisor)) : []);
        Rungs =
            context.Grid.Length > 0
                ? [.. context.Grid.Reverse().Select(interval => new Rung(interval, true, false))]
                :
                [
                    .. corners
                        .Where(interval => interval > shortest && interval < longest)
                        .Select(interval => new Rung(interval, true, true))
                        .Concat(spaced)
                        .DistinctBy(rung => (float)Math.Log(rung.Interval / longest))
                        .OrderByDescending(rung => rung.Interval),
                ];
    }

    public Rung[] Rungs { get; }

    /// <summary>Whether the unit's life is timed so sharply that the cost ripples in T.</summary>
    public bool IsSharp { get; }

    /// <summary>Whether the cost ripples, bends or jumps in T, so that a cubic says little of what lies between two prices.</summary>
    public bool IsJagged => IsSharp || kinks.Length + tickKinks.Length + deliveries.Length > 0;

    /// <summary>An interval so long that hardly a unit reaches the first inspection.</summary>
    /// <remarks>Repaired failures let it live on. The interval then grows until their rising cost outweighs a replacement, or they are too many to price.</remarks>
    public static double LongestUseful(MaintenanceModel model)
    {
        double longest = Math.Min(
            Math.Min(model.StagesOfRun(0).DurationAt(FarGain), MostLives * model.StagesOfRun(0).DurationAt(1)),
            FarGain / model.ShockRate
        );
        if (model.FailureRepair is not { Limit: not 0 } repair)
        {
            return longest;
        }

        double mostFailures = Math.Min(
            PoissonFailures.AreIn(model) ? MostCountedFailures : MostPlayedFailures,
            FailuresPerLimit * repair.Limit ?? double.PositiveInfinity
        );
        double RateAt(double age) => (1 / model.StagesOfRun(age).DurationAt(1)) + model.ShockRate;
        while (
            RateAt(longest) * longest < mostFailures
            && repair.Cost * (RateAt(longest) - RateAt(longest / 2)) * longest / 2 < model.Costs.AgeReplacement + model.Costs.ExpeditedSpare
        )
        {
            longest *= Growth;
        }

        // A heavy tail makes it long from the start.
        return Math.Min(longest, Growth * (mostFailures + FailuresPerLimit) * model.StagesOfRun(0).DurationAt(1));
    }

    /// <summary>Whether the scan is yet to come to a corner at which replacing by age could beat a cost rate.</summary>
    public bool HasCornerBelow(double interval, double costRate) =>
        scannedKinks.Any(age => age / fewestIntervals < interval && leastRenewalCost < costRate * age);

    /// <summary>Whether a T below some interval lets no severe defect fail between inspections.</summary>
    public bool MayFailuresCease(double interval) => IsSharp || tickKinks.Any(tick => tick < interval);

    /// <summary>The corner nearest to an interval, if one lies strictly between two others.</summary>
    public double? CornerNear(double interval, double lower, double upper, MaintenancePolicy policy)
    {
        // A rule that asks for the spare sees it come a tick earlier or later as T passes a fraction of its lead time.
        IEnumerable<double> lengths =
            policy.Rule == MaintenanceRule.Paper ? kinks : kinks.Concat(deliveries.Select(time => time * policy.ShorteningDivisor));
        return (
            from length in lengths
            from parts in (double[])[Math.Floor(length / interval), Math.Ceiling(length / interval)]
            where parts is >= 1 and <= MostFractions
            let corner = Fraction(length, (int)parts)
            where corner > lower * (1 + Rounding) && corner < upper * (1 - Rounding)
            select (double?)corner
        ).MinBy(corner => Math.Abs(corner!.Value - interval));
    }

    /// <summary>A part of an age, of which that many do not round to beyond it: a hazard may be infinite there.</summary>
    private static double Fraction(double age, int parts) => age / parts * parts > age ? Math.BitDecrement(age / parts) : age / parts;

    /// <summary>Closer together the more sharply the defect, its turn or the failure is timed.</summary>
    private static double StepFor(RunStages unit)
    {
        double step = WidestStep;
        foreach (
            RunStages stages in (RunStages[])
                [unit with { Minor = AgedStage.Instant, Severe = AgedStage.Instant }, unit with { Severe = AgedStage.Instant }, unit]
        )
        {
            step = stages.DurationAt(AgedStage.MedianGain) is > 0 and double median
                ? Math.Clamp((stages.DurationAt(LateGain) - stages.DurationAt(EarlyGain)) / median / StepsInSpread, NarrowestStep, step)
                : step;
        }

        return step;
    }

    /// <summary>One interval of the scan.</summary>
    /// <param name="Interval">T.</param>
    /// <param name="IsCoarse">Whether a rule that is only being screened is priced there too.</param>
    /// <param name="IsCorner">Whether cost curves may bend there.</param>
    public readonly record struct Rung(double Interval, bool IsCoarse, bool IsCorner);
}

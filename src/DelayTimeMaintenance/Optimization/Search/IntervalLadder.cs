using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The intervals that a search scans, longest first, and the corners among and between them.</summary>
/// <remarks>Every scale comes from the model's own quantiles, so the unit of time does not matter.</remarks>
internal sealed class IntervalLadder
{
    /// <summary>In ln T, a step is a quarter of the life's relative spread, but between these. Many rules are screened on every other step.</summary>
    private const double NarrowestStep = 0.02;
    private const double WidestStep = 0.3;

    /// <summary>Inspections so close that a stage lasts this many intervals find it nearly every time, so closer ones bring no new gain.</summary>
    public const double ShortStage = 2.5;

    /// <summary>The kinks that get rungs of their own. Without inspections each takes next to no time.</summary>
    private const int KinksIfInspecting = 12;
    private const int KinksOtherwise = 2000;

    /// <summary>The fractions of a kink that the scan, and a refinement, land on; the corners at smaller ones are slight.</summary>
    private const int ScannedFractions = 4;
    private const int MostFractions = 64;

    /// <summary>A delivery is late if only this share take longer.</summary>
    private const double LateDelivery = 0.01;

    /// <summary>The median length of each stage that has one.</summary>
    private readonly (double Normal, double Minor, double Severe) medians;

    /// <summary>The ages at which a stage is known to bend.</summary>
    private readonly double[] kinks;

    private readonly double[] deliveries;

    public IntervalLadder(SearchContext context)
    {
        MaintenanceModel model = context.Model;
        RunStages unit = model.StagesOfRun(0);
        double longest = context.Search.InspectionInterval?.Maximum ?? context.Horizon.Longest;
        double shortest = context.Search.InspectionInterval?.Minimum
            ?? (Math.Min(unit.DurationAt(AgedStage.MedianGain), AgedStage.MedianGain / model.ShockRate) / AgeHorizon.Span);
        static double Median(AgedStage stage) => stage.IsInstant ? double.PositiveInfinity : stage.DurationAt(AgedStage.MedianGain);
        medians = (Math.Min(Median(unit.Normal), AgedStage.MedianGain / model.ShockRate), Median(unit.Minor), Median(unit.Severe));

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
        IEnumerable<double> bends = first.KinksBefore(first.ExposureAt(AgeHorizon.FarGain)).Select(kink => kink + unit.DurationAt(0));
        kinks = [.. delays.Concat(bends).Where(age => age > 0).Distinct()];

        // The lengths of a tick at which a policy's cost bends or jumps. A spare that comes within one keeps no replacement waiting.
        double lastDelivery = model.Costs.ShortagePerTime > 0 && !unit.Minor.IsInstant ? model.LeadTime.ExceededWith(LateDelivery) : 0;
        double[] tickKinks =
        [
            .. ((double[])[lastDelivery, unit.Severe.Delay, model.Downtimes.Inspection, model.Downtimes.Inspection + model.Downtimes.Repair])
                .Where(time => time > 0)
                .Distinct(),
        ];
        deliveries = model.LeadTime is ObservedLeadTime ? [.. model.LeadTime.Bends(1).Where(time => time > 0)] : [];

        bool inspects = context.Ages.Largest != 1;
        List<Rung> spaced = [];
        (double fine, double spread) = Sharpness(unit);
        double span = Math.Log(longest) - Math.Log(shortest);
        for (double fall = 0, step = 0; fall + (step / 2) < span; fall += step)
        {
            // Once T is short against the spread, neighbouring values of N fill in between the rungs.
            spaced.Add(new(longest * Math.Exp(-fall), false));
            step = Math.Min(span / 4, (context.Screens ? 2 : 1) * (spaced[^1].Interval > spread / 2 || !inspects ? fine : WidestStep));
        }

        spaced.Add(new(shortest, false));

        // The deepest dips are narrow, and only a scan that lands on them sees them.
        IEnumerable<double> corners = kinks
            .Take(inspects ? KinksIfInspecting : KinksOtherwise)
            .SelectMany(age =>
                Enumerable.Range(context.Ages.Minimum, inspects ? ScannedFractions : 1).Select(parts => Fraction(age, parts))
            )
            .Concat(inspects ? tickKinks.SelectMany(tick => context.Search.Divisors.Append(1).Select(divisor => tick * divisor)) : []);
        Rungs =
            context.Grid.Length > 0
                ? [.. context.Grid.Reverse().Select(interval => new Rung(interval, false))]
                :
                [
                    .. corners
                        .Where(interval => interval > shortest && interval < longest)
                        .Select(interval => new Rung(interval, true))
                        .Concat(spaced)
                        .DistinctBy(rung => (float)Math.Log(rung.Interval / longest))
                        .OrderByDescending(rung => rung.Interval),
                ];
    }

    public Rung[] Rungs { get; }

    /// <summary>The nearest rung that is most of a wide step above another, so that a trend can be read from the two; −1 if there is none.</summary>
    public int StepAbove(int rung)
    {
        int above = rung - 1;
        while (above >= 0 && Math.Log(Rungs[above].Interval / Rungs[rung].Interval) < WidestStep / 2)
        {
            above--;
        }

        return Math.Max(above, -1);
    }

    /// <summary>Whether every stage usually lasts <see cref="ShortStage"/> intervals, besides the findings in a row that a rule waits for.</summary>
    public bool IsShort(int rung, MaintenancePolicy policy)
    {
        double streak = policy.Rule is StandardRule { OnMinorStreak: not MinorResponse.None } rule
            ? (rule.MinorStreak - 1.0) / (rule.TightensAfterMinorFinding ? policy.ShorteningDivisor : 1)
            : 0;
        double interval = Rungs[rung].Interval;
        return ShortStage * interval < Math.Min(Math.Min(medians.Normal, medians.Severe), medians.Minor - (streak * interval));
    }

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
            where corner > lower && corner < upper
            select (double?)corner
        ).MinBy(corner => Math.Abs(corner!.Value - interval));
    }

    /// <summary>A part of an age, of which that many do not round to beyond it: a hazard may be infinite there.</summary>
    private static double Fraction(double age, int parts) => age / parts * parts > age ? Math.BitDecrement(age / parts) : age / parts;

    /// <summary>The step that resolves the most sharply timed of the defect, its turn and the failure; and their least spread, from the 10th to the 90th percentile.</summary>
    private static (double Step, double Spread) Sharpness(RunStages unit)
    {
        (double step, double least) = (WidestStep, double.PositiveInfinity);
        foreach (
            RunStages stages in (RunStages[])
                [unit with { Minor = AgedStage.Instant, Severe = AgedStage.Instant }, unit with { Severe = AgedStage.Instant }, unit]
        )
        {
            if (stages.DurationAt(AgedStage.MedianGain) is > 0 and double median)
            {
                double spread = stages.DurationAt(-Math.Log(0.1)) - stages.DurationAt(-Math.Log(0.9));
                (step, least) = (Math.Clamp(spread / median / 4, NarrowestStep, step), Math.Min(least, spread));
            }
        }

        return (step, least);
    }

    /// <summary>One interval of the scan.</summary>
    /// <param name="Interval">T.</param>
    /// <param name="IsCorner">Whether cost curves may bend there.</param>
    public readonly record struct Rung(double Interval, bool IsCorner);
}

using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The least cost at each T that a scan has come down to, which tells when still shorter ones have no chance.</summary>
/// <param name="context">The whole search.</param>
/// <param name="ladder">The intervals being scanned.</param>
/// <param name="template">The rule and k.</param>
internal sealed class CostProfile(SearchContext context, IntervalLadder ladder, MaintenancePolicy template)
{
    /// <summary>A rule that is this much dearer than another, and has stopped gaining, is clearly beaten.</summary>
    public const double Beaten = 0.1;

    /// <summary>A cost that moves by less than the first share is level, and a constraint's ratio falls if it does by the second factor.</summary>
    private const double Level = 1e-6;
    private const double FallOfRatio = 0.99;

    /// <summary>The share by which the cost of a sharply timed life may yet dip, after it has climbed once and twice.</summary>
    private const double SharpRipple = 0.15;
    private const double SharpRippleOnceClimbing = 0.05;

    /// <summary>For any other, that is the error of rough prices, and a share that falls as the square of N.</summary>
    private const double LeastRipple = 0.001;
    private const double RippleAtOneInterval = 0.3;

    /// <summary>A curve that is still falling is taken to go on for this many of its last step.</summary>
    private const double StepsToCome = 4;

    /// <summary>Longest first, without the corners. Infeasible policies count, since they may turn feasible at a shorter T.</summary>
    private readonly List<(LimitSurface Surface, Incumbent Least)> points = [];

    public void Add(LimitSurface surface) =>
        points.AddRange(surface.IsCorner ? [] : [(surface, new Incumbent(double.PositiveInfinity).Add(surface))]);

    /// <summary>Whether the cost is climbing, above the best, where more inspections bring less and less.</summary>
    public bool HasTurnedUp(double interval, Incumbent best)
    {
        if (!IsShort(interval, best.CostRate) || points is not [.., (_, { } third), (_, { } second), (_, { } last)])
        {
            return false;
        }

        // A rule that never looks at its ticks, or a unit that inspections cannot help, has a level profile.
        // Once T is too short to inspect at, only the ripple from whole numbers of intervals is left of its effect.
        bool outrunsInspections = context.Model.Costs.Inspection / interval > Math.Abs(last.CostRate);
        bool isLevel =
            Math.Abs(last.CostRate - third.CostRate)
            <= (outrunsInspections ? Ripple(hasClimbedTwice: true) : Level) * Math.Abs(last.CostRate);
        return best.HasFeasible
            ? (isLevel && last.ConstraintRatio >= FallOfRatio * third.ConstraintRatio)
                || (last.CostRate > second.CostRate && NoCurveComesDownTo(best.Within(Ripple(second.CostRate > third.CostRate))))
            : last.ConstraintRatio >= FallOfRatio * third.ConstraintRatio
                && (last.ConstraintRatio > third.ConstraintRatio || last.CostRate > second.CostRate || isLevel);
    }

    /// <summary>Whether a rule among many is done with: its cost has turned, or is about to, and too few failures are left to prevent.</summary>
    public bool CannotCatchUp(Incumbent best, double rival)
    {
        if (points is not [.., (_, { } third), (_, { } second), (_, { } last)] || !best.HasFeasible)
        {
            return false;
        }

        bool isLevelling =
            best.CostRate > Bar(rival)
            && 2 * (last.CostRate - second.CostRate) > Math.Min(0, second.CostRate - third.CostRate)
            && second.CostRate <= last.Within(Beaten);
        return (isLevelling || last.CostRate > second.CostRate)
            && Forecast(withRepairs: false)?.LowerBound(fromRow: 0) > WorthFinding(best, rival);
    }

    /// <summary>Whether policies that repair could be worth finding down to some T. They take thirty times the work of a single run.</summary>
    public bool RepairsMayPay(double shortest, Incumbent best, double rival) =>
        !(Forecast(withRepairs: true)?.LowerBound(fromRow: 1, shortest) > WorthFinding(best, rival));

    /// <summary>A cost matters if it is the rule's best, and either comes near the best of all or much improves the rule's line in the table.</summary>
    private double WorthFinding(Incumbent best, double rival) =>
        Math.Min(best.Within(Ripple(hasClimbedTwice: true)), Math.Max(Bar(rival), best.Within(-Beaten)));

    private double Bar(double rival) => rival + ((Beaten + Ripple(hasClimbedTwice: true)) * Math.Abs(rival));

    /// <summary>From the last two surfaces. There is none for a rule or a cost that is the user's own, nor with a corner to come.</summary>
    private ShorterIntervals? Forecast(bool withRepairs) =>
        (template.Rule == MaintenanceRule.Paper || template.Rule is StandardRule)
        && context.Model is { AddedEvents.Count: 0, ExtraCosts.Count: 0, HiddenFailures: null, FailureRepair: null }
        && points.FindAll(point => point.Surface.RepairLimits.Length > (withRepairs ? 1 : 0)) is [.., ({ } longer, _), ({ } surface, _)]
        && !ladder.HasCornerBelow(surface.Interval, double.MaxValue)
            ? new(context, surface, longer, ladder.MayFailuresCease(surface.Interval))
            : null;

    /// <summary>Whether T is past the corners, and short against every stage that it could pay to inspect for at a cost rate.</summary>
    private bool IsShort(double interval, double costRate)
    {
        RunStages unit = context.Model.StagesOfRun(0);
        double unaffordable = context.Model.Costs.Inspection / (2 * template.ShorteningDivisor * costRate);

        // A rule that waits for several minor findings in a row begins to work only once they fit into the stage.
        double response = template.Rule is StandardRule { OnMinorStreak: not MinorResponse.None } rule
            ? 1 + ((rule.MinorStreak - 1.0) / (rule.TightensAfterMinorFinding ? template.ShorteningDivisor : 1))
            : 1;
        return !ladder.HasCornerBelow(interval, costRate)
            && IsShortFor(unit.Normal, 1)
            && IsShortFor(unit.Minor, response)
            && IsShortFor(unit.Severe, 1);

        bool IsShortFor(AgedStage stage, double intervals) =>
            stage.DurationAt(AgedStage.MedianGain) is var median
            && (median > 2 * intervals * interval || median <= unaffordable || stage.IsInstant);
    }

    /// <summary>With a low N, whole numbers of intervals make the least cost ripple; a sharp life makes it ripple more.</summary>
    private double Ripple(bool hasClimbedTwice) =>
        ladder.IsSharp
            ? (hasClimbedTwice ? SharpRippleOnceClimbing : SharpRipple)
            : LeastRipple + (points is [.., ({ Best.Limits.Age: { } age }, _)] ? RippleAtOneInterval / age / age : 0);

    /// <summary>Looks at each M, at its best N and at the highest, over the last two intervals.</summary>
    private bool NoCurveComesDownTo(double bar)
    {
        static IEnumerable<double> Rates(LimitSurface surface) =>
            surface
                .Merits.Chunk(Math.Max(1, surface.AgeLimits.Length))
                .SelectMany(row => (double[])[row.Min(merit => merit.CostRate), row[^1].CostRate]);

        return Rates(points[^1].Surface)
            .Zip(Rates(points[^2].Surface))
            .All(rate => rate.First - (StepsToCome * Math.Max(0, rate.Second - rate.First)) > bar);
    }
}

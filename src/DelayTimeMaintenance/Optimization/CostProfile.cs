using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The least cost at each T that a scan has come down to, which tells when still shorter ones have no chance.</summary>
/// <param name="context">The whole search.</param>
/// <param name="ladder">The intervals being scanned.</param>
/// <param name="divisor">k.</param>
internal sealed class CostProfile(SearchContext context, IntervalLadder ladder, int divisor)
{
    /// <summary>A rule that is this much dearer than another, and has stopped gaining, is clearly beaten.</summary>
    private const double Beaten = 0.1;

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
        bool isLevel = Math.Abs(last.CostRate - third.CostRate) <= 1e-6 * Math.Abs(last.CostRate);
        return best.HasFeasible
            ? (isLevel && last.Strain >= 0.99 * third.Strain)
                || (last.CostRate > second.CostRate && NoCurveComesDownTo(best.Within(Ripple(second.CostRate > third.CostRate))))
            : last.Strain >= 0.99 * third.Strain && (last.Strain > third.Strain || last.CostRate > second.CostRate || isLevel);
    }

    /// <summary>Whether the cost is well above another rule's, and by its parabola will be higher at the next interval.</summary>
    public bool CannotCatchUp(double interval, Incumbent best, double rival)
    {
        double bar = rival + ((Beaten + Ripple(hasClimbedTwice: true)) * Math.Abs(rival));
        return best.CostRate > bar
            && points is [.., (_, { } third), (_, { } second), ({ } surface, { } last)]
            && 2 * (last.CostRate - second.CostRate) > Math.Min(0, second.CostRate - third.CostRate)
            && second.CostRate <= last.Within(Beaten)
            && (IsShort(interval, rival) || Hope(surface) > Math.Max(bar, best.Within(-2 * Beaten)))
            && NoCurveComesDownTo(bar);
    }

    /// <summary>
    /// The least that a surface's policies could cost at any shorter T: with more inspections to pay for, but with all that failures
    /// cost falling as the fourth power of T, or at once where the life is sharp or has a corner there.
    /// </summary>
    private double Hope(LimitSurface surface)
    {
        MaintenanceCosts costs = context.Model.Costs;
        double inspections = costs.Inspection / surface.Interval;
        double perFailure = costs.Failure + Math.Max(costs.RegularSpare, costs.ExpeditedSpare);
        double defects = Math.Max(costs.MinorDefectPerTime, costs.SevereDefectPerTime);
        bool isAbrupt = inspections == 0 || ladder.IsSharp || ladder.HasCornerBelow(surface.Interval, double.PositiveInfinity);
        return surface.Merits.Min(merit =>
        {
            double avoidable = (merit.FailureRate * perFailure) + (merit.WaitShare * costs.ShortagePerTime) + defects;
            double shortening = isAbrupt ? 1 : Math.Pow(Math.Max(1, 4 * avoidable / inspections), 0.2);
            double saving = avoidable * (isAbrupt ? 1 : 1 - Math.Pow(shortening, -4));
            return Math.Max(inspections, merit.CostRate - saving) + (inspections * (shortening - 1));
        });
    }

    /// <summary>Whether T is past the corners, and short against every stage that it could pay to inspect for at a cost rate.</summary>
    private bool IsShort(double interval, double costRate)
    {
        RunStages unit = context.Model.StagesOfRun(0);
        double unaffordable = context.Model.Costs.Inspection / (2 * divisor * costRate);
        return !ladder.HasCornerBelow(interval, costRate)
            && new[] { unit.Normal, unit.Minor, unit.Severe }.All(stage =>
                stage.DurationAt(0.7) is var median && (median > 2 * interval || median <= unaffordable || stage.IsInstant)
            );
    }

    /// <summary>With a low N, whole numbers of intervals make the least cost ripple; a sharp life makes it ripple more.</summary>
    private double Ripple(bool hasClimbedTwice) =>
        ladder.IsSharp
            ? (hasClimbedTwice ? 0.05 : 0.15)
            : 0.001 + (points is [.., ({ Best.Limits.Age: { } age }, _)] ? 0.3 / age / age : 0);

    /// <summary>Looks at each M, at its best N and at the highest, over the last two intervals.</summary>
    private bool NoCurveComesDownTo(double bar)
    {
        static IEnumerable<double> Rates(LimitSurface surface) =>
            surface
                .Merits.Chunk(Math.Max(1, surface.AgeLimits.Length))
                .SelectMany(row => (double[])[row.Min(merit => merit.CostRate), row[^1].CostRate]);

        return Rates(points[^1].Surface)
            .Zip(Rates(points[^2].Surface))
            .All(rate => rate.First - (4 * Math.Max(0, rate.Second - rate.First)) > bar);
    }
}

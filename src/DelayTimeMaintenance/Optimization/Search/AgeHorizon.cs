using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The greatest age that a search looks at, and what is known of a unit whose repaired failures let it live on beyond that.</summary>
/// <remarks>The rate of such failures is read off the runs' usual lengths, which takes next to no work at any age.</remarks>
internal sealed class AgeHorizon
{
    /// <summary>A free T lies within this factor of the median life, either way.</summary>
    public const double Span = 1e7;

    /// <summary>Hardly a unit outlasts this gain in cumulative hazard.</summary>
    public const double FarGain = 20;

    /// <summary>About the most repaired failures in a cycle that a search looks at: where each is played, and where a formula counts them.</summary>
    private const double MostPlayedFailures = 200;
    private const double MostCountedFailures = 1e5;

    /// <summary>The factor from one age that is looked at to the next.</summary>
    private const double Step = 1.3;

    /// <summary>A rate that changes by less than this share has not changed.</summary>
    private const double Flat = 10 * EndlessCycle.Level;

    /// <summary>The search looks this many times further than a constraint alone needs, since other outages share its allowance.</summary>
    private const double BeyondConstraint = 4;

    private readonly MaintenanceModel model;

    /// <summary>The rate of failures at rising ages, as far as it could ever matter; none unless every failure is repaired as it happens.</summary>
    private readonly List<(double Age, double Rate)> rates = [];

    public AgeHorizon(MaintenanceModel model, PolicySearch search)
    {
        (this.model, Life) = (model, model.StagesOfRun(0).DurationAt(1));

        // Constraints are on figures that are not discounted, so under them every age counts.
        double lastThatCounts = search.IsConstrained ? double.PositiveInfinity : FarGain / model.DiscountRate;
        if (model is { FailureRepair.Limit: null, HiddenFailures: null, IsAgeless: false })
        {
            ReadRates(Math.Min(lastThatCounts, Span * Life));
        }

        Longest = Math.Min(Math.Min(model.StagesOfRun(0).DurationAt(FarGain), Span * Span * Life), FarGain / model.ShockRate);
        double needed = Math.Min(BeyondConstraint * CycleForConstraints(search, Longest), Span * Life);
        Longest = model.FailureRepair is { Limit: not 0 } repair ? Extended(Longest, repair, needed) : Longest;
        Longest = model.HiddenFailures is null ? Longest : Math.Max(Longest, needed);
        EndsLevel =
            Longest >= lastThatCounts
            || (
                model.StagesOfRun(Longest).DurationAt(1) >= (1 - EndlessCycle.Level) * model.StagesOfRun(Longest / 2).DurationAt(1)
                && !RatesAfter(Longest).Any(ratio => ratio > 1 + Flat)
            );
    }

    /// <summary>The usual length of a new unit's run.</summary>
    public double Life { get; }

    /// <summary>An interval so long that hardly a unit reaches the first inspection.</summary>
    /// <remarks>
    /// Repaired failures let it live on. It is then so long that their rising cost outweighs a replacement for good, or they are too many to price.
    /// A unit may also lie failed unseen, or be repaired, for as long as a constraint allows or demands.
    /// </remarks>
    public double Longest { get; }

    /// <summary>Whether nothing changes for the worse after that age: runs get no shorter, or discounting leaves them no weight.</summary>
    public bool EndsLevel { get; }

    /// <summary>The weight of the time after that age, if failures come less often then; otherwise 0.</summary>
    public double WeightOfLaterFall => FallsAfter(Longest) ? Math.Exp(-model.DiscountRate * Longest) : 0;

    /// <summary>Whether failures come so much less often at some later age that repairing them until then costs less than a rate.</summary>
    public bool MayBeBeatenLater(double costRate)
    {
        (double age, double failures, double atEnd) = (0, 0, rates.Count > 0 ? RateAt(Longest) : 0);
        foreach ((double next, double rate) in rates)
        {
            double annuity = Elementary.Annuity(model.DiscountRate, next);
            (failures, age) = (failures + (rate * (annuity - Elementary.Annuity(model.DiscountRate, age))), next);
            if (age > Longest && rate < (1 - Flat) * atEnd && model.FailureRepair!.Cost * failures / annuity < costRate)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The longest cycle at which some constraint starts or ceases to hold, for a unit that has surely failed by some age.</summary>
    private double CycleForConstraints(PolicySearch search, double failedBy)
    {
        double outage = Math.Max(model.Downtimes.PlannedReplacement, model.Downtimes.Failure) + model.LeadTime.Mean;
        double?[] cycles =
        [
            outage / (1 - search.MinimumAvailability),
            model.LeadTime.Mean / search.MaximumWaitShare,
            .. model.HiddenFailures is null
                ? (double?[])[]
                : [failedBy / search.MinimumAvailability, failedBy / (1 - search.MaximumHiddenFailureShare), 1 / search.MaximumFailureRate],
        ];
        return cycles.Where(cycle => cycle is > 0 and < double.PositiveInfinity).Max() ?? 0;
    }

    private double RateAt(double age) => (1 / model.StagesOfRun(age).DurationAt(1)) + model.ShockRate;

    /// <summary>The rates at later ages, as multiples of that at one age.</summary>
    private IEnumerable<double> RatesAfter(double age) =>
        rates.Count > 0 && RateAt(age) is var now ? rates.Where(each => each.Age > age).Select(each => each.Rate / now) : [];

    private bool FallsAfter(double age) => RatesAfter(age).Any(ratio => ratio < 1 - Flat);

    private void ReadRates(double last)
    {
        try
        {
            for (double age = Life / 2; age < last; age *= Step)
            {
                rates.Add((age, RateAt(age)));
                if (rates[^1].Rate * age > Span)
                {
                    return;
                }
            }
        }
        catch (StageFaultException)
        {
            // A user's stage need not be sound at ages that no policy is priced at.
        }
    }

    /// <summary>The age by which the rate has last begun to rise, or to fall; 0 if it has one trend from the start.</summary>
    private double LastTurn()
    {
        int TrendTo(int i) => rates[i].Rate / rates[i - 1].Rate is var ratio && ratio > 1 + Flat ? 1 : ratio < 1 - Flat ? -1 : 0;
        int last = rates.Count - 1;
        while (last > 1 && (TrendTo(last) == 0 || TrendTo(last) == TrendTo(last - 1)))
        {
            last--;
        }

        return last > 1 ? rates[last].Age : 0;
    }

    private double Extended(double longest, FailureRepair repair, double needed)
    {
        // A few times the limit on repairs is enough for nearly every cycle to reach it.
        (bool isCounted, double turn) = (PoissonFailures.AreIn(model), LastTurn());
        double mostFailures = Math.Min(isCounted ? MostCountedFailures : MostPlayedFailures, 4.0 * repair.Limit ?? double.PositiveInfinity);
        double replacement = model.Costs.AgeReplacement + model.Costs.ExpeditedSpare;
        bool fallsAfterTurn = turn > 0 && FallsAfter(turn / Step);
        bool MayPayToGoOn(double age)
        {
            double rate = RateAt(age);
            double rise = rate - RateAt(age / 2);
            bool riseOutweighsReplacing = repair.Cost * rise * Elementary.Annuity(model.DiscountRate, age / 2) >= replacement;
            bool isStillSettling = rise > 0 || rate * age < FarGain || isCounted;

            // A unit that is never replaced is priced on its last stretches, which must lie beyond the turn.
            bool isNearTurn = age < EndlessCycle.Stretches * turn;
            return (turn > 0 && FallsAfter(age)) || (riseOutweighsReplacing ? isNearTurn && fallsAfterTurn : isNearTurn || isStillSettling);
        }

        bool IsInReach(double age) => RateAt(age) * age < mostFailures && age < Span * Life;
        while (IsInReach(longest) && (longest < needed || (model.DiscountRate * longest < FarGain && MayPayToGoOn(longest))))
        {
            longest *= Step;
        }

        // A heavy tail makes it long from the start.
        return Math.Min(longest, Step * (mostFailures + FarGain) * Life);
    }
}

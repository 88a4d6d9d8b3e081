using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Another unit of time or of money changes nothing, and nor does another way to state a cost.</summary>
internal static class InvarianceChecks
{
    /// <summary>Rounding can break a tie between two moves of a table the other way, or end an iteration a step sooner.</summary>
    private const double DesignTolerance = 2e-3;

    /// <summary>The factors by which times and sums of money are multiplied.</summary>
    public static (double Time, double Money) OtherUnits(Draws draws) =>
        (draws.OneOf(24, 1 / 365.25, 12, 3600, draws.Logarithmic(1e-4, 1e4)), draws.Logarithmic(1e-6, 1e6));

    public static void OfPrices(Trial trial, Draws draws)
    {
        (double time, double money) = OtherUnits(draws);
        PolicyEvaluation? On(Scales scales) =>
            trial.Case.ModelOn(scales) is var model
                ? trial.Price(model, RandomPolicies.Ready(model, scales, trial.Case.DrawsFor("restated policy")))
                : null;
        (PolicyEvaluation? plain, PolicyEvaluation? restated) = (On(trial.Scales), On(trial.Scales.Times(time, money)));
        trial.Require(
            plain is null == restated is null,
            $"Only one of ({plain?.Policy}) and ({restated?.Policy}) in other units is refused."
        );
        if (plain is not null && restated is not null)
        {
            (double rate, double error) = (restated.CostRate * time / money, restated.CostRateError * time / money);
            trial.Require(
                Math.Abs(rate - plain.CostRate) <= error + plain.CostRateError,
                $"({plain.Policy}) costs {plain.CostRate:G9}, but {rate:G9} with times multiplied by {time} and money by {money}."
            );
        }
    }

    /// <summary>Failures show and end the cycle here, so that both costs fall due at the same moment.</summary>
    public static void OfAConstantExtraCost(Trial trial, Draws draws)
    {
        MaintenanceModel model = trial.Model with { HiddenFailures = null, FailureRepair = null, ExtraCosts = [] };
        (double cost, double life) = (model.Costs.Failure, trial.Scales.Life);
        MaintenancePolicy policy = draws.Chance(0.3)
            ? MaintenancePolicy.AgeReplacement(life * draws.Logarithmic(1, 30))
            : new(life * draws.Logarithmic(0.2, 2), 2, draws.Whole(2, 5));
        if (
            trial.Price(model with { ExtraCosts = [new("Damage", CycleEnding.Failure, _ => cost)] }, policy) is { } extra
            && trial.Price(model with { Costs = model.Costs with { Failure = 2 * cost } }, policy) is { } dearer
        )
        {
            trial.Require(
                Math.Abs(extra.CostRate - dearer.CostRate) <= extra.CostRateError + dearer.CostRateError,
                $"({policy}) costs {dearer.CostRate:G9} with failures at twice the price, but {extra.CostRate:G9} with an extra cost as high."
            );
        }
    }

    public static void OfDesigns(Trial trial, Draws draws)
    {
        (double time, double money) = OtherUnits(draws);
        MaintenanceModel other = trial.Case.ModelOn(trial.Scales.Times(time, money));
        (RuleDesign? plain, RuleDesign? restated) = (trial.Design, trial.DesignFor(other, trial.DesignersTick * time));

        // Rounding moves the count of work a little, so one of the two may just run out before a finer tick. It must say so, and agree on its own.
        if (
            plain is not null
            && restated is not null
            && Math.Abs(Math.Log(plain.Tick * time / restated.Tick)) > 1e-9
            && (plain.Tick * time > restated.Tick ? plain : restated).IsTickCoarsened
        )
        {
            double tick = Math.Max(plain.Tick, restated.Tick / time);
            (plain, restated) = (trial.DesignFor(trial.Model, tick), trial.DesignFor(other, tick * time));
        }

        if (plain is not null && restated is not null)
        {
            (double rate, double floor) = (restated.Evaluation.CostRate * time / money, restated.Floor * time / money);
            trial.Require(
                Math.Max(Math.Abs(rate - plain.Evaluation.CostRate), Math.Abs(floor - plain.Floor)) <= DesignTolerance * rate,
                $"A design costs {plain.Evaluation.CostRate:G7} above {plain.Floor:G7}, but {rate:G7} above {floor:G7} with times multiplied by {time} and money by {money}."
            );
        }
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The elasticities of a policy's cost rate.</summary>
internal static class Sensitivity
{
    /// <summary>In the logarithm of a parameter: both the central difference and the quadrature then leave three or four decimals.</summary>
    private const double Step = 4e-3;

    /// <param name="context">The search.</param>
    /// <param name="policy">Its best policy.</param>
    /// <param name="account">That policy's figures.</param>
    /// <param name="mostSteps">If the first price shows that all would take more work than this, only the costs get elasticities.</param>
    /// <param name="job">Cancellation and progress.</param>
    public static Elasticity[] Of(SearchContext context, MaintenancePolicy policy, CycleAccount account, double mostSteps, Job job)
    {
        (double cost, double annuity) = (account.Total.At(Figure.Cost), account.Total.At(Figure.Annuity));
        (string Name, Func<double, MaintenanceModel> Scaled)[] inputs = context.IsEndless(policy) ? [] : [.. Inputs(context.Model)];
        double[] rates = new double[2 * inputs.Length];
        void Price(int i, Job part) =>
            rates[i] = CostRate(inputs[i / 2].Scaled(Math.Exp(i % 2 == 0 ? Step : -Step)), policy, context.Evaluator, part);
        Job first = job.Silent.Within(mostSteps);
        int priced = double.IsFinite(mostSteps) ? Math.Min(1, rates.Length) : 0;
        first.ForEach(priced, 1, i => Price(i, first));
        inputs = rates.Length * first.Allowance!.Spent > mostSteps ? [] : inputs;
        job.ForEach(inputs.Length == 0 ? 0 : rates.Length - priced, context.Threads, i => Price(priced + i, job.Silent));
        return
        [
            .. Costs(context.Model, account).Select(part => new Elasticity(part.Name, cost == 0 ? 0 : Math.Max(0, part.PerCycle) / cost)),
            .. inputs.Select(
                (input, i) => new Elasticity(input.Name, cost == 0 ? 0 : (rates[2 * i] - rates[(2 * i) + 1]) / (2 * Step * cost / annuity))
            ),
        ];
    }

    /// <summary>The rate is linear in each cost, so the elasticity is that cost's share of the whole.</summary>
    private static List<(string Name, double PerCycle)> Costs(MaintenanceModel model, CycleAccount account)
    {
        MaintenanceCosts costs = model.Costs;
        (string Name, Figure Kind, bool IsListed)[] kinds =
        [
            (nameof(costs.Inspection), Figure.InspectionCost, true),
            (nameof(costs.Repair), Figure.RepairCost, true),
            (nameof(costs.Failure), Figure.FailureCost, true),
            (nameof(costs.InspectionReplacement), Figure.InspectionReplacementCost, true),
            (nameof(costs.AgeReplacement), Figure.AgeReplacementCost, true),
            (nameof(costs.RegularSpare), Figure.RegularSpareCost, true),
            (nameof(costs.ExpeditedSpare), Figure.ExpeditedSpareCost, true),
            (nameof(costs.ShortagePerTime), Figure.ShortageCost, true),
            (nameof(costs.HoldingPerTime), Figure.HoldingCost, true),
            (nameof(costs.MinorDefectPerTime), Figure.MinorDefectCost, costs.MinorDefectPerTime > 0),
            (nameof(costs.SevereDefectPerTime), Figure.SevereDefectCost, costs.SevereDefectPerTime > 0),
        ];
        return
        [
            .. kinds.Where(kind => kind.IsListed).Select(kind => ($"Costs.{kind.Name}", account.Total.At(kind.Kind))),
            .. model.HiddenFailures is null
                ? []
                : ((string, double)[])[("HiddenFailures.CostPerTime", account.Total.At(Figure.UnseenCost))],
            .. model.FailureRepair is null ? [] : ((string, double)[])[("FailureRepair.Cost", account.Total.At(Figure.FailureRepairCost))],
            .. model.InspectionMethods.Count == 0
                ? []
                : ((string, double)[])[("InspectionMethods.Cost", account.Total.At(Figure.MethodCost))],
            .. model.AddedEvents.Select(
                (added, i) => ($"AddedEvents[{added.Name}].Cost", account.Event(EventTable.FirstNamed + i).OwnCost)
            ),
        ];
    }

    /// <summary>Each other number of the model that is not 0, with the model in which it is scaled by a factor.</summary>
    private static IEnumerable<(string Name, Func<double, MaintenanceModel> Scaled)> Inputs(MaintenanceModel model)
    {
        static double[] Scale(IEnumerable<double> values, int index, double factor) =>
            [.. values.Select((value, i) => i == index ? value * factor : value)];
        (Downtimes downtimes, InspectionErrors errors) = (model.Downtimes, model.InspectionErrors);
        double[] chances = [.. InspectionErrors.Kinds.Select(kind => errors.Chance(kind.State, kind.Finding))];
        (string Name, double Value, Func<double, MaintenanceModel> Scaled)[] inputs =
        [
            .. from stage in Enum.GetValues<WearStage>()
            let parameters = model.Stage(stage).Parameters
            from parameter in parameters.Index()
            select (
                $"{stage}Stage.{parameter.Item.Name}",
                parameter.Item.Value,
                new Func<double, MaintenanceModel>(factor =>
                    model.With(stage, model.Stage(stage).With(Scale(parameters.Select(each => each.Value), parameter.Index, factor)))
                )
            ),
            (nameof(model.ShockRate), model.ShockRate, factor => model with { ShockRate = model.ShockRate * factor }),
            (nameof(model.DiscountRate), model.DiscountRate, factor => model with { DiscountRate = model.DiscountRate * factor }),
            ("Downtimes.PlannedReplacement", downtimes.PlannedReplacement, factor =>
                model with
                {
                    Downtimes = downtimes with { PlannedReplacement = downtimes.PlannedReplacement * factor },
                }
            ),
            ("Downtimes.Failure", downtimes.Failure, factor =>
                model with
                {
                    Downtimes = downtimes with { Failure = downtimes.Failure * factor },
                }
            ),
            // A chance that cannot rise has no elasticity.
            .. InspectionErrors.Kinds.Select(
                (kind, i) =>
                    (
                        $"InspectionErrors.{kind.Name}",
                        errors.Wrong(kind.State) < 1 - (2 * Step) ? chances[i] : 0,
                        new Func<double, MaintenanceModel>(factor =>
                            model with
                            {
                                InspectionErrors = InspectionErrors.From(Scale(chances, i, factor)),
                            }
                        )
                    )
            ),
        ];
        return inputs.Where(input => input.Value != 0).Select(input => (input.Name, input.Scaled));
    }

    /// <summary>Under quadrature one fair level will do, since its error hardly moves with the input.</summary>
    private static double CostRate(MaintenanceModel model, MaintenancePolicy policy, PolicyEvaluator like, Job job)
    {
        if (like.Engine is not QuadratureEngine)
        {
            return new PolicyEvaluator(model, like.Engine) { StageSampling = like.StageSampling }
                .Evaluate(policy, maxDegreeOfParallelism: 1, job)
                .CostRate;
        }

        CycleAccount account = CycleAccount.FromFigures(PolicyLedger.Figures(new(model, policy))(SearchContext.FairEngine.AtLevel(0, job)));
        return account.Total.At(Figure.Cost) / account.Total.At(Figure.Annuity);
    }
}

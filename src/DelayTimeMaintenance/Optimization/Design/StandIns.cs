using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Designs for hidden failures and further methods through models that the induction can take: one method, and failures that show.</summary>
/// <remarks>Each stand-in gives a table, and the true model prices them all. The floor is that of a stand-in better off in every way.</remarks>
internal static class StandIns
{
    public static bool AreNeeded(MaintenanceModel model) => model.HiddenFailures is not null || model.InspectionMethods.Count > 0;

    /// <returns>The best table, and the floor on its ticks.</returns>
    public static (Draft Draft, double Floor) Design(MaintenanceModel model, double? tick, PolicySearch search, Job job)
    {
        (Draft Draft, double Floor) Solve(MaintenanceModel plain, double? on, Job part) =>
            PenaltySearch.Run(plain, new(plain, on, search), search, part);
        if (!AreNeeded(model))
        {
            return Solve(model, tick, job);
        }

        List<Draft> drafts = [];
        int[] methods =
        [
            .. Enumerable
                .Range(0, model.InspectionMethods.Count + 1)
                .Where(method => !(model.Method(method).Downtime + model.Downtimes.Repair > tick)),
        ];
        foreach (int method in methods)
        {
            // A hidden failure is charged up front for the time that it lay unseen under the table before.
            for ((int round, double charge) = (0, 0); round < (model.HiddenFailures is null ? 1 : 2); round++)
            {
                MaintenanceModel plain = Plain(model, model.Method(method));
                Draft draft = Solve(
                    plain with
                    {
                        Costs = plain.Costs with { Failure = plain.Costs.Failure + charge },
                    },
                    tick,
                    job.Round(drafts.Count)
                ).Draft;
                TableRule table = (TableRule)draft.Result.Policy.Rule;
                MaintenancePolicy policy = draft.Result.Policy with
                {
                    Rule = new TableRule(table.Runs, table.AgeCost, method == 0 ? null : model.InspectionMethods[method - 1].Name),
                };
                PolicyEvaluation result = new PolicyEvaluator(model, Draft.Engine).Evaluate(policy, 1, job.Silent);
                drafts.Add(draft with { Result = result });
                charge =
                    result.FailureRate > 0
                        ? Math.Max(0, (model.HiddenFailures?.CostPerTime ?? 0) - result.CostRate)
                            * result.HiddenFailureShare
                            / result.FailureRate
                        : 0;
            }
        }

        Draft best = drafts.MinBy(draft => Merit.Of(draft.Result, search).Rank)!;
        (double Cost, InspectionErrors Errors, double Downtime)[] ways = Array.ConvertAll(methods, model.Method);
        MaintenanceModel ideal = Plain(
            model,
            (ways.Min(way => way.Cost), ways.MaxBy(way => way.Errors.Wrong(UnitState.Normal)).Errors, ways.Min(way => way.Downtime))
        );
        double ceiling = double.PositiveInfinity;
        if (model.HiddenFailures is { } hidden)
        {
            // Lying failed can put costs off, and pass the wait for a regular spare. At rates below its own cost, it gains nothing else.
            MaintenanceCosts costs = ideal.Costs;
            double spare =
                Math.Max(costs.ExpeditedSpare, costs.RegularSpare)
                + (model.DiscountRate > 0 ? costs.ShortagePerTime * model.LeadTime.WaitAt(0).At(0) : 0);
            ceiling = Math.Max(0, hidden.CostPerTime - (model.DiscountRate * (costs.Failure + spare)));
            ideal = ideal with
            {
                Costs = costs with
                {
                    ExpeditedSpare = Math.Min(costs.ExpeditedSpare, costs.RegularSpare),
                    ShortagePerTime = Math.Min(costs.ShortagePerTime, ceiling),
                },
            };
        }

        return (best, Math.Min(ceiling, Solve(ideal, best.Induction.Tick, job.Round(drafts.Count)).Floor));
    }

    private static MaintenanceModel Plain(MaintenanceModel model, (double Cost, InspectionErrors Errors, double Downtime) method) =>
        model with
        {
            HiddenFailures = null,
            InspectionMethods = [],
            InspectionErrors = method.Errors,
            Costs = model.Costs with { Inspection = method.Cost },
            Downtimes = model.Downtimes with { Inspection = method.Downtime },
        };
}

using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Designs for further methods, and for inspections that miss failures, through models that the induction can take.</summary>
/// <remarks>Each method gives a table, and the true model prices them all. The floor is that of a stand-in better off in every way.</remarks>
internal static class StandIns
{
    public static bool AreNeeded(MaintenanceModel model) => model.HiddenFailures?.MissChance > 0 || model.InspectionMethods.Count > 0;

    /// <returns>The best table, and the floor on its ticks.</returns>
    public static (Draft Draft, double Floor) Design(MaintenanceModel model, double? tick, PolicySearch search, Job job)
    {
        (Draft Draft, double Floor) Solve(MaintenanceModel plain, double? on, PolicySearch within, Job part) =>
            PenaltySearch.Run(plain, new(plain, on, within), within, part);

        if (!AreNeeded(model))
        {
            return Solve(model, tick, search, job);
        }

        int[] methods =
        [
            .. Enumerable
                .Range(0, model.InspectionMethods.Count + 1)
                .Where(method => !(model.Method(method).Downtime + model.Downtimes.Repair > tick)),
        ];
        Draft best = methods
            .Select((method, i) => Using(model, method, Solve(WithOnly(model, model.Method(method)), tick, search, job.Round(i)).Draft))
            .MinBy(draft => Merit.Of(draft.Result, search).Rank)!;

        // A failure that is missed lengthens its cycle, so a rule may meet constraints that the ideal stand-in cannot.
        PolicySearch binding =
            model.HiddenFailures?.MissChance > 0 ? new() { MaxDegreeOfParallelism = search.MaxDegreeOfParallelism } : search;
        double floor = Solve(
            Ideal(model, Array.ConvertAll(methods, model.Method)),
            best.Induction.Tick,
            binding,
            job.Round(methods.Length)
        ).Floor;
        return (best, Math.Min(floor, TickLadder.HighestFloor(model)));
    }

    /// <summary>A table that was made for one method alone, as the true model runs it. It costs the same.</summary>
    private static Draft Using(MaintenanceModel model, int method, Draft draft)
    {
        TableRule table = (TableRule)draft.Result.Policy.Rule;
        TableRule named = new(table.Runs, table.AgeCost, method == 0 ? null : model.InspectionMethods[method - 1].Name);
        return draft with { Result = draft.Result with { Policy = draft.Result.Policy with { Rule = named } } };
    }

    /// <summary>The cheapest and quickest method, with any false alarms. Missing a failure could pass the wait for a spare, so that is made as cheap.</summary>
    private static MaintenanceModel Ideal(MaintenanceModel model, (double Cost, InspectionErrors Errors, double Downtime)[] methods)
    {
        MaintenanceModel ideal = WithOnly(
            model,
            (
                methods.Min(way => way.Cost),
                methods.MaxBy(way => way.Errors.Wrong(UnitState.Normal)).Errors,
                methods.Min(way => way.Downtime)
            )
        );
        MaintenanceCosts costs = ideal.Costs;
        return model.HiddenFailures is not { MissChance: > 0 } hidden
            ? ideal
            : ideal with
            {
                HiddenFailures = hidden with { MissChance = 0 },
                Costs = costs with
                {
                    ExpeditedSpare = Math.Min(costs.ExpeditedSpare, costs.RegularSpare),
                    ShortagePerTime = Math.Min(costs.ShortagePerTime, TickLadder.HighestFloor(model)),
                },
            };
    }

    private static MaintenanceModel WithOnly(MaintenanceModel model, (double Cost, InspectionErrors Errors, double Downtime) method) =>
        model with
        {
            InspectionMethods = [],
            InspectionErrors = method.Errors,
            Costs = model.Costs with { Inspection = method.Cost },
            Downtimes = model.Downtimes with { Inspection = method.Downtime },
        };
}

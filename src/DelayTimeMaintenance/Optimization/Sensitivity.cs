using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The elasticities of a policy's cost rate.</summary>
internal static class Sensitivity
{
    /// <summary>In the logarithm of a parameter: both the central difference and the quadrature then leave three or four decimals.</summary>
    private const double Step = 4e-3;

    public static Elasticity[] Of(PolicyEvaluation result, PolicyEvaluator evaluator, int? threads, Job job) =>
        [.. ToCosts(result, evaluator.Model), .. ToStages(result, evaluator, threads, job)];

    /// <summary>The rate is linear in each cost, so the elasticity is that cost's share of the whole.</summary>
    private static IEnumerable<Elasticity> ToCosts(PolicyEvaluation result, MaintenanceModel model)
    {
        MaintenanceCosts costs = model.Costs;
        double unordered = costs.ExpeditedSpare * result.ExpeditedSpareProbability;
        (string Name, double PerCycle)[] parts =
        [
            (nameof(costs.Inspection), result.Costs.Inspections),
            (nameof(costs.Repair), result.Costs.Repairs),
            (nameof(costs.Failure), result.Costs.Failures),
            (nameof(costs.InspectionReplacement), costs.InspectionReplacement * result.ProbabilityOf(CycleEnding.SevereDefectLimit)),
            (nameof(costs.AgeReplacement), costs.AgeReplacement * result.AgeLimitProbability),
            (nameof(costs.RegularSpare), costs.RegularSpare > 0 ? Math.Max(0, result.Costs.Spares - unordered) : 0),
            (nameof(costs.ExpeditedSpare), unordered),
            (nameof(costs.ShortagePerTime), result.Costs.Shortage),
            (nameof(costs.HoldingPerTime), result.Costs.Holding),
        ];
        IEnumerable<(string Name, double PerCycle)> added = model.AddedEvents.Zip(
            result.Events.Where(renewal => renewal.Number is null),
            (definition, renewal) => ($"AddedEvents[{definition.Name}].Cost", definition.Cost * renewal.Probability)
        );
        return parts
            .Select(part => (Name: $"Costs.{part.Name}", part.PerCycle))
            .Concat(added)
            .Select(part => new Elasticity(part.Name, result.CycleCost == 0 ? 0 : part.PerCycle / result.CycleCost));
    }

    private static IEnumerable<Elasticity> ToStages(PolicyEvaluation result, PolicyEvaluator evaluator, int? threads, Job job)
    {
        MaintenanceModel model = evaluator.Model;
        (WearStage Stage, int Index, string Name)[] parameters =
        [
            .. from stage in Enum.GetValues<WearStage>()
            from parameter in model.Stage(stage).Parameters.Index()
            where parameter.Item.Value != 0
            select (stage, parameter.Index, $"{stage}Stage.{parameter.Item.Name}"),
        ];
        double[] rates = new double[2 * parameters.Length];
        job.ForEach(rates.Length, threads, i =>
        {
            (WearStage stage, int index, _) = parameters[i / 2];
            StageDistribution distribution = model.Stage(stage);
            double[] values = Array.ConvertAll(distribution.Parameters, parameter => parameter.Value);
            values[index] *= Math.Exp(i % 2 == 0 ? Step : -Step);
            PolicyEvaluator nudged = new(model.With(stage, distribution.With(values)), evaluator.Engine);
            rates[i] = nudged.Evaluate(result.Policy, maxDegreeOfParallelism: 1, job.Silent).CostRate;
        });
        return parameters.Select(
            (parameter, i) =>
                new Elasticity(
                    parameter.Name,
                    result.CostRate == 0 ? 0 : (rates[2 * i] - rates[(2 * i) + 1]) / (2 * Step * result.CostRate)
                )
        );
    }
}

using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds the policy with the lowest cost rate for one model. Immutable and safe to share between threads.</summary>
public sealed partial class PolicyOptimizer
{
    /// <summary>A cost rate below this share of the credits in it is too near 0, or below it, for a search to go by.</summary>
    private const double LeastShareOfCredits = 0.25;

    private readonly PolicyEvaluator evaluator;

    /// <summary>Creates an optimiser.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="engine">
    /// How to integrate; by default a <see cref="QuadratureEngine"/>. A sampling engine gives all policies the same random
    /// numbers. Unless every policy is enumerated, quadrature first rules out those that are clearly worse.
    /// </param>
    /// <param name="logger">Receives an entry for each search and for the policies that it evaluates in full.</param>
    /// <exception cref="ArgumentException">The model is null, or none of its stages has a length.</exception>
    public PolicyOptimizer(MaintenanceModel model, IntegrationEngine? engine = null, ILogger? logger = null) =>
        evaluator = new PolicyEvaluator(model, engine, logger);

    /// <inheritdoc cref="PolicyEvaluator.StageSampling"/>
    public StageSampling StageSampling
    {
        get => evaluator.StageSampling;
        init => evaluator = new(evaluator.Model, evaluator.Engine, evaluator.Logger) { StageSampling = value };
    }

    /// <summary>Searches for the best policy. Of those that are equal within the engine's tolerance, the simplest wins.</summary>
    /// <param name="search">Ranges and constraints. If null, every policy under the paper's rule with k = 2 is considered.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The best policy, or the nearest miss if none is feasible.</returns>
    /// <exception cref="ArgumentException">The search is too large, or none of its policies can be priced; the message says what to change.</exception>
    /// <exception cref="InvalidOperationException">A rule, or one of the model's own functions, broke its contract; the message names it.</exception>
    public OptimizationResult Optimize(
        PolicySearch? search = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Job job = new(progress, cancellationToken);
        OptimizationResult result = evaluator.Model.NamingFaults(() => Search(search ?? new PolicySearch(), job));
        job.Reach(1);
        LogFound(
            evaluator.Logger,
            result.Converged && !result.Edges.HasFlag(SearchEdges.WorkLimit) ? LogLevel.Information : LogLevel.Warning,
            result.Policy,
            result.Evaluation.CostRate,
            result.IsFeasible,
            result.Converged,
            result.Edges
        );
        return result;
    }

    /// <summary>Searches a second time, with every rate lifted alike, if credits cancel most of the costs.</summary>
    private OptimizationResult Search(PolicySearch search, Job job)
    {
        OptimizationResult Lifted(double lift, Job part)
        {
            SearchContext context = new(evaluator, search, part.Part(0, 0.01), isFinal: true) { Lift = lift };
            return new SearchReport(context, new League(context, part.Part(0.01, 0.85))).Write(part.Part(0.85, 1));
        }

        OptimizationResult first = Lifted(0, job.Part(0, evaluator.Model.ExtraCosts.Count > 0 ? 0.9 : 1));
        (double rate, double credits) = (first.Evaluation.CostRate, -first.Evaluation.Costs.Extra / first.Evaluation.CycleLength);
        return credits > 0 && rate < LeastShareOfCredits * credits ? Lifted(credits + Math.Max(0, -rate), job.Part(0.9, 1)) : first;
    }

    [LoggerMessage(
        EventId = 3,
        Message = "Best policy {Policy} at {CostRate}; feasible: {IsFeasible}; converged: {Converged}; edges: {Edges}"
    )]
    private static partial void LogFound(
        ILogger logger,
        LogLevel level,
        MaintenancePolicy policy,
        double costRate,
        bool isFeasible,
        bool converged,
        SearchEdges edges
    );
}

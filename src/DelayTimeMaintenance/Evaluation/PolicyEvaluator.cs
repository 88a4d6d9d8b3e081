using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Prices policies for one model, by the renewal-reward theorem. Immutable and safe to share between threads.</summary>
public sealed partial class PolicyEvaluator
{
    private static readonly QuadratureEngine DefaultEngine = new();
    private static readonly QuadratureEngine RepairedFailuresEngine = new(tolerance: 1e-5);

    /// <summary>Creates an evaluator.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="engine">How to integrate; by default a <see cref="QuadratureEngine"/> with a tolerance of 1e-8, or of 1e-5 if failures are repaired as they happen.</param>
    /// <param name="logger">Receives a debug entry for each result, and a warning for each that missed its tolerance.</param>
    /// <exception cref="ArgumentException">The model is null, or none of its stages has a length.</exception>
    public PolicyEvaluator(MaintenanceModel model, IntegrationEngine? engine = null, ILogger? logger = null) =>
        (Model, Engine, Logger) = (
            MaintenanceModel.Usable(model),
            engine ?? (RepairedFailures.AreIn(model) ? RepairedFailuresEngine : DefaultEngine),
            logger ?? NullLogger.Instance
        );

    /// <summary>How engines other than the default map the unit cube to the stages. Choose linear for the paper's own method.</summary>
    public StageSampling StageSampling
    {
        get;
        init => field = Guard.Defined(value, nameof(StageSampling));
    }

    internal MaintenanceModel Model { get; }

    internal IntegrationEngine Engine { get; }

    internal ILogger Logger { get; }

    /// <summary>Prices a policy.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The cost rate with its error, and what lies behind it.</returns>
    /// <exception cref="ArgumentException">The policy is null, or its cycles last too many ticks to compute; the message says what to change.</exception>
    /// <exception cref="InvalidOperationException">The rule, or one of the model's own functions, broke its contract; the message names it.</exception>
    public PolicyEvaluation Evaluate(
        MaintenancePolicy policy,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.NotNull(policy);
        Job job = new(progress, cancellationToken);
        PolicyEvaluation result = Model.NamingFaults(() => Evaluate(policy, maxDegreeOfParallelism: null, job));
        job.Reach(1);
        return result;
    }

    internal PolicyEvaluation Evaluate(MaintenancePolicy policy, int? maxDegreeOfParallelism, Job job) =>
        Itemise(policy, maxDegreeOfParallelism, job).Result;

    /// <summary>The result, and the sums behind it.</summary>
    internal (PolicyEvaluation Result, CycleAccount Account) Itemise(MaintenancePolicy policy, int? maxDegreeOfParallelism, Job job)
    {
        CyclePlan plan = new(Model, policy) { Sampling = StageSampling, IsDetailed = true };

        Estimate estimate = Engine.Run(PolicyLedger.Figures(plan), PolicyFigures.RelativeError, maxDegreeOfParallelism, job);

        CycleAccount account = CycleAccount.FromFigures(estimate.Values);
        PolicyEvaluation result = RenewalReward.Evaluate(Model, policy, account, plan.Answers.Endings) with
        {
            CostRateError = PolicyFigures.CostRateError(estimate),
            Converged = estimate.Converged,
            SampleSize = estimate.SampleSize,
        };
        LogPriced(
            Logger,
            result.Converged ? LogLevel.Debug : LogLevel.Warning,
            policy,
            result.CostRate,
            result.CostRateError,
            result.Converged
        );
        return (result, account);
    }

    [LoggerMessage(EventId = 1, Message = "Priced {Policy} at {CostRate} ± {CostRateError}; converged: {Converged}")]
    private static partial void LogPriced(
        ILogger logger,
        LogLevel level,
        MaintenancePolicy policy,
        double costRate,
        double costRateError,
        bool converged
    );
}

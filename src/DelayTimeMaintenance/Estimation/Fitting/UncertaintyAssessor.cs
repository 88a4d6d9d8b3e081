using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Carries a fit's uncertainty through to the decision. Immutable and safe to share between threads.</summary>
/// <remarks>It draws parameters from the normal distribution that the fit's errors and correlations describe.</remarks>
public sealed partial class UncertaintyAssessor
{
    /// <summary>Pricing a draw costs far less than optimising for it, and an interval's ends need more draws than a mean.</summary>
    private const int PricedPerOptimised = 20;

    /// <summary>Sampling error dwarfs this tolerance.</summary>
    private static readonly QuadratureEngine Engine = new(tolerance: 1e-4);

    private readonly StageFit fit;
    private readonly MaintenanceModel model;
    private readonly ILogger logger;
    private readonly FitDraws source;

    /// <summary>Creates an assessor.</summary>
    /// <param name="fit">The fit. All of its stages must be determined. With covariates, pass <see cref="StageFit.For"/> the units in question.</param>
    /// <param name="model">Gives everything but the stages, and the repair effect and the wrong findings too unless the fit has them.</param>
    /// <param name="logger">Receives an entry for each assessment.</param>
    /// <exception cref="ArgumentException">An argument is null, or a stage is undetermined.</exception>
    public UncertaintyAssessor(StageFit fit, MaintenanceModel model, ILogger? logger = null)
    {
        (this.fit, this.model, this.logger) = (Guard.NotNull(fit), Guard.NotNull(model), logger ?? NullLogger.Instance);
        source = new(fit, nameof(fit));
    }

    /// <summary>The policies that regret is measured against; all of them by default. Narrow ranges are much faster.</summary>
    public PolicySearch Rivals
    {
        get;
        init => field = Guard.NotNull(value, nameof(Rivals));
    } = new();

    /// <summary>The model with one draw of the fitted parameters, from which any other figure's interval can be found.</summary>
    /// <param name="draw">Which draw it is; at least 0. Assessors of one fit give the same parameters for it.</param>
    /// <param name="seed">Any number; it fixes the draws, which are those of <see cref="Assess"/>.</param>
    /// <returns>The model.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The draw is negative.</exception>
    public MaintenanceModel DrawModel(int draw, int seed = 0) =>
        FitDraws.Apply(source.Draw(Xoshiro256.Mix((ulong)seed, Guard.Count(draw, 0))), model);

    /// <summary>Gives an interval for a policy's cost rate, and its expected regret.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="draws">How many sets of parameters to find the best policy for, from 2 to 100,000. The interval uses twenty times as many.</param>
    /// <param name="seed">Any number; it fixes the draws.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The figures. Where a draw makes the policy cheaper than every feasible rival, its regret is 0.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or the policy's cycles are too long to price.</exception>
    public PolicyUncertainty Assess(
        MaintenancePolicy policy,
        int draws = 50,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.NotNull(policy);
        double[] regrets = new double[Guard.Count(draws, 2, 100_000)];
        double[] rates = new double[draws * PricedPerOptimised];
        Job job = new(progress, cancellationToken);
        PolicyEvaluation central = new PolicyEvaluator(FitDraws.Apply(fit, model)).Evaluate(policy, cancellationToken: cancellationToken);
        bool converged = fit.Converged && central.Converged;
        job.ForEach(rates.Length, Rivals.MaxDegreeOfParallelism, i =>
        {
            PolicyEvaluator evaluator = new(DrawModel(i, seed), Engine);
            PolicyEvaluation evaluation = evaluator.Evaluate(policy, 1, job.Silent);
            rates[i] = evaluation.CostRate;
            if (i % PricedPerOptimised == 0)
            {
                Standing[] best = new League(new(evaluator, Rivals with { MaxDegreeOfParallelism = 1 }, job.Silent), job.Silent).Standings;
                double least = best.Where(rule => rule is { IsRefined: true, Merit.ConstraintRatio: <= 1 })
                    .Min(rule => (double?)rule.Merit.CostRate)
                    ?? evaluation.CostRate;
                regrets[i / PricedPerOptimised] = Math.Max(0, evaluation.CostRate - least);
            }

            if (!evaluation.Converged)
            {
                converged = false;
            }
        });

        PolicyUncertainty result = new()
        {
            Policy = policy,
            CostRate = central.CostRate,
            LowerCostRate = rates.Quantile(0.025),
            UpperCostRate = rates.Quantile(0.975),
            ExpectedRegret = regrets.Mean(),
            ExpectedRegretError = StudentT.InvCDF(0, 1, draws - 1, 0.975) * regrets.StandardDeviation() / Math.Sqrt(draws),
            Converged = converged,
        };
        LogAssessed(logger, policy, result.LowerCostRate, result.UpperCostRate, result.ExpectedRegret);
        return result;
    }

    [LoggerMessage(
        EventId = 5,
        Level = LogLevel.Information,
        Message = "{Policy} costs from {LowerCostRate} to {UpperCostRate}, with an expected regret of {ExpectedRegret}"
    )]
    private static partial void LogAssessed(
        ILogger logger,
        MaintenancePolicy policy,
        double lowerCostRate,
        double upperCostRate,
        double expectedRegret
    );
}

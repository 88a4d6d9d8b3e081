using System.Diagnostics;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Measures an engine's error and time at several sample sizes H. Immutable and safe to share between threads.</summary>
public sealed class SampleSizeStudy
{
    private readonly PolicyEvaluator reference;
    private readonly Func<int, int, SamplingEngine> createEngine;

    /// <summary>Creates a study.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="createEngine">Makes the engine for a sample size and a seed.</param>
    /// <param name="logger">Receives an entry for each evaluation.</param>
    /// <exception cref="ArgumentException">An argument is null, or none of the model's stages has a length.</exception>
    public SampleSizeStudy(MaintenanceModel model, Func<int, int, SamplingEngine> createEngine, ILogger? logger = null) =>
        (reference, this.createEngine) = (
            new PolicyEvaluator(model, new QuadratureEngine(tolerance: 1e-11), logger),
            Guard.NotNull(createEngine)
        );

    /// <summary>How many seeds, from 1 up, to run at each size; at least 1, and 16 by default.</summary>
    public int Seeds
    {
        get;
        init => field = Guard.Count(value, name: nameof(Seeds));
    } = 16;

    /// <inheritdoc cref="PolicyEvaluator.StageSampling"/>
    public StageSampling StageSampling
    {
        get;
        init => field = Guard.Defined(value, nameof(StageSampling));
    }

    /// <summary>Runs the study, one evaluation at a time.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="sampleSizes">The values of H, each at least 2.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>One result for each size, in the order given.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public IReadOnlyList<SampleSizeResult> Run(
        MaintenancePolicy policy,
        IEnumerable<int> sampleSizes,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        int[] sizes = [.. Guard.NotNull(sampleSizes).Select(size => Guard.Count(size, minimum: 2, name: nameof(sampleSizes)))];
        double truth = reference.Evaluate(policy, cancellationToken: cancellationToken).CostRate;
        Job job = new(progress, cancellationToken);
        double total = sizes.Sum(size => (double)size) * Seeds;
        double done = 0;
        SampleSizeResult[] results = Array.ConvertAll(sizes, size =>
        {
            List<(PolicyEvaluation Result, TimeSpan Time)> runs = [];
            for (int seed = 1; seed <= Seeds; seed++)
            {
                PolicyEvaluator evaluator = new(reference.Model, Guard.NotNull(createEngine(size, seed)), reference.Logger)
                {
                    StageSampling = StageSampling,
                };
                long start = Stopwatch.GetTimestamp();
                runs.Add((evaluator.Evaluate(policy, cancellationToken: cancellationToken), Stopwatch.GetElapsedTime(start)));
                job.Reach((done += size) / total);
            }

            return new SampleSizeResult
            {
                SampleSize = runs.Max(run => run.Result.SampleSize ?? size),
                RootMeanSquareError = Math.Sqrt(runs.Average(run => Math.Pow(run.Result.CostRate - truth, 2))),
                MeanReportedError = runs.Average(run => run.Result.CostRateError),
                Coverage = runs.Average(run => Math.Abs(run.Result.CostRate - truth) <= run.Result.CostRateError ? 1 : 0),
                Time = runs.Select(run => run.Time).Order().ElementAt(runs.Count / 2),
            };
        });
        job.Reach(1);
        return results;
    }
}

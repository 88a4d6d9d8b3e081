using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Integration;

/// <summary>Decides how integrals are approximated. Engines are immutable and safe to share between threads.</summary>
/// <remarks>To write one, derive from <see cref="SamplingEngine"/> (a point set) or <see cref="RefiningEngine"/> (a rule).</remarks>
public abstract partial class IntegrationEngine
{
    private protected IntegrationEngine() { }

    /// <summary>Integrates each of an integrand's outputs over the unit cube.</summary>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="logger">Receives a debug entry, or a warning if the result missed its tolerance.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>One estimate per output. An engine's tolerance is relative to the largest of them.</returns>
    /// <exception cref="ArgumentException">The integrand has more dimensions than the engine takes.</exception>
    /// <exception cref="InvalidOperationException">The integrand gave NaN or infinity.</exception>
    public IReadOnlyList<IntegralEstimate> Integrate(
        CubeIntegrand integrand,
        ILogger? logger = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Count(Guard.NotNull(integrand).Dimensions, name: "integrand.Dimensions");
        int[] outputs = [.. Enumerable.Range(0, Guard.Count(integrand.Outputs))];
        Job job = new(progress, cancellationToken);
        Estimate estimate = Run(
            approximation =>
            {
                double[] integrals = new double[outputs.Length];
                approximation.Integrate(integrand, 0, integrals);
                return integrals;
            },
            figures => outputs.Max(figures.Error) / Math.Max(figures.Values.Max(Math.Abs), double.Epsilon),
            maxDegreeOfParallelism: null,
            job
        );
        job.Reach(1);
        LogIntegrated(
            logger ?? NullLogger.Instance,
            estimate.Converged ? LogLevel.Debug : LogLevel.Warning,
            outputs.Length,
            estimate.Converged
        );
        return Array.ConvertAll(outputs, output => new IntegralEstimate
        {
            Value = estimate.Values[output],
            Error = estimate.Error(output),
            Converged = estimate.Converged,
        });
    }

    /// <summary>Runs a computation under as many rules as it takes to know its error, and to meet the tolerance if there is one.</summary>
    /// <param name="computation">Gives the same figures under every rule; any that it leaves off the end count as 0.</param>
    /// <param name="relativeError">The measure that the tolerance applies to. Its last call is on the estimate that is returned.</param>
    /// <param name="maxDegreeOfParallelism">A cap on threads below the engine's own, or null.</param>
    /// <param name="job">Cancellation and progress.</param>
    internal abstract Estimate Run(
        Func<Approximation, double[]> computation,
        Func<Estimate, double> relativeError,
        int? maxDegreeOfParallelism,
        Job job
    );

    private protected void RequireFinite(ReadOnlySpan<double> integrals, CubeIntegrand integrand)
    {
        foreach (double integral in integrals)
        {
            if (!double.IsFinite(integral))
            {
                throw new InvalidOperationException(
                    Guard.Text(
                        $"{GetType().Name} got {integral} from integrating {integrand.GetType().Name}; an integrand must be finite inside the unit cube."
                    )
                );
            }
        }
    }

    [LoggerMessage(EventId = 7, Message = "Integrated {Outputs} functions; converged: {Converged}")]
    private static partial void LogIntegrated(ILogger logger, LogLevel level, int outputs, bool converged);
}

using DelayTimeMaintenance.Numerics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Fits the stages, and ρ, to inspection records by maximum likelihood. Immutable and safe to share between threads.</summary>
/// <remarks>
/// It needs no starting values, and any unit of time will do. Each property is checked as it is set, and throws an
/// <see cref="ArgumentOutOfRangeException"/> outside its range.
/// </remarks>
/// <param name="logger">Receives an entry for each fit: a warning if it did not converge.</param>
public sealed partial class StageEstimator(ILogger? logger = null)
{
    private const int FirstOrder = 7;

    /// <summary>The first stage's family; Weibull by default. It cannot be <see cref="StageFamily.None"/>.</summary>
    public StageFamily NormalFamily
    {
        get;
        init =>
            field =
                Guard.Defined(value, nameof(NormalFamily)) != StageFamily.None
                    ? value
                    : throw Guard.OutOfRange(nameof(NormalFamily), value, "Weibull, Exponential, LogNormal or Gamma");
    }

    /// <summary>The second stage's family; Weibull by default. With none, a defect of any grade is in the third stage.</summary>
    public StageFamily MinorDefectFamily
    {
        get;
        init => field = Guard.Defined(value, nameof(MinorDefectFamily));
    }

    /// <summary>The third stage's family; Weibull by default. With none here and for the second, the fit is of a plain lifetime.</summary>
    public StageFamily SevereDefectFamily
    {
        get;
        init => field = Guard.Defined(value, nameof(SevereDefectFamily));
    }

    /// <summary>ρ, from 0 to 1, if it is known. If null, the default, it is fitted.</summary>
    public double? ImprovementFactor
    {
        get;
        init => field = value is { } factor ? Guard.Between(factor, 0, 1, nameof(ImprovementFactor)) : null;
    }

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Fits the model to records.</summary>
    /// <param name="histories">At least one.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The fit. Parameters that the records cannot determine are named in it, and have no value.</returns>
    /// <exception cref="InvalidRecordsException">Some entries contradict the model.</exception>
    /// <exception cref="ArgumentException">There are no histories, or one is null.</exception>
    public StageFit Fit(
        IEnumerable<UnitHistory> histories,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Job job = new(progress, cancellationToken);
        StageFamily[] families = [NormalFamily, MinorDefectFamily, SevereDefectFamily];
        HistoryReader reader = new(defectStages: families.Count(family => family != StageFamily.None) - 1);
        ValueList<UnitHistory> units = Guard.Items(histories);
        Guard.Count(units.Count, name: "histories.Count");
        for (int unit = 0; unit < units.Count; unit++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            reader.Read(units[unit], unit);
        }

        if (reader.Faults.Count > 0)
        {
            throw new InvalidRecordsException(reader.Faults, nameof(histories));
        }

        (ObservedRun Run, double Count)[] runs = reader.Runs;
        ParameterSpace space = new(families, ImprovementFactor, runs);
        LikelihoodMaximum? maximum =
            space.Coordinates.Length == 0
                ? null
                : LikelihoodMaximum.Find(new(runs, space, FirstOrder, cancellationToken), MaxDegreeOfParallelism, job);
        StageFit fit = new FitReport(space, maximum).ToFit(ImprovementFactor);
        job.Reach(1);
        LogFitted(
            logger ?? NullLogger.Instance,
            fit.Converged ? LogLevel.Information : LogLevel.Warning,
            units.Count,
            fit.LogLikelihood,
            fit.Converged
        );
        return fit;
    }

    [LoggerMessage(EventId = 4, Message = "Fitted {Histories} histories with a log-likelihood of {LogLikelihood}; converged: {Converged}")]
    private static partial void LogFitted(ILogger logger, LogLevel level, int histories, double logLikelihood, bool converged);
}

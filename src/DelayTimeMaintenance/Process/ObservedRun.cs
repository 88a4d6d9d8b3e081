using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Process;

/// <summary>How the records of a run end.</summary>
internal enum RunOutcome
{
    StillRunning,
    Failed,

    /// <summary>It failed at an unknown time since it was last seen running.</summary>
    FoundFailed,
}

/// <summary>All that the records say of one run. Times are from its start, but for that start itself.</summary>
/// <param name="Start">When the run began: 0, or the time of a repair.</param>
/// <param name="Findings">What inspections reported, ascending in time.</param>
/// <param name="End">The last that was seen of the run.</param>
/// <param name="Outcome">What was seen then.</param>
/// <param name="LastRunning">If it was found failed, when it was last seen running.</param>
internal sealed record ObservedRun(
    double Start,
    ValueList<Observation> Findings,
    double End,
    RunOutcome Outcome = RunOutcome.StillRunning,
    double LastRunning = 0
)
{
    /// <summary>When the log met the unit, if that was during this run. What is known by then is taken as given.</summary>
    public double Entry { get; init; }

    /// <summary>The unit's values of the covariates being fitted.</summary>
    public ValueList<double> Covariates { get; init; } = ValueList<double>.Empty;

    /// <summary>The time before its start that the unit spent failed and waiting for repairs, which did not age it.</summary>
    public double Idle { get; init; }

    /// <summary>Whether later findings, which are left out, show that the unit failed unseen after the last of these.</summary>
    public bool HasFailedUnseen { get; init; }

    /// <inheritdoc cref="Observation.IsSudden"/>
    public bool? IsSudden { get; init; }

    /// <summary>The age from which the repair at its start took its share.</summary>
    public double Age => Start - Idle;

    public bool HasFailed => Outcome != RunOutcome.StillRunning;

    /// <summary>The run as it stood at a time: still running, with the findings up to and at another.</summary>
    public ObservedRun RunningAt(double time, double findingsTo) =>
        new(Start, new([.. Findings.Where(finding => finding.Time <= findingsTo)]), time);
}

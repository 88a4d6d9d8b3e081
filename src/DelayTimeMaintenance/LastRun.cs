using System.Text.Json.Serialization;

namespace DelayTimeMaintenance;

/// <summary>The stretch from a cycle's last repair, or its start if there was none, to its end.</summary>
/// <remarks>A stage that the end cuts short counts up to the end, and one never reached counts 0.</remarks>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public readonly record struct LastRun
{
    /// <summary>When the run began: the paper's T_p, or 0.</summary>
    public double StartTime { get; init; }

    /// <summary>The time spent normal.</summary>
    public double NormalDuration { get; init; }

    /// <summary>The time spent with a minor defect.</summary>
    public double MinorDefectDuration { get; init; }

    /// <summary>The time spent with a severe defect.</summary>
    public double SevereDefectDuration { get; init; }

    /// <summary>When the run ended, before any wait for the spare. For a failure this is the paper's T_f.</summary>
    public double EndTime => StartTime + NormalDuration + MinorDefectDuration + SevereDefectDuration;
}

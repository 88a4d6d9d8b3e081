using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>How often something was seen, and how often a fit expects it.</summary>
/// <param name="Observed">The count. A defect that was not graded is shared between the grades as the fit expects.</param>
/// <param name="Expected">The sum of its chances, each given all that was known of the unit until then.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public readonly record struct ObservedCount(double Observed, double Expected);

/// <summary>The records against a fit, for one stretch of the units' ages. A gap of over twice the root of the count expected is suspect.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AgeBand
{
    /// <summary>The age after which the band begins.</summary>
    public double From { get; init; }

    /// <summary>The age at which it ends.</summary>
    public double To { get; init; }

    /// <summary>Findings of normal.</summary>
    public ObservedCount Normal { get; init; }

    /// <summary>Findings of a minor defect.</summary>
    public ObservedCount MinorDefect { get; init; }

    /// <summary>Findings of a severe defect.</summary>
    public ObservedCount SevereDefect { get; init; }

    /// <summary>Failures.</summary>
    public ObservedCount Failures { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The ages, then each count with the one expected.</returns>
    public override string ToString()
    {
        static string Pair(ObservedCount count) => Guard.Text($"{count.Observed:F0} ({count.Expected:F1})");
        return Guard.Text(
            $"Ages {From:G5} to {To:G5}: normal {Pair(Normal)}, minor {Pair(MinorDefect)}, severe {Pair(SevereDefect)}, failures {Pair(Failures)}"
        );
    }
}

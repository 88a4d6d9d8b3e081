using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Two thresholds that turn a condition score into a finding. Their order says which way is worse.</summary>
/// <remarks>Each band includes its lower end: (80, 70) is normal from 80 and minor from 70, and (3, 5) is minor from 3 and severe from 5.</remarks>
[ScoreGradesForm]
[JsonConverter(typeof(ValueJsonConverter<ScoreGrades>))]
public sealed record ScoreGrades
{
    /// <summary>Creates the grades.</summary>
    /// <param name="minorDefect">The score between normal and minor; finite.</param>
    /// <param name="severeDefect">The score between minor and severe; finite, and not the same.</param>
    /// <exception cref="ArgumentOutOfRangeException">A threshold is outside its range.</exception>
    public ScoreGrades(double minorDefect, double severeDefect)
    {
        MinorDefect = double.IsFinite(minorDefect) ? minorDefect : throw Guard.OutOfRange(nameof(minorDefect), minorDefect, "finite");
        SevereDefect =
            double.IsFinite(severeDefect) && severeDefect != minorDefect
                ? severeDefect
                : throw Guard.OutOfRange(nameof(severeDefect), severeDefect, "finite, and other than minorDefect");
    }

    /// <summary>The score between normal and minor.</summary>
    public double MinorDefect { get; }

    /// <summary>The score between minor and severe.</summary>
    public double SevereDefect { get; }

    internal LogEntryKind Grade(double score)
    {
        bool IsPast(double threshold) => (score >= threshold) == (SevereDefect > MinorDefect);
        return IsPast(SevereDefect) ? LogEntryKind.SevereDefect
            : IsPast(MinorDefect) ? LogEntryKind.MinorDefect
            : LogEntryKind.Normal;
    }
}

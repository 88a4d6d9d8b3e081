using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Some records contradict the model, and nothing was computed from them. The message sums them up; <see cref="Faults"/> has all.</summary>
public sealed class InvalidRecordsException : ArgumentException
{
    private const int MostInMessage = 5;

    internal InvalidRecordsException(List<(RecordFault Fault, FaultKind Kind)> faults, string paramName, bool suggestsErrors)
        : base(Describe(faults, suggestsErrors), paramName) => Faults = Guard.Items(faults.Select(each => each.Fault));

    /// <summary>Every faulty entry, by unit and then position.</summary>
    public IReadOnlyList<RecordFault> Faults { get; }

    private static string Describe(List<(RecordFault Fault, FaultKind Kind)> faults, bool suggestsErrors)
    {
        IEnumerable<string> counts = faults
            .CountBy(each => each.Kind)
            .OrderByDescending(count => count.Value)
            .Select(count => Guard.Text($"{count.Value} {Wording(count.Key)}"));
        string?[] lines =
        [
            Guard.Text(
                $"The records contradict the model in {faults.Count} {(faults.Count == 1 ? "place" : "places")}: {string.Join(", ", counts)}."
            ),
            .. faults.Take(MostInMessage).Select(each => $"  {each.Fault}"),
            faults.Count > MostInMessage ? $"  The rest are in {nameof(Faults)}." : null,
            !faults.Exists(each => each.Kind == FaultKind.Backwards) ? null
            : suggestsErrors ? "If inspections can be wrong, give the estimator their InspectionErrors, or set FitsInspectionErrors."
            : "If inspections can be wrong in that way, say so in the InspectionErrors.",
        ];
        return string.Join(Environment.NewLine, lines.OfType<string>());
    }

    private static string Wording(FaultKind kind) =>
        kind switch
        {
            FaultKind.Malformed => "malformed",
            FaultKind.AfterFailure => "after a failure",
            FaultKind.Backwards => "milder than an earlier finding",
            FaultKind.NoSuchStage => "of a stage that the model lacks",
            FaultKind.BeforeEntry => "failed before entry",
            _ => "with no time for wear",
        };
}

/// <summary>The ways in which an entry can contradict the model.</summary>
internal enum FaultKind
{
    Malformed,
    AfterFailure,
    Backwards,
    NoSuchStage,
    BeforeEntry,
    NoTimeForWear,
}

using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Some records contradict the model. All of them are listed, and nothing was fitted.</summary>
public sealed class InvalidRecordsException : ArgumentException
{
    private const int MostInMessage = 100;

    internal InvalidRecordsException(List<RecordFault> faults, string paramName)
        : base(Describe(faults), paramName) => Faults = Guard.Items(faults);

    /// <summary>Every faulty entry, by unit and then position.</summary>
    public IReadOnlyList<RecordFault> Faults { get; }

    private static string Describe(List<RecordFault> faults) =>
        string.Join(
            Environment.NewLine,
            [
                Guard.Text($"The records contradict the model in {faults.Count} {(faults.Count == 1 ? "place" : "places")}:"),
                .. faults.Take(MostInMessage).Select(fault => $"  {fault}"),
                .. faults.Count > MostInMessage ? (string[])[$"  The rest are in {nameof(Faults)}."] : [],
            ]
        );
}

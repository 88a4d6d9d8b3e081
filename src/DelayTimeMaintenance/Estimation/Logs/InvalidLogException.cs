using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Some assets of a <see cref="MaintenanceLog"/> have entries that belong to no unit, or readings that go backwards. All of them are in <see cref="Faults"/>.</summary>
public sealed class InvalidLogException : InvalidOperationException
{
    private const int MostInMessage = 10;

    internal InvalidLogException(IReadOnlyList<LogRemark> faults)
        : base(Describe(faults)) => Faults = faults;

    /// <summary>Every entry that cannot be resolved, by asset and then date.</summary>
    public IReadOnlyList<LogRemark> Faults { get; }

    private static string Describe(IReadOnlyList<LogRemark> faults)
    {
        LogRemark[] firsts = [.. faults.DistinctBy(fault => fault.Asset)];
        return string.Join(
            Environment.NewLine,
            [
                Guard.Text(
                    $"The log has {faults.Count} entries that cannot be resolved, in {firsts.Length} assets. The first of each{(firsts.Length > MostInMessage ? " of the first few" : "")}:"
                ),
                .. firsts.Take(MostInMessage).Select(fault => $"  {fault}"),
                $"{nameof(Faults)} has them all. Add the missing installations or mend the readings, or set {nameof(MaintenanceLog.SkipsFaultyAssets)} to leave those assets out.",
            ]
        );
    }
}

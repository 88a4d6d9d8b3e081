using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Some cells of a table cannot be read, or not in one way only. All of them are in <see cref="Faults"/>.</summary>
public sealed class InvalidTableException : FormatException
{
    private const int MostInMessage = 100;

    internal InvalidTableException(IReadOnlyList<TableFault> faults)
        : base(
            string.Join(
                Environment.NewLine,
                [
                    Guard.Text($"{faults.DistinctBy(fault => fault.Row).Count()} of the table's rows cannot be read."),
                    .. faults.Take(MostInMessage).Select(fault => $"  {fault}"),
                    .. faults.Skip(MostInMessage).Take(1).Select(_ => Guard.Text($"{nameof(Faults)} has all {faults.Count} faults.")),
                ]
            )
        ) => Faults = faults;

    /// <summary>Every faulty cell, by row.</summary>
    public IReadOnlyList<TableFault> Faults { get; }
}

using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>A cell of a table that cannot be read, or that there is something to say of.</summary>
/// <param name="Row">Its row, from 1, among those that the reader gave.</param>
/// <param name="Column">Its heading.</param>
/// <param name="Cause">What is wrong, or what was done about it.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record TableFault(int Row, string Column, string Cause)
{
    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The row, the column and the cause.</returns>
    public override string ToString() => Guard.Text($"Row {Row}: {Column} {Cause}");
}

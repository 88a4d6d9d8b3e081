namespace DelayTimeMaintenance.Process;

/// <summary>The chance of each finding in each true state, or how fast those chances change with one error.</summary>
/// <param name="methods">The names of the further ways to inspect.</param>
/// <param name="chance">By the method's number, which is 0 for the usual one; the true state; and the finding.</param>
internal sealed class FindingChances(IReadOnlyList<string> methods, Func<int, UnitState, UnitState, double> chance)
{
    private readonly List<string?> names = [null, .. methods];
    private readonly ByState[] table =
    [
        .. from method in Enumerable.Range(0, methods.Count + 1)
        from finding in Enum.GetValues<UnitState>()
        select ByState.Of(state => chance(method, state, finding)),
    ];

    public bool Knows(string? method) => names.Contains(method);

    public ByState Of(Observation finding) => Of(finding.Kind, finding.Method);

    /// <summary>A defect that was not graded is either of the two.</summary>
    public ByState Of(ObservationKind finding, string? method)
    {
        int first = method is null ? 0 : 3 * names.IndexOf(method);
        return finding == ObservationKind.Defective ? table[first + 1] + table[first + 2] : table[first + (int)finding];
    }
}

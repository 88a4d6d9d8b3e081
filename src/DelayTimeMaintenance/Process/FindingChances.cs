namespace DelayTimeMaintenance.Process;

/// <summary>The chance of each finding in each true state, or how fast those chances change with one error.</summary>
internal sealed class FindingChances
{
    private readonly ByState[] byFinding;

    public FindingChances(Func<UnitState, UnitState, double> chance) =>
        byFinding = Array.ConvertAll(Enum.GetValues<UnitState>(), finding => ByState.Of(state => chance(state, finding)));

    public static FindingChances Exact { get; } = new(InspectionErrors.None.Chance);

    /// <summary>A defect that was not graded is either of the two.</summary>
    public ByState Of(ObservationKind finding) =>
        finding == ObservationKind.Defective ? byFinding[1] + byFinding[2] : byFinding[(int)finding];
}

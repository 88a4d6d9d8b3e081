using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>What each move on one unit would save against waiting for the next date, net of its price.</summary>
internal readonly record struct Savings(double Inspection, double Repair, double Replacement)
{
    /// <summary>The one of repair and replacement that saves more; null if neither pays.</summary>
    public WorkKind? BestWork =>
        !(Math.Max(Repair, Replacement) > 0) ? null
        : Repair > Replacement ? WorkKind.Repair
        : WorkKind.Replacement;

    public double Of(WorkKind work) =>
        work switch
        {
            WorkKind.Inspection => Inspection,
            WorkKind.Repair => Repair,
            _ => Replacement,
        };
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>The best figures seen so far in a search: the lowest feasible cost, and the lowest strain.</summary>
/// <param name="highestStrain">The highest strain that counts as feasible.</param>
internal sealed class Incumbent(double highestStrain)
{
    public double HighestStrain => highestStrain;

    public double CostRate { get; private set; } = double.PositiveInfinity;

    public double Strain { get; private set; } = double.PositiveInfinity;

    public bool HasFeasible => double.IsFinite(CostRate);

    /// <summary>What the search is minimising: the cost once something is feasible, and until then the strain.</summary>
    public double Objective => HasFeasible ? CostRate : Strain;

    public Incumbent Add(Merit? merit)
    {
        if (merit is { } known)
        {
            Strain = Math.Min(Strain, known.Strain);
            CostRate = known.Strain <= highestStrain ? Math.Min(CostRate, known.CostRate) : CostRate;
        }

        return this;
    }

    public Incumbent Add(params IEnumerable<LimitSurface> surfaces)
    {
        foreach (LimitSurface surface in surfaces)
        {
            foreach (Merit merit in surface.Merits)
            {
                Add(merit);
            }
        }

        return this;
    }

    public double ObjectiveOf(in Merit merit) => HasFeasible ? merit.CostRate : merit.Strain;

    /// <summary>The objective raised by a share of its size.</summary>
    public double Within(double share) => Objective + (share * Math.Abs(Objective));

    /// <summary>Whether a policy is as good as the best, to a relative tolerance.</summary>
    public bool Ties(in Merit merit, double tolerance) =>
        (!HasFeasible || merit.Strain <= highestStrain) && ObjectiveOf(merit) <= Within(tolerance);
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>The best figures seen so far in a search: the lowest feasible cost, and the lowest ratio.</summary>
/// <param name="highestRatio">The highest ratio that counts as feasible.</param>
internal sealed class Incumbent(double highestRatio)
{
    public double HighestRatio => highestRatio;

    public double CostRate { get; private set; } = double.PositiveInfinity;

    public double ConstraintRatio { get; private set; } = double.PositiveInfinity;

    public bool HasFeasible => double.IsFinite(CostRate);

    /// <summary>What the search is minimising: the cost once something is feasible, and until then the ratio.</summary>
    public double Objective => HasFeasible ? CostRate : ConstraintRatio;

    /// <summary>Lower is better.</summary>
    public (double ConstraintRatio, double CostRate) Rank => (HasFeasible ? 1 : Math.Max(1, ConstraintRatio), CostRate);

    public Incumbent Add(Incumbent other)
    {
        (CostRate, ConstraintRatio) = (Math.Min(CostRate, other.CostRate), Math.Min(ConstraintRatio, other.ConstraintRatio));
        return this;
    }

    public Incumbent Add(Merit? merit)
    {
        if (merit is { } known)
        {
            ConstraintRatio = Math.Min(ConstraintRatio, known.ConstraintRatio);
            CostRate = known.ConstraintRatio <= highestRatio ? Math.Min(CostRate, known.CostRate) : CostRate;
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

            Add(surface.Further is { } further ? [further] : []);
        }

        return this;
    }

    public double ObjectiveOf(in Merit merit) => HasFeasible ? merit.CostRate : merit.ConstraintRatio;

    /// <summary>The objective raised by a share of its size.</summary>
    public double Within(double share) => Objective + (share * Math.Abs(Objective));

    /// <summary>Whether a policy is as good as the best, to a relative tolerance.</summary>
    public bool Ties(in Merit merit, double tolerance) =>
        (!HasFeasible || merit.ConstraintRatio <= highestRatio) && ObjectiveOf(merit) <= Within(tolerance);
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>The best figures seen so far in a search: the lowest feasible cost, and the lowest strain.</summary>
/// <param name="search">The constraints.</param>
/// <param name="highestStrain">The highest strain that counts as feasible.</param>
internal sealed class Standing(PolicySearch search, double highestStrain)
{
    public double CostRate { get; private set; } = double.PositiveInfinity;

    public double Strain { get; private set; } = double.PositiveInfinity;

    public bool HasFeasible => double.IsFinite(CostRate);

    /// <summary>What the search is minimising: the cost once something is feasible, and until then the strain.</summary>
    public double Objective => HasFeasible ? CostRate : Strain;

    public Standing Add(Price? price)
    {
        if (price is { } known)
        {
            double strain = search.Strain(known);
            Strain = Math.Min(Strain, strain);
            CostRate = strain <= highestStrain ? Math.Min(CostRate, known.CostRate) : CostRate;
        }

        return this;
    }

    public Standing Add(IEnumerable<Slice> slices)
    {
        foreach (Slice slice in slices)
        {
            foreach (Candidate candidate in slice.Candidates())
            {
                Add(candidate.Price);
            }
        }

        return this;
    }

    public double ObjectiveOf(in Price price) => HasFeasible ? price.CostRate : search.Strain(price);

    /// <summary>Whether a price is as good as the best, to a relative tolerance.</summary>
    public bool Ties(in Price price, double tolerance) =>
        (!HasFeasible || search.Strain(price) <= highestStrain) && ObjectiveOf(price) <= Objective + (tolerance * Math.Abs(Objective));
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>The policies that no other beats in both cost and failure rate.</summary>
internal sealed class RiskFront
{
    /// <summary>Figures this close, relatively, are the same to a planner; the first policy to reach them is kept.</summary>
    private const double Alike = 1e-6;

    private readonly List<double> costs = [];
    private readonly List<PolicyPoint> points = [];

    /// <summary>The front, cheapest and so riskiest first.</summary>
    public static List<PolicyPoint> Of(PolicyPoint best, IEnumerable<LimitSurface> surfaces)
    {
        RiskFront front = new();
        front.Insert(best);
        foreach (LimitSurface surface in surfaces)
        {
            foreach (Candidate candidate in surface.Candidates)
            {
                if (!front.Beats(candidate.Merit))
                {
                    front.Insert(candidate.Merit.For(candidate.Policy));
                }
            }
        }

        return front.points;
    }

    private int CountUpTo(double costRate)
    {
        int found = costs.BinarySearch(costRate);
        return found >= 0 ? found : ~found;
    }

    private bool Beats(in Merit merit) =>
        CountUpTo(merit.CostRate + merit.CostRateError + (Alike * Math.Abs(merit.CostRate))) is > 0 and int cheaper
        && points[cheaper - 1].FailureRate <= merit.FailureRate * (1 + Alike);

    private void Insert(PolicyPoint point)
    {
        int at = CountUpTo(point.CostRate);
        while (at < points.Count && points[at].FailureRate >= point.FailureRate)
        {
            costs.RemoveAt(at);
            points.RemoveAt(at);
        }

        costs.Insert(at, point.CostRate);
        points.Insert(at, point);
    }
}

using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>
/// Turns a rough survey into precise prices near the best policy. For a continuous T it is a branch and bound: each gap in
/// which some curve (M, N) could still beat the best is halved. All such curves are followed at once, since the cost has a
/// minimum in T for each of them.
/// </summary>
internal sealed class IntervalRefinement(SearchContext context, int divisor)
{
    private const int MostRounds = 60;
    private const int MostGapsPerRound = 8;

    /// <summary>In ln T.</summary>
    private const double NarrowestGap = 1e-9;

    /// <summary>The precise slices, in no particular order.</summary>
    public List<Slice> Run(List<Slice> survey, Job job)
    {
        Standing rough = new Standing(context.Search, 1 - IntervalSurvey.Margin).Add(context.RunToFailureAsRival).Add(survey);
        double bar = rough.Objective + (IntervalSurvey.Margin * Math.Abs(rough.Objective));
        HashSet<Limits> curves = [];
        HashSet<Slice> chosen = [];
        foreach (Candidate candidate in survey.SelectMany(slice => slice.Candidates()))
        {
            if (rough.ObjectiveOf(candidate.Price) <= bar && (!rough.HasFeasible || context.Search.Strain(candidate.Price) <= 1 + IntervalSurvey.Margin))
            {
                curves.Add(candidate.Limits);
                chosen.Add(candidate.Slice);
            }
        }

        foreach (Gap gap in context.Grid.Length > 0 ? [] : Gap.Between(survey))
        {
            foreach (Candidate candidate in gap.Left.Candidates())
            {
                if (gap.Hope(candidate.Limits, rough, context.Search, 1 + IntervalSurvey.Margin) <= bar)
                {
                    curves.Add(candidate.Limits);
                    chosen.UnionWith(new[] { gap.Before, gap.Left, gap.Right, gap.After }.OfType<Slice>());
                }
            }
        }

        List<Slice> slices = [.. Price([.. survey.Where(chosen.Contains).Select(slice => slice.Interval)], curves, job.Part(0, 0.3))];
        if (context.Grid.Length == 0)
        {
            HashSet<double> beforeBreaks = [.. Gap.Between(survey).Where(gap => !chosen.Contains(gap.Right)).Select(gap => gap.Left.Interval)];
            BranchAndBound(slices, [.. curves], beforeBreaks, job.Part(0.3, 1));
        }

        return slices;
    }

    /// <summary>Moves a smooth minimum's T to the vertex of the parabola through it and its neighbours.</summary>
    /// <remarks>The cost is flat there, so comparing costs fixes only half the digits of T.</remarks>
    public Candidate Polish(Candidate best, IEnumerable<Slice> slices, Job job)
    {
        Slice[] onCurve = [.. slices.Where(slice => slice.Divisor == divisor && slice.PriceOf(best.Limits) is not null).OrderBy(slice => slice.Interval)];
        int at = Array.IndexOf(onCurve, best.Slice);
        if (at <= 0 || at == onCurve.Length - 1)
        {
            return best;
        }

        (double Distance, double Slope) Towards(Slice other)
        {
            double distance = other.LogInterval - best.Slice.LogInterval;
            return (distance, (other.PriceOf(best.Limits)!.Value.CostRate - best.Price.CostRate) / distance);
        }

        ((double toLeft, double leftSlope), (double toRight, double rightSlope)) = (Towards(onCurve[at - 1]), Towards(onCurve[at + 1]));
        if (!(leftSlope < 0 && rightSlope > 0))
        {
            return best;
        }

        double shift = ((rightSlope * toLeft) - (leftSlope * toRight)) / (2 * (rightSlope - leftSlope));
        Slice vertex = Price([best.Slice.Interval * Math.Exp(shift)], [best.Limits], job)[0];
        return vertex.PriceOf(best.Limits) is { } price && new Standing(context.Search, context.HighestStrain).Add(best.Price).Ties(price, 1e-12)
            ? new Candidate(vertex, best.Limits, price)
            : best;
    }

    /// <param name="slices">Ascending in T; the new ones are merged in.</param>
    /// <param name="curves">The curves that may hold the best policy.</param>
    /// <param name="beforeBreaks">The intervals after which the survey has ruled out a stretch of T.</param>
    /// <param name="job">Cancellation and progress.</param>
    private void BranchAndBound(List<Slice> slices, List<Limits> curves, HashSet<double> beforeBreaks, Job job)
    {
        Standing best = new Standing(context.Search, context.HighestStrain).Add(context.RunToFailureAsRival).Add(slices);
        for (int round = 0; round < MostRounds; round++)
        {
            double tie = context.Tie * Math.Abs(best.Objective);
            HashSet<Limits> contenders = [];
            List<(double Hope, double Middle)> open = [];
            foreach (Gap gap in Gap.Between(slices))
            {
                double lowest = double.PositiveInfinity;
                foreach (Limits curve in beforeBreaks.Contains(gap.Left.Interval) ? [] : curves)
                {
                    double hope = gap.Hope(curve, best, context.Search, context.HighestStrain);
                    lowest = Math.Min(lowest, hope);
                    if (hope <= best.Objective + tie || !best.HasFeasible)
                    {
                        contenders.Add(curve);
                    }
                }

                if (lowest < best.Objective - (tie / 2) && gap.Width > NarrowestGap)
                {
                    open.Add((lowest, gap.Middle));
                }
            }

            if (open.Count == 0)
            {
                return;
            }

            curves = [.. contenders];
            open.Sort();
            Slice[] added = Price([.. open.Take(MostGapsPerRound).Select(gap => gap.Middle)], curves, job.Round(round));
            best.Add(added);
            slices.AddRange(added);
            slices.Sort((x, y) => x.Interval.CompareTo(y.Interval));
        }
    }

    private Slice[] Price(double[] intervals, IReadOnlyCollection<Limits> curves, Job job)
    {
        LimitRanges ranges = LimitRanges.Spanning(curves);
        return context.Compute(Array.ConvertAll(intervals, interval => context.Plan(interval, divisor, ranges)), context.Precise, job);
    }
}

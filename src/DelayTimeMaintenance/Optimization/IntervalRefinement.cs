using DelayTimeMaintenance.Evaluation;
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

    /// <summary>Adds to the survey where it is too coarse, and returns the precise slices.</summary>
    /// <param name="survey">Ascending in T.</param>
    /// <param name="job">Cancellation and progress.</param>
    public List<Slice> Run(List<Slice> survey, Job job)
    {
        bool continuous = context.Grid.Length == 0;
        Standing rough = new Standing(context.Search, 1 - IntervalSurvey.Margin).Add(context.RunToFailureAsRival).Add(survey);

        // Where the cost is still falling at the highest limits affordable, T is not worth many more such slices.
        foreach (Candidate leader in survey.SelectMany(slice => slice.Candidates()).Where(candidate => rough.Ties(candidate.Price, 0)).Take(1))
        {
            if (leader.Slice.EndsAt(leader.Limits) && leader.Slice.HopeBeyondBudget(context.Search) < rough.CostRate - (IntervalSurvey.Margin * Math.Abs(rough.CostRate)))
            {
                return [.. Price([leader.Slice.Interval], [leader.Limits], context.Precise, job)];
            }
        }

        HashSet<Limits> contenders = [];
        if (continuous)
        {
            contenders = [.. survey.SelectMany(slice => slice.DistinctCandidates(context.Search)).Select(candidate => candidate.Limits)];
            contenders = BranchAndBound(survey, contenders, [], rough, new Precision(context.Rough, IntervalSurvey.Margin, 1 + IntervalSurvey.Margin), job.Part(0, 0.3));
        }

        (HashSet<Limits> curves, HashSet<Slice> chosen) = Shortlist(survey, rough, contenders, continuous);
        List<Slice> slices = [.. Price([.. survey.Where(chosen.Contains).Select(slice => slice.Interval)], curves, context.Precise, job.Part(0.3, 0.5))];
        if (continuous)
        {
            HashSet<double> beforeBreaks = [.. Gap.Between(survey).Where(gap => !chosen.Contains(gap.Right)).Select(gap => gap.Left.Interval)];
            Standing best = new Standing(context.Search, context.HighestStrain).Add(context.RunToFailureAsRival).Add(slices);
            BranchAndBound(slices, curves, beforeBreaks, best, new Precision(context.Precise, context.Tie, context.HighestStrain), job.Part(0.5, 1));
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
        Slice vertex = Price([best.Slice.Interval * Math.Exp(shift)], [best.Limits], context.Precise, job)[0];
        return vertex.PriceOf(best.Limits) is { } price && new Standing(context.Search, context.HighestStrain).Add(best.Price).Ties(price, 1e-12)
            ? new Candidate(vertex, best.Limits, price)
            : best;
    }

    /// <summary>The curves and slices that rough prices cannot rule out, with the neighbours that bound them.</summary>
    private (HashSet<Limits> Curves, HashSet<Slice> Slices) Shortlist(List<Slice> survey, Standing rough, HashSet<Limits> contenders, bool continuous)
    {
        const double HighestStrain = 1 + IntervalSurvey.Margin;
        double bar = rough.Objective + (IntervalSurvey.Margin * Math.Abs(rough.Objective));
        (HashSet<Limits> curves, HashSet<Slice> chosen) = ([], []);
        Gap[] gaps = continuous ? [.. Gap.Between(survey)] : [];
        foreach ((int index, Slice slice) in survey.Index())
        {
            foreach (Candidate candidate in continuous ? slice.Candidates().Where(candidate => contenders.Contains(candidate.Limits)) : slice.DistinctCandidates(context.Search))
            {
                bool hopefulHere = rough.ObjectiveOf(candidate.Price) <= bar && (!rough.HasFeasible || context.Search.Strain(candidate.Price) <= HighestStrain);
                bool hopefulBeyond = index < gaps.Length && gaps[index].Hope(candidate.Limits, rough, context.Search, HighestStrain) <= bar;
                if (hopefulHere || hopefulBeyond)
                {
                    curves.Add(candidate.Limits);
                    (int before, int after) = !continuous ? (0, 0) : (1, hopefulBeyond ? 2 : 1);
                    chosen.UnionWith(survey.Take(Math.Max(0, index - before)..(index + after + 1)));
                }
            }
        }

        return (curves, chosen);
    }

    /// <param name="slices">Ascending in T; the new ones are merged in.</param>
    /// <param name="curves">The curves that may hold the best policy.</param>
    /// <param name="beforeBreaks">The intervals after which a stretch of T has been ruled out.</param>
    /// <param name="best">The best of the slices, which this keeps up to date.</param>
    /// <param name="precision">How to price, and when to stop.</param>
    /// <param name="job">Cancellation and progress.</param>
    /// <returns>The curves that still may.</returns>
    private HashSet<Limits> BranchAndBound(List<Slice> slices, HashSet<Limits> curves, HashSet<double> beforeBreaks, Standing best, Precision precision, Job job)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            double tie = precision.Tie * Math.Abs(best.Objective);
            HashSet<Limits> contenders = [];
            List<(double Hope, double Middle)> open = [];
            foreach (Gap gap in Gap.Between(slices).Where(gap => !beforeBreaks.Contains(gap.Left.Interval)))
            {
                job.CancellationToken.ThrowIfCancellationRequested();
                double lowest = double.PositiveInfinity;
                foreach (Limits curve in curves)
                {
                    double hope = gap.Hope(curve, best, context.Search, precision.HighestStrain);
                    lowest = Math.Min(lowest, hope);
                    if (hope <= best.Objective + tie || (gap.Left.PriceOf(curve) is { } here && best.Ties(here, precision.Tie)))
                    {
                        contenders.Add(curve);
                    }
                }

                if (lowest < best.Objective - (tie / 2) && gap.Width > precision.Tie / 10)
                {
                    open.Add((lowest, gap.Middle));
                }
            }

            curves = contenders;
            if (open.Count == 0)
            {
                break;
            }

            open.Sort();
            Slice[] added = Price([.. open.Take(MostGapsPerRound).Select(gap => gap.Middle)], curves, precision.Evaluator, job.Round(round));
            best.Add(added);
            slices.AddRange(added);
            slices.Sort((x, y) => x.Interval.CompareTo(y.Interval));
        }

        return curves;
    }

    private Slice[] Price(double[] intervals, IReadOnlyCollection<Limits> curves, PolicyEvaluator evaluator, Job job)
    {
        LimitRanges ranges = LimitRanges.Spanning(curves);
        return context.Compute(Array.ConvertAll(intervals, interval => context.Plan(interval, divisor, ranges)), evaluator, job);
    }

    /// <summary>An evaluator, the relative gain too small to chase with it, and the highest strain that may be feasible by it.</summary>
    private sealed record Precision(PolicyEvaluator Evaluator, double Tie, double HighestStrain);
}

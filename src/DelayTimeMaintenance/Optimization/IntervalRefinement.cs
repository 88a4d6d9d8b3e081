using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Turns a rough survey into precise prices near the best policy.</summary>
internal sealed class IntervalRefinement(SearchContext context, int divisor)
{
    /// <summary>Adds to the survey where it is too coarse, and returns the precise slices.</summary>
    /// <param name="survey">Ascending in T.</param>
    /// <param name="job">Cancellation and progress.</param>
    public List<Slice> Run(List<Slice> survey, Job job)
    {
        bool continuous = context.Grid.Length == 0;
        Standing rough = new Standing(context.Search, 1 - IntervalSurvey.Margin).Add(context.RunToFailureAsRival).Add(survey);

        // Where the cost is still falling at the highest limits affordable, T is not worth many more such slices.
        Candidate leader = survey.SelectMany(slice => slice.Candidates()).FirstOrDefault(candidate => rough.Ties(candidate.Price, 0));
        if (leader.Slice is { } leading && leading.EndsAt(leader.Limits) && leading.MayHideCheaperThan(rough.CostRate, context.Search))
        {
            return [.. context.PriceCurves([leading.Interval], divisor, [leader.Limits], context.Precise, job)];
        }

        HashSet<Limits> contenders = [];
        if (continuous)
        {
            contenders = [.. survey.SelectMany(slice => slice.DistinctCandidates(context.Search)).Select(candidate => candidate.Limits)];
            contenders = new BranchAndBound(context, divisor, context.Rough, IntervalSurvey.Margin, 1 + IntervalSurvey.Margin).Run(
                survey,
                contenders,
                [],
                rough,
                job.Part(0, 0.3)
            );
        }

        (HashSet<Limits> curves, HashSet<Slice> chosen) = Shortlist(survey, rough, contenders, continuous);
        double[] intervals = [.. survey.Where(chosen.Contains).Select(slice => slice.Interval)];
        List<Slice> slices = [.. context.PriceCurves(intervals, divisor, curves, context.Precise, job.Part(0.3, 0.5))];
        if (continuous)
        {
            HashSet<double> beforeBreaks =
            [
                .. Gap.Between(survey).Where(gap => !chosen.Contains(gap.Right)).Select(gap => gap.Left.Interval),
            ];
            Standing best = new Standing(context.Search, context.HighestStrain).Add(context.RunToFailureAsRival).Add(slices);
            new BranchAndBound(context, divisor, context.Precise, context.Tie, context.HighestStrain).Run(
                slices,
                curves,
                beforeBreaks,
                best,
                job.Part(0.5, 1)
            );
        }

        return slices;
    }

    /// <summary>Moves a smooth minimum's T to the vertex of the parabola through it and its neighbours.</summary>
    /// <remarks>The cost is flat there, so comparing costs fixes only half the digits of T.</remarks>
    public Candidate Polish(Candidate best, IEnumerable<Slice> slices, Job job)
    {
        Slice[] onCurve =
        [
            .. slices.Where(slice => slice.Divisor == divisor && slice.PriceOf(best.Limits) is not null).OrderBy(slice => slice.Interval),
        ];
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
        Slice vertex = context.PriceCurves([best.Slice.Interval * Math.Exp(shift)], divisor, [best.Limits], context.Precise, job)[0];
        return
            vertex.PriceOf(best.Limits) is { } price
            && new Standing(context.Search, context.HighestStrain).Add(best.Price).Ties(price, 1e-12)
            ? new Candidate(vertex, best.Limits, price)
            : best;
    }

    /// <summary>The curves and slices that rough prices cannot rule out, with the neighbours that bound them.</summary>
    private (HashSet<Limits> Curves, HashSet<Slice> Slices) Shortlist(
        List<Slice> survey,
        Standing rough,
        HashSet<Limits> contenders,
        bool continuous
    )
    {
        const double HighestStrain = 1 + IntervalSurvey.Margin;
        double bar = rough.Objective + (IntervalSurvey.Margin * Math.Abs(rough.Objective));
        (HashSet<Limits> curves, HashSet<Slice> chosen) = ([], []);
        Gap[] gaps = continuous ? [.. Gap.Between(survey)] : [];
        foreach ((int index, Slice slice) in survey.Index())
        {
            foreach (
                Candidate candidate in continuous
                    ? slice.Candidates().Where(candidate => contenders.Contains(candidate.Limits))
                    : slice.DistinctCandidates(context.Search)
            )
            {
                bool hopefulHere =
                    rough.ObjectiveOf(candidate.Price) <= bar
                    && (!rough.HasFeasible || context.Search.Strain(candidate.Price) <= HighestStrain);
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
}

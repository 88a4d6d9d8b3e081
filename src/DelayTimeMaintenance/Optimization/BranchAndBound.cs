using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>
/// Halves each gap in T in which some curve (M, N) could still beat the best. All such curves are followed at once, since
/// the cost has a minimum in T for each of them.
/// </summary>
/// <param name="context">The search.</param>
/// <param name="divisor">k.</param>
/// <param name="evaluator">How to price.</param>
/// <param name="tolerance">The relative gain too small to chase with it.</param>
/// <param name="highestStrain">The highest strain that may be feasible by it.</param>
internal sealed class BranchAndBound(SearchContext context, int divisor, PolicyEvaluator evaluator, double tolerance, double highestStrain)
{
    private const int MostRounds = 60;
    private const int MostGapsPerRound = 8;

    /// <param name="slices">Ascending in T; the new ones are merged in.</param>
    /// <param name="curves">The curves that may hold the best policy.</param>
    /// <param name="beforeBreaks">The intervals after which a stretch of T has been ruled out.</param>
    /// <param name="best">The best of the slices, which this keeps up to date.</param>
    /// <param name="job">Cancellation and progress.</param>
    /// <returns>The curves that still may.</returns>
    public HashSet<Limits> Run(List<Slice> slices, HashSet<Limits> curves, HashSet<double> beforeBreaks, Standing best, Job job)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            double tie = tolerance * Math.Abs(best.Objective);
            HashSet<Limits> contenders = [];
            List<(double Hope, double Middle)> open = [];
            foreach (Gap gap in Gap.Between(slices).Where(gap => !beforeBreaks.Contains(gap.Left.Interval)))
            {
                job.CancellationToken.ThrowIfCancellationRequested();
                double lowest = double.PositiveInfinity;
                foreach (Limits curve in curves)
                {
                    double hope = gap.Hope(curve, best, context.Search, highestStrain);
                    lowest = Math.Min(lowest, hope);
                    if (hope <= best.Objective + tie || (gap.Left.PriceOf(curve) is { } here && best.Ties(here, tolerance)))
                    {
                        contenders.Add(curve);
                    }
                }

                if (lowest < best.Objective - (tie / 2) && gap.Width > tolerance / 10)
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
            Slice[] added = context.PriceCurves(
                [.. open.Take(MostGapsPerRound).Select(gap => gap.Middle)],
                divisor,
                curves,
                evaluator,
                job.Round(round)
            );
            best.Add(added);
            slices.AddRange(added);
            slices.Sort((x, y) => x.Interval.CompareTo(y.Interval));
        }

        return curves;
    }
}

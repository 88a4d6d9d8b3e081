using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Prices intervals roughly, from the longest down, until shorter ones have no chance.</summary>
/// <remarks>Every scale comes from the model's own quantiles, so the unit of time does not matter.</remarks>
internal sealed class IntervalSurvey(SearchContext context, int divisor)
{
    /// <summary>Rough prices are trusted to this relative error.</summary>
    public const double Margin = 1e-3;

    /// <summary>A free T goes no lower than this share of the median life.</summary>
    private const double Floor = 1e-7;

    /// <summary>The work that a slice gets at first, unless its ranges bound it.</summary>
    private const double FirstBudget = 6e7;

    /// <summary>The slices cut short that are priced again with more work, at most: first many, then a few.</summary>
    private static readonly int[] Widenings = [16, 5];

    private static readonly PolicySearch Unconstrained = new();

    private readonly RunStages newUnit = context.Model.StagesOfRun(0);
    private readonly Standing best = new Standing(context.Search, 1 - Margin).Add(context.RunToFailureAsRival);

    /// <summary>The slices, ascending in T.</summary>
    public List<Slice> Run(Job job)
    {
        double budget = context.HasBoundedAge ? context.Budget : FirstBudget;
        List<Slice> slices = Descend(budget, job.Part(0, 0.5));
        foreach ((int round, int most) in Widenings.Index())
        {
            budget = round == Widenings.Length - 1 ? context.Budget : 5 * budget;
            int[] hopeful =
            [
                .. slices
                    .Select((slice, index) => (Hope: slice.HopeBeyondBudget(context.Search), Index: index))
                    .Where(x =>
                        x.Hope < best.CostRate + (0.03 * Math.Abs(best.CostRate))
                        && x.Hope < LeastCost(slices[x.Index], context.Search) * (1 - Margin)
                    )
                    .OrderBy(x => (x.Hope, -x.Index))
                    .Take(most)
                    .Select(x => x.Index),
            ];
            Slice[] wider = Price(hopeful.Select(index => slices[index].Interval), budget, job.Part(0.5, 1).Round(round));
            for (int i = 0; i < wider.Length; i++)
            {
                slices[hopeful[i]] = wider[i];
            }

            best.Add(wider);
        }

        return slices;
    }

    /// <summary>An interval so long that hardly a unit reaches the first inspection.</summary>
    public static double LongestUseful(MaintenanceModel model) =>
        Math.Min(model.StagesOfRun(0).DurationAt(20), 1e12 * model.StagesOfRun(0).DurationAt(1));

    private static double LeastCost(Slice slice, PolicySearch search) => new Standing(search, 1).Add([slice]).CostRate;

    private Slice[] Price(IEnumerable<double> intervals, double budget, Job job) =>
        context.Compute(
            [.. intervals.Select(interval => new Slice(context.Model, interval, divisor, context.Ranges, budget))],
            context.Rough,
            job
        );

    private List<Slice> Descend(double budget, Job job)
    {
        List<Slice> slices = [];
        List<double> profile = [];
        IEnumerable<double> intervals = context.Grid.Length > 0 ? context.Grid.Reverse() : SpacedIntervals();
        foreach (
            (int round, double[] batch) in intervals.Chunk(Math.Min(context.Threads ?? int.MaxValue, Environment.ProcessorCount)).Index()
        )
        {
            // Slices beyond the stop are thrown away, so that the result does not depend on the number of threads.
            foreach (Slice slice in Price(batch, budget, job.Round(round)))
            {
                slices.Insert(0, slice);
                profile.Add(Math.Min(LeastCost(slice, Unconstrained), slice.HopeBeyondBudget(Unconstrained)));
                if (
                    best.Add([slice]).HasFeasible
                    && slices.Count > 2
                    && (
                        IsHopeless(slice.Interval, best.CostRate)
                        || HasTurnedUp(slice.Interval, profile, best.CostRate)
                        || IsOutOfReach(slice)
                    )
                )
                {
                    return slices;
                }
            }
        }

        return slices;
    }

    /// <summary>Descending, and closer together the more sharply the unit's life is timed: a sharp life makes the cost ripple in T.</summary>
    private double[] SpacedIntervals()
    {
        double longest = context.Search.InspectionInterval?.Maximum ?? LongestUseful(context.Model);
        double shortest = context.Search.InspectionInterval?.Minimum ?? (Floor * newUnit.DurationAt(0.7));
        double step = 0.2;
        RunStages[] leadingStages =
        [
            newUnit with
            {
                Minor = AgedStage.Instant,
                Severe = AgedStage.Instant,
            },
            newUnit with
            {
                Severe = AgedStage.Instant,
            },
            newUnit,
        ];
        foreach (RunStages stages in leadingStages.Where(stages => stages.DurationAt(0.7) > 0))
        {
            step = Math.Clamp((stages.DurationAt(2.3) - stages.DurationAt(0.1)) / stages.DurationAt(0.7) / 5, 0.02, step);
        }

        double span = Math.Log(longest) - Math.Log(shortest);
        int steps = Math.Max(4, (int)Math.Ceiling(span / step));
        double[] intervals = new double[steps + 1];
        for (int i = 0; i <= steps; i++)
        {
            intervals[i] = i == steps ? shortest : longest * Math.Exp(-span * i / steps);
        }

        return intervals;
    }

    /// <summary>
    /// Whether every single cycle at this interval or a shorter one costs more than the best rate times its length. A cycle
    /// in service for a time t pays for at least t/T − 1 inspections, the cheapest ending and the cheaper spare.
    /// </summary>
    private bool IsHopeless(double interval, double bestRate)
    {
        MaintenanceModel model = context.Model;
        MaintenanceCosts costs = model.Costs;
        int? mostIntervals = context.Ranges.Age.Largest;
        bool inspects = mostIntervals != 1;
        double cheapestEnding = Math.Min(
            Math.Min(costs.Failure, costs.AgeReplacement),
            inspects ? costs.InspectionReplacement : double.PositiveInfinity
        );
        double expedited = costs.ExpeditedSpare;
        double regular =
            inspects && model.MinorDefectStage is not AbsentStage
                ? costs.RegularSpare - (Math.Max(0, bestRate - costs.ShortagePerTime) * model.LeadTime.Mean)
                : expedited;
        double surplus =
            model.AddedEvents.Select(added => added.Cost).Append(cheapestEnding).Min()
            + Math.Min(expedited, regular)
            - (bestRate * interval);
        double perFurtherInterval = costs.Inspection - (bestRate * interval);

        // An extra cost may be a credit of any size.
        return model.ExtraCosts.Count == 0
            && surplus >= 0
            && (perFurtherInterval >= 0 || surplus + ((mostIntervals - 1) * perFurtherInterval) >= 0);
    }

    /// <summary>
    /// Whether the least cost at each T is climbing steadily, well above the best. Once T is short against every stage,
    /// more inspections bring less and less, so it will not come down again. Infeasible policies count in that least cost,
    /// since they may turn feasible at a shorter interval.
    /// </summary>
    private bool HasTurnedUp(double interval, List<double> profile, double bestRate)
    {
        double shortestStage = new[] { newUnit.Normal, newUnit.Minor, newUnit.Severe }
            .Where(stage => !stage.IsInstant)
            .Min(stage => stage.DurationAt(0.7));
        return interval < shortestStage / 2
            && profile is [.., double third, double second, double last]
            && double.IsFinite(last)
            && last > second
            && second > third
            && last > bestRate + (0.15 * Math.Abs(bestRate));
    }

    /// <summary>Whether the budget allows only cycles too short to compete. At shorter intervals they would be shorter still.</summary>
    private bool IsOutOfReach(Slice slice) =>
        !slice.IsComplete
        && slice.Blocks.All(block => block.Age.Values[^1] * slice.Interval < newUnit.DurationAt(0.7))
        && LeastCost(slice, Unconstrained) > best.CostRate + (2 * Math.Abs(best.CostRate));
}

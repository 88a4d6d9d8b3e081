using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Gives the response of each run that a pass meets, playing as few as it can. For one thread.</summary>
/// <remarks>
/// Runs that start in the same state of knowledge differ only in their virtual age. If that is the same, as after perfect repairs,
/// one response serves them all. Where the stages are smooth in it, responses are interpolated. Otherwise each run is played.
/// </remarks>
internal sealed class ResponseSource
{
    /// <summary>A state that has started fewer runs than this may never start another, as under a rule that reads the tick.</summary>
    private const int RunsBeforeSharing = 3;

    /// <summary>A table's state serves only the starts near its own, so it must have had about as many as a polynomial has terms.</summary>
    private const int RunsOfTableBeforeSharing = 8;

    /// <summary>With more ticks than this, even the first of runs that do not age is played so that it serves them all.</summary>
    private const int FewTicks = 64;

    /// <summary>An unlikely cohort drops at most this much at once, and counts for at least this share of its panel.</summary>
    private const double MostDropped = 1e-3;
    private const double LeastShare = 1e-6;

    /// <summary>Tables reach this much beyond where shocks should have ended the run.</summary>
    private const double ExtentMargin = 1.01;

    private readonly CyclePlan plan;
    private readonly KnowledgeGraph graph;
    private readonly TableSource tables;
    private readonly WaitingCohorts? waiting;
    private readonly SmoothRuns? smoothRuns;
    private readonly ForwardPass pass;
    private readonly RunResponse scratch = new();
    private readonly Dictionary<KnowledgeState, (int Runs, RunResponse? Same)> entries = [];
    private readonly Dictionary<KnowledgeState, (double Start, double Probability, RunResponse Response)> withinTick = [];
    private readonly bool isAgeless;
    private readonly double tolerance;

    /// <summary>The tick after which runs change smoothly with their virtual age.</summary>
    private readonly double pastKinks;
    private AgePanel? panel;
    private AgeStretch rough;
    private (RunRequest? Run, RunTables? Tables) last;

    public ResponseSource(
        CyclePlan plan,
        KnowledgeGraph graph,
        TableSource tables,
        WaitingCohorts? waiting = null,
        SmoothRuns? smoothRuns = null
    )
    {
        (this.plan, this.graph, this.tables, this.waiting, this.smoothRuns) = (plan, graph, tables, waiting, smoothRuns);

        // The coarsest level is only compared with the next, and its shares are never read.
        pass = new(
            graph,
            followsSpending: plan.IsDetailed && tables.Approximation is not RefiningEngine.AtOneLevel { Level: 0 },
            plan.MomentsUnder(tables.Approximation)
        );
        MaintenanceModel model = plan.Model;
        bool mayShare = tables.IsQuadrature && model.ExtraCosts.Count == 0;
        isAgeless = mayShare && model.IsAgeless;

        tolerance = mayShare && tables.Approximation is RefiningEngine.AtOneLevel level ? level.Aim : 0;
        pastKinks = Math.Ceiling(model.PastKinksFrom / plan.Grid.Tick);
    }

    /// <summary>What the last run played left at its cut-offs.</summary>
    public List<TailWeight> Tails => pass.Tails;

    /// <summary>The response, valid until the next call.</summary>
    /// <param name="run">The run, with the reach of all the cohorts that start it.</param>
    /// <param name="entry">The state of knowledge that one of them starts in.</param>
    /// <param name="probability">The probability of that one.</param>
    public RunResponse For(RunRequest run, KnowledgeState entry, double probability)
    {
        if (entry.Moment == 0 || isAgeless)
        {
            return Find(run, entry, probability);
        }

        // Such a run may fail again within its first tick, and so start once more.
        if (
            !withinTick.TryGetValue(entry, out (double Start, double Probability, RunResponse Response) known)
            || known.Start != run.Start
            || known.Probability < probability / 4
        )
        {
            withinTick[entry] = known = (run.Start, probability, Find(run, entry, probability).Snapshot());
        }

        return known.Response;
    }

    private RunResponse Find(RunRequest run, KnowledgeState entry, double probability)
    {
        ref (int Runs, RunResponse? Same) known = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, entry, out _);
        known.Runs++;
        if (isAgeless && (known.Runs > 1 || plan.LastTick > FewTicks))
        {
            RunRequest any = run.ReachedBy(1) with { LastStart = int.MaxValue - 1 };
            return known.Runs > 1 ? known.Same ??= Play(any, entry).Snapshot() : Play(any, entry);
        }

        if (
            tolerance > 0
            && !isAgeless
            && run.Start > pastKinks
            && (graph.IsTimeless || known.Runs > (plan.Policy.Rule is TableRule ? RunsOfTableBeforeSharing : RunsBeforeSharing))
        )
        {
            // The errors of all runs add up, and there are about as many as there are ticks.
            double allowed = tolerance / (probability * run.Start);
            if (!(run.Start < panel?.End))
            {
                AgeStretch stretch = AgeStretch.Around(run.LastStart, (int)pastKinks, plan, tolerance);
                bool pays = stretch != rough && stretch.Pays(run.LastStart, plan, -Math.Log10(tolerance / (run.Reach * run.Start)));
                rough = pays && !stretch.AgesSmoothly(plan) ? stretch : rough;
                panel = pays && stretch != rough ? PanelOn(stretch, run) : null;
            }

            if (panel?.Interpolate(entry, run.LastStart, allowed, scratch, tables.Workspace) == true)
            {
                return scratch;
            }
        }

        return Play(run, entry, probability / run.Reach);
    }

    /// <summary>Plays a run for a state that has some share of its reach, whatever has been played before.</summary>
    /// <returns>The response, valid until the next call.</returns>
    public RunResponse Play(RunRequest run, KnowledgeState entry, double share = 1)
    {
        if (smoothRuns?.Find(run, entry) is { } known)
        {
            return known;
        }

        run = entry.Moment > 0 ? run.At(entry.Moment, plan) : run;
        if (last.Tables is null || last.Run != run)
        {
            last = (run, tables.For(plan, run, Workload.FirstTicksInRun));
        }

        // The rule, or shocks, may end a run long before its stages would.
        while (!pass.Play(last.Tables, run, Math.Min(run.Negligible / share, MostDropped), entry, scratch))
        {
            RunExtent extent = last.Tables.Extent;
            double needed = Math.Min(extent.Needed, -Math.Log(run.Negligible) / (plan.Grid.ShockRate * plan.Grid.Tick) * ExtentMargin);
            last.Tables =
                needed <= Workload.MostTicksInRun && extent.Covered < Workload.MostTicksInRun
                    ? tables.For(plan, run, Workload.MostTicksInRun)
                    : throw Workload.Refusal(plan, extent.Covered);
        }

        if (last.Tables is GaussTables { Layout.IsSmooth: true })
        {
            smoothRuns?.Keep(run, entry, scratch);
        }

        return scratch;
    }

    /// <summary>A panel's runs stand for all that are yet to start in it.</summary>
    /// <remarks>An order is never undone, so only cycles without one can start without one.</remarks>
    private AgePanel PanelOn(AgeStretch stretch, RunRequest run)
    {
        double reach = Math.Min(1, run.Reach + waiting!.Total(stretch.End));
        double unordered = Math.Min(1, (waiting.Total(stretch.End, unorderedOnly: true) + waiting.UnorderedTaken) / reach);
        return new(stretch, graph, run.ReachedBy(reach), (point, entry) =>
            Play(entry.Spare == SpareStatus.NotOrdered ? point.ReachedBy(Math.Max(LeastShare, unordered) * reach) : point, entry).Copy()
        );
    }
}

using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Plays a rule over one run's hidden onsets, tick by tick. It knows no distribution: the tables have those. For one thread.</summary>
/// <remarks>
/// There is one set of weights for each thing that the owner can know. A tick moves weight onward. A finding multiplies the three
/// parts by that finding's three probabilities, and the decision sends the product to another set, to a new run or to the ledger.
/// Sets that meet are added.
/// </remarks>
internal sealed class ForwardPass
{
    private const double StepsPerState = 120;
    private const double StepsPerOrder = 60;

    /// <summary>Small parts may be dropped on every tick, but a whole only once, so that may be this many times larger.</summary>
    private const double DroppedOnce = 30;

    /// <summary>The severe defects of many ticks may each be dropped, so each must be this much smaller.</summary>
    private const double DroppedOften = 0.1;

    /// <summary>Beyond this many ticks, what each may drop falls as one over their number, so that a long run loses little more.</summary>
    private const double FewTicks = 100;

    private readonly CyclePlan plan;
    private readonly KnowledgeGraph graph;

    private readonly ResponseWriter writer;
    private readonly FlowRecorder flows;
    private readonly LiveHistories live = new();

    private readonly bool hidesFailures;

    /// <summary>Whether a failure is repaired in the run under way.</summary>
    private bool repairsFailures;

    public ForwardPass(KnowledgeGraph graph, bool followsSpending, FailureMoments? moments)
    {
        (plan, this.graph, writer) = (graph.Plan, graph, new(graph));

        (flows, hidesFailures) = (new(graph, writer, followsSpending, moments), plan.Model.HiddenFailures is not null);
    }

    /// <summary>What the last run left at its cut-offs.</summary>
    public List<TailWeight> Tails { get; } = [];

    /// <summary>Writes the response of a run that starts in a state of knowledge, and drops probabilities that are negligible in it.</summary>
    /// <returns>False if weight outlasted the ticks that the tables cover.</returns>
    public bool Play(RunTables tables, RunRequest run, double negligible, KnowledgeState entry, RunResponse response)
    {
        repairsFailures = plan.Model.RepairsFailureAfter(entry.Known.FailuresRepaired);
        flows.Begin(tables, run, negligible, entry, response, repairsFailures);
        Tails.Clear();
        live.Clear(tables.SevereWidth);
        Histories first = live[live.Add(entry)];

        // Weights are divided by the chance of no shock since the first tick began.
        double weight = run.Idle.Time > 0 ? Math.Exp(plan.Grid.ShockRate * run.Idle.Time) : 1;
        (first.Weights.Normal, first.Alive, first.AliveSpent) = (weight, new(weight, 0, 0), default);
        Visit(0);
        live.Sweep();

        // Stages too long for any tables leave only the hope that the rule, or a shock, ends the run soon.
        int lastTick = tables.Extent.Needed > Workload.MostTicksInRun && plan.Grid.ShockRate == 0 ? tables.Extent.Needed : 0;
        for (int tick = 0; live.Count > 0; tick++)
        {
            if (tick >= tables.Extent.Covered || graph.IsStale)
            {
                writer.End();
                return graph.IsStale;
            }

            for (int i = 0; (tick == run.Cutoffs.Normal || tick == run.Cutoffs.Minor) && i < live.Count; i++)
            {
                TakeOutTail(live[i], tables, tick, tick == run.Cutoffs.Normal ? WearStage.Normal : WearStage.MinorDefect);
            }

            bool isOver = Advance(tables, tick) * writer.Survival <= DroppedOnce * negligible || tick + 1 == run.Horizon;
            for (int i = 0, count = isOver ? 0 : live.Count; i < count; i++)
            {
                if (Thin(live[i], tables, tick, negligible / (writer.Survival * (1 + (tick / FewTicks)))))
                {
                    Visit(i);
                }
            }

            live.Sweep();
            Workload.Require(plan, tables.Workspace.Steps, tick, lastTick);
            if (writer.Size > Workload.MostFlows)
            {
                throw Workload.Refusal(plan, tick);
            }
        }

        writer.End();
        return true;
    }

    private void TakeOutTail(Histories histories, RunTables tables, int tick, WearStage stage)
    {
        double Probability(HiddenWeights weights) =>
            stage == WearStage.Normal ? weights.Normal * tables.Normal(tick - 1)
            : weights.Minor.IsEmpty ? 0
            : tables.AdvanceMinor(weights.Minor, tick - 1, new double[tables.SevereWidth]);
        (Band minor, AgedStage first, double length) = (histories.Weights.Minor, tables.Stages.Normal, tables.Grid.Tick);
        (double, double) Onset(int at)
        {
            // The middle of the tick by probability stands for the mean time of the onset within it.
            (double from, double to) = ((at * length) - first.Delay, ((at + 1) * length) - first.Delay);
            double chance = first.IsInstant ? 1 : first.Probability(from, to);
            double middle = first.IsInstant ? 0 : first.DurationAt(-Math.Log(Math.Max(1e-300, first.Survival(from) - (chance / 2))));
            return (Math.Clamp(middle, at * length, (at + 1) * length), minor[at] * chance);
        }

        if (Probability(histories.Weights) is > 0 and double probability)
        {
            double survival = tables.Grid.NoShockIn(tick);
            (double, double)[] onsets =
                stage == WearStage.Normal ? [(0, 1)] : [.. Enumerable.Range(minor.First, minor.Count).Select(Onset)];
            Tails.Add(
                new(
                    stage,
                    histories.State,
                    probability * survival,
                    histories.SpentByAll + (Probability(histories.SpentBeyond) / probability),
                    onsets
                )
            );
        }

        histories.Scale(stage == WearStage.Normal ? new(0, 1, 1, 1) : new(1, 0, 1, 1));
    }

    /// <summary>Takes all histories to a tick's end.</summary>
    /// <returns>The probability of those that have not worn out.</returns>
    [MethodImpl(Hot.Path)]
    private double Advance(RunTables tables, int tick)
    {
        (double steps, double alive) = (0, 0);
        foreach (Histories histories in live.All)
        {
            steps += StepsPerState + histories.Weights.Size;
            histories.Weights.Advance(tables, tick, hidesFailures, out TickOutcome outcome);
            TickOutcome spent = default;
            if (!histories.SpentBeyond.IsEmpty)
            {
                histories.SpentBeyond.Advance(tables, tick, hidesFailures, out spent);
            }

            if (histories.State.Spare == SpareStatus.Pending)
            {
                steps += histories.Orders.Advance(tables, tick, hidesFailures) + (StepsPerOrder * histories.Orders.Count);
            }

            flows.During(histories, outcome, spent);
            (histories.State, histories.Alive, histories.AliveSpent) = (graph.Later(histories.State), outcome.Alive, spent.Alive);
            alive += outcome.Alive.Sum;
        }

        flows.EndTick(live.All);
        tables.Workspace.Spend(steps);
        return alive;
    }

    /// <summary>Drops what is negligible of some histories.</summary>
    /// <returns>Whether anything is left.</returns>
    [MethodImpl(Hot.Path)]
    private bool Thin(Histories histories, RunTables tables, int tick, double least)
    {
        ByState alive = histories.Alive;
        ByState kept = new(
            alive.Normal > least ? 1 : 0,
            alive.Minor > least ? 1 : 0,
            alive.Severe > least ? 1 : 0,
            alive.Failed > least ? 1 : 0
        );
        if (kept.Sum == 0)
        {
            return false;
        }

        // Histories so unlikely, or with a spare so nearly sure to have come, that waiting cannot matter join those whose spare has.
        if (alive.Sum * histories.State.WaitAtStake <= DroppedOnce * least)
        {
            histories.State = graph.Arrived(histories.State);
        }

        if (histories.Orders.Count > 0)
        {
            Measure? waits = plan.KeepsEveryOrder ? null : plan.Grid.Counts;
            histories.Orders.Drop(tick + 1, waits, waits is null ? least : DroppedOnce * least * plan.Grid.ShortWait);
        }

        if (kept.Running < 3 || (kept.Failed == 0 && alive.Failed != 0))
        {
            histories.Keep(kept);
        }

        if (histories.Weights.Severe.Count > 1)
        {
            histories.DropFailed(tables, tick, DroppedOften * least);
        }

        return true;
    }

    /// <summary>Takes some histories through their state's visit, if it has one.</summary>
    /// <remarks>The last branch gets the weights themselves, and the others copies.</remarks>
    [MethodImpl(Hot.Path)]
    private void Visit(int position)
    {
        Histories histories = live[position];
        KnowledgeState state = histories.State;
        if (state.Branches is null)
        {
            live.Move(position, state);
            return;
        }

        histories.SpentByAll += state.Inspects ? flows.Inspect(state.Method, histories.Alive.Sum) : 0;
        if (state.Inspects && histories.Alive.Failed != 0)
        {
            Restart? mending = repairsFailures ? graph.AfterFinding(state) : null;
            flows.FindFailures(mending, state, histories, 1 - plan.Model.HiddenFailures!.MissChance, histories.SpentByAll);
        }

        Branch[] branches = graph.Branches(state, histories.Alive);
        for (int i = 0; i < branches.Length; i++)
        {
            Branch branch = branches[i];
            double spent = branch is { Next: not null, Orders: false, LeadTimeGain: 0 }
                ? histories.SpentByAll
                : flows.Decide(branch, histories);
            if (branch.Next is not null && i < branches.Length - 1)
            {
                int copy = live.Add(state);
                live[copy].SpentByAll = spent;
                live[copy].Add(histories, branch.Chances, spent);
                RunOn(copy, branch);
            }
            else if (branch.Next is not null)
            {
                histories.Scale(branch.Chances);
                histories.SpentByAll = spent;
                RunOn(position, branch);
            }
        }
    }

    private void RunOn(int position, Branch branch)
    {
        if (branch is { Orders: true, Next.Spare: SpareStatus.Pending })
        {
            live[position].Orders.Add(writer.Tick, live[position].Weights);
        }

        live.Move(position, branch.Next!);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion.Pass;

/// <summary>Plays a rule over one run's hidden onsets, tick by tick. It knows no distribution: the tables have those. For one thread.</summary>
/// <remarks>
/// There is one set of weights for each thing that the owner can know. A tick moves weight onward. A finding multiplies the three
/// parts by that finding's three probabilities, and the decision sends the product to another set, to a new run or to the ledger.
/// Sets that meet are added.
/// </remarks>
internal sealed class ForwardPass(CyclePlan plan, KnowledgeGraph graph, bool followsSpending)
{
    private const double StepsPerState = 120;

    private readonly ByState[] chances = [.. Enum.GetValues<UnitState>().Select(plan.Model.InspectionErrors.Chances)];
    private readonly FlowRecorder flows = new(plan, followsSpending);
    private readonly Stack<Histories> spare = [];
    private readonly List<(KnowledgeState Next, ByState Factors, double Spent)> moves = [];
    private List<Histories> current = [];
    private List<Histories> next = [];

    /// <summary>For each state, one more than its position in <see cref="next"/>; 0 if it is not there.</summary>
    private int[] positions = new int[32];
    private int severeWidth;
    private double negligible;

    /// <summary>What the last run left at its cut-offs.</summary>
    public List<TailWeight> Tails { get; } = [];

    /// <summary>Writes the response of a run that starts in a state of knowledge.</summary>
    /// <returns>False if weight outlasted the ticks that the tables cover.</returns>
    [MethodImpl(Hot.Path)]
    public bool Play(RunTables tables, RunRequest run, KnowledgeState entry, RunResponse response)
    {
        severeWidth = tables.SevereWidth;
        flows.Begin(tables, run, entry, response.Clear());
        Tails.Clear();
        Histories first = Take();
        (first.Weights.Normal, first.SpentByAll, negligible) = (1, 0, run.Negligible);
        Arrive(first, entry, new(1, 0, 0), default);

        // Stages too long for any tables leave only the hope that the rule, or a shock, ends the run soon.
        int lastTick = tables.Extent.Needed > Workload.MostTicksInRun && plan.Grid.ShockRate == 0 ? tables.Extent.Needed : 0;
        for (int tick = 0; TurnOver(); tick++)
        {
            if (tick >= tables.Extent.Covered || graph.IsStale)
            {
                current.ForEach(spare.Push);
                return graph.IsStale;
            }

            double steps = 0;
            foreach (Histories histories in current)
            {
                if (tick == run.Cutoffs.Normal || tick == run.Cutoffs.Minor)
                {
                    TakeOutTail(histories, tables, tick, tick == run.Cutoffs.Normal ? WearStage.Normal : WearStage.MinorDefect);
                }

                steps += StepsPerState + histories.Weights.Size;
                Advance(histories, tables, tick, isLast: tick + 1 == run.Horizon);
            }

            tables.Workspace.Spend(steps);
            Workload.Require(plan, tables.Workspace.Steps, tick, lastTick);
        }

        return true;
    }

    private void TakeOutTail(Histories histories, RunTables tables, int tick, WearStage stage)
    {
        double Probability(HiddenWeights weights) =>
            stage == WearStage.Normal ? weights.Normal * tables.Normal(tick - 1)
            : weights.Minor.IsEmpty ? 0
            : tables.AdvanceMinor(weights.Minor, tick - 1, new double[severeWidth]);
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
            double survival = Math.Exp(-tables.Grid.ShockRate * tick * length);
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

        histories.Scale(stage == WearStage.Normal ? new(0, 1, 1) : new(1, 0, 1));
    }

    [MethodImpl(Hot.Path)]
    private bool TurnOver()
    {
        (current, next) = (next, current);
        next.Clear();
        foreach (Histories histories in current)
        {
            positions[histories.State.Id] = 0;
        }

        return current.Count > 0;
    }

    [MethodImpl(Hot.Path)]
    private void Advance(Histories histories, RunTables tables, int tick, bool isLast)
    {
        TickOutcome outcome = histories.Weights.Advance(tables, tick);
        TickOutcome spent = histories.SpentBeyond.IsEmpty ? default : histories.SpentBeyond.Advance(tables, tick);
        flows.During(tick, histories, outcome, spent);

        KnowledgeState state = graph.Later(histories.State);
        flows.AtAgeLimit(histories, state, outcome.Alive, spent.Alive);
        double least = negligible / flows.Survival;
        ByState kept = new(outcome.Alive.Normal > least ? 1 : 0, outcome.Alive.Minor > least ? 1 : 0, outcome.Alive.Severe > least ? 1 : 0);
        if (isLast || kept.Sum == 0)
        {
            spare.Push(histories);
            return;
        }

        // Histories so unlikely, or with a spare so nearly sure to have come, that waiting cannot matter join those whose spare has.
        state = outcome.Alive.Sum * state.Suspense <= 30 * least ? graph.Arrived(state) : state;
        histories.Scale(kept);
        if (histories.Weights.Severe.Count > 1)
        {
            histories.Weights.DropFailed(tables, tick, 0.1 * least);
            histories.SpentBeyond.Severe.DropBefore(histories.Weights.Severe.First);
        }

        Arrive(histories, state, outcome.Alive * kept, spent.Alive * kept);
    }

    /// <summary>Brings histories to a state, and through its visit if it has one.</summary>
    [MethodImpl(Hot.Path)]
    private void Arrive(Histories histories, KnowledgeState state, ByState alive, ByState spentBeyond)
    {
        if (state.Branches.Length == 0)
        {
            Move(histories, state);
            return;
        }

        bool inspects = state.Branches.Length > 1;
        histories.SpentByAll += inspects ? flows.Inspect(alive.Sum) : 0;
        moves.Clear();
        for (int finding = 0; finding < state.Branches.Length; finding++)
        {
            ByState chance = inspects ? chances[finding] : ByState.Ones;
            foreach (Branch branch in (chance * alive).Sum > 0 ? graph.Branches(state, finding) : [])
            {
                ByState factors = chance * branch.Probability;
                double spent = flows.Decide(branch, histories, factors, alive, (factors * spentBeyond).Sum);
                if (branch.Next is { } target)
                {
                    moves.Add((target, factors, spent));
                }
            }
        }

        Scatter(histories);
    }

    /// <summary>The move that takes the most minor weight gets the weights themselves, and the others copies.</summary>
    [MethodImpl(Hot.Path)]
    private void Scatter(Histories histories)
    {
        ReadOnlySpan<(KnowledgeState Next, ByState Factors, double Spent)> all = CollectionsMarshal.AsSpan(moves);
        if (all.IsEmpty)
        {
            spare.Push(histories);
            return;
        }

        int heir = 0;
        for (int i = 1; i < all.Length; i++)
        {
            heir = all[i].Factors.Minor > all[heir].Factors.Minor ? i : heir;
        }

        for (int i = 0; i < all.Length; i++)
        {
            if (i != heir)
            {
                Histories copy = Take();
                copy.SpentByAll = all[i].Spent;
                copy.Add(histories, all[i].Factors, all[i].Spent);
                Move(copy, all[i].Next);
            }
        }

        histories.Scale(all[heir].Factors);
        histories.SpentByAll = all[heir].Spent;
        Move(histories, all[heir].Next);
    }

    [MethodImpl(Hot.Path)]
    private void Move(Histories histories, KnowledgeState state)
    {
        if (state.Id >= positions.Length)
        {
            Array.Resize(ref positions, 2 * state.Id);
        }

        histories.State = state;
        if (positions[state.Id] == 0)
        {
            next.Add(histories);
            positions[state.Id] = next.Count;
            return;
        }

        Histories there = next[positions[state.Id] - 1];
        (Histories larger, Histories smaller) = histories.Weights.Size > there.Weights.Size ? (histories, there) : (there, histories);
        larger.Add(smaller, ByState.Ones, smaller.SpentByAll);
        next[positions[state.Id] - 1] = larger;
        spare.Push(smaller);
    }

    private Histories Take()
    {
        Histories histories = spare.Count > 0 ? spare.Pop() : new();
        histories.Clear(severeWidth);
        return histories;
    }
}

using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion.Pass;

/// <summary>Writes what the weights of a run do into its response, thinned by shocks and discounted. For one thread.</summary>
/// <remarks>
/// The spare is held for the time that the unit runs after the order, less the lead time, plus the wait. Each of the three is a
/// flow of its own, so the time of the order is needed only while there may be a wait.
/// </remarks>
/// <param name="graph">The pass's states.</param>
/// <param name="followsSpending">Whether each event's share of the cost and of the time is wanted.</param>
internal sealed class FlowRecorder(KnowledgeGraph graph, bool followsSpending)
{
    private readonly CyclePlan plan = graph.Plan;
    private readonly TickGrid grid = graph.Plan.Grid;
    private readonly bool isDetailed = graph.Plan.IsDetailed;
    private readonly bool isDiscounted = graph.Plan.Grid.IsDiscounted;
    private readonly bool chargesForDefects = graph.Plan.Model.Costs.ChargesForDefects;

    /// <summary>The prices by which spending is followed; none if it is not.</summary>
    private readonly MaintenanceCosts prices = followsSpending ? graph.Plan.Model.Costs : new();
    private readonly (ChannelColumns Unordered, ChannelColumns Ordered) layouts = (new(false), new(true));
    private ChannelColumns columns = null!;

    /// <summary>The flows of the tick under way, by column.</summary>
    private double[] row = new double[64];
    private RunTables tables = null!;
    private RunResponse response = null!;
    private ExtraCostIntegrals? extraCosts;
    private RunRequest run = null!;
    private double shortestWait;
    private Moment now;

    public int Tick => now.Tick;

    /// <summary>The chance of no shock in the run so far.</summary>
    public double Survival => now.Survival;

    public void Begin(RunTables tables, RunRequest run, double negligible, KnowledgeState entry, RunResponse response)
    {
        bool orderedBefore = entry.Spare != SpareStatus.NotOrdered;
        columns = orderedBefore ? layouts.Ordered : layouts.Unordered;
        Array.Resize(ref row, Math.Max(row.Length, columns.Width));
        (this.tables, this.run, this.response) = (tables, run, response.Clear(columns));

        // A run is seldom much longer than the one before.
        response.Flows.Reserve(Math.Min(run.Horizon, 8 + now.Tick + (now.Tick / 4)));
        extraCosts = plan.Model.ExtraCosts.Count > 0 ? new(plan, tables, run.Start, orderedBefore) : null;
        (now, shortestWait) = (new(0, 1, 1), 0.1 * negligible * grid.ShortWait);
    }

    /// <summary>Records the time in service and the failures of the tick under way.</summary>
    [MethodImpl(Hot.Path)]
    public void During(Histories histories, in TickOutcome outcome, in TickOutcome spentBeyond)
    {
        (bool ordered, double alive) = (histories.State.Spare != SpareStatus.NotOrdered, outcome.Alive.Sum);
        double running = (alive * grid.Counts.TickAnnuity) + outcome.Severe.FailureTime;
        double annuity = (alive * grid.Money.TickAnnuity) + outcome.Severe.FailureAnnuity;
        double fails = Failures(outcome);
        Note(new(Flow.Running, 0, ordered), running, annuity);
        Note(
            new(Flow.Ends, Endings.Failure, ordered),
            fails,
            outcome.Severe.Fails - (grid.Money.Decay * outcome.Severe.FailureAnnuity) + (grid.ShockRate * annuity)
        );
        if (ordered)
        {
            NoteFailureWaits(histories, outcome.Severe.Fails, alive);
        }

        if (chargesForDefects)
        {
            NoteDefectTimes(histories.Weights, outcome.Severe, annuity);
        }

        if (extraCosts is not null)
        {
            NoteMoney(new(Flow.ExtraCost, Endings.Failure, ordered), extraCosts.OfFailures(histories.Weights, ordered, now.Tick));
        }

        if (followsSpending)
        {
            // The failures have what is left of the tick's time once the survivors have had theirs.
            double survival = grid.Counts.TickDecay;
            double holding = ordered ? prices.HoldingPerTime * now.Discount : 0;
            double wholeTick = Elementary.Annuity(grid.Money.DiscountRate, grid.Tick);
            double time = outcome.Severe.FailureTime + (alive * (grid.Counts.TickAnnuity - (survival * grid.Tick)));
            double held = outcome.Severe.FailureAnnuity + (alive * (grid.Money.TickAnnuity - (survival * wholeTick)));
            NoteDetails(Endings.Failure, ordered, fails, time, Failures(spentBeyond) + (histories.SpentByAll * fails) + (holding * held));
            histories.SpentByAll += holding * wholeTick;
        }
    }

    /// <summary>Moves on to the tick's end, and records how histories would end if that were the age limit.</summary>
    [MethodImpl(Hot.Path)]
    public void EndTick(ReadOnlySpan<Histories> live)
    {
        (int tick, double time) = (now.Tick + 1, (now.Tick + 1) * grid.Tick);
        now = grid.Money.Decay == 0 ? new(tick, 1, 1) : new(tick, Math.Exp(-grid.ShockRate * time), Math.Exp(-grid.Money.DiscountRate * time));
        bool mayBeLimit = plan.ServesLowerAges
            ? run.Start != run.LastStart || (run.LastStart + tick) % plan.TicksPerInterval == 0
            : plan.LastTick != int.MaxValue && tick >= plan.LastTick - run.LastStart;
        foreach (Histories histories in mayBeLimit ? live : [])
        {
            AtAgeLimit(histories);
        }

        MoveRowTo(tick - 1);
    }

    /// <summary>Records the decisions that ended the last histories.</summary>
    public void EndRun()
    {
        if (row.AsSpan().ContainsAnyExcept(0))
        {
            MoveRowTo(now.Tick);
        }
    }

    /// <summary>Records an inspection, and returns what it adds to the money spent.</summary>
    [MethodImpl(Hot.Path)]
    public double Inspect(double probability)
    {
        Note(new(Flow.Inspections), probability, probability);
        return prices.Inspection * now.Discount;
    }

    /// <summary>Records one branch of a decision, and returns what all who take it have then spent.</summary>
    [MethodImpl(Hot.Path)]
    public double Decide(Branch branch, Histories histories, ByState factors)
    {
        ByState alive = histories.Alive;
        (double probability, double spentBeyond) = ((factors * alive).Sum, (factors * histories.AliveSpent).Sum);
        double spent = histories.SpentByAll - (prices.HoldingPerTime * branch.LeadTimeGain * now.Discount);
        double order = 0;
        if (branch.Orders)
        {
            Note(new(branch.Restart is null ? Flow.Orders : Flow.OrdersAtRepair), probability, probability);
            order = (prices.RegularSpare - (prices.HoldingPerTime * grid.Money.Wait(0))) * now.Discount;
        }

        if (branch.Restart is { } restart)
        {
            End(Endings.RepairLimit, branch.Before, histories, factors, spentBeyond + (spent * probability));
            for (UnitState truth = UnitState.Normal; extraCosts is not null && truth <= UnitState.SevereDefect; truth++)
            {
                NoteExtraCosts(Endings.RepairLimit, branch.Before, histories, truth, factors[truth], alive[truth]);
            }

            if (plan.RepairLimit != 1)
            {
                NoteSeries(new(Flow.Restart, restart.Index), probability);
                NoteSeries(new(Flow.RestartSpent, restart.Index), spentBeyond + ((spent + order + (prices.Repair * now.Discount)) * probability));
                NoteCarriedOrders(restart, histories.Orders, factors, branch.Orders ? probability : 0);
            }
        }
        else if (branch.Next is null)
        {
            End(branch.Ending, branch.Before, histories, factors, spentBeyond + ((spent + order) * probability));
            NoteMoney(new(branch.Cost is null ? Flow.AtUsualCost : Flow.OwnCost, branch.Ending), probability * (branch.Cost ?? 1));
        }

        return spent + order;
    }

    /// <summary>Those that wear out before a shock comes, and those that a shock takes.</summary>
    [MethodImpl(Hot.Inline)]
    private double Failures(in TickOutcome outcome) =>
        outcome.Severe.Fails + (grid.ShockRate * outcome.Alive.Sum * grid.Counts.TickAnnuity);

    [MethodImpl(Hot.Inline)]
    private void MoveRowTo(int tick) => RowMath.Drain(row, response.Flows.Rows(tick, tick + 1));

    [MethodImpl(Hot.Path)]
    private void AtAgeLimit(Histories histories)
    {
        (KnowledgeState state, ByState alive) = (histories.State, histories.Alive);
        if (!isDetailed && extraCosts is null)
        {
            End(Endings.AgeLimit, state, histories, ByState.Ones, 0);
            return;
        }

        for (UnitState truth = UnitState.Normal; truth <= UnitState.SevereDefect; truth++)
        {
            int ending = Endings.AgeLimit + (int)truth;
            End(ending, state, histories, ByState.Only(truth), histories.AliveSpent[truth] + (histories.SpentByAll * alive[truth]));
            if (extraCosts is not null)
            {
                NoteExtraCosts(ending, state, histories, truth, 1, alive[truth]);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void End(int ending, KnowledgeState state, Histories histories, ByState factors, double spent)
    {
        double probability = (factors * histories.Alive).Sum;
        if (probability == 0)
        {
            return;
        }

        bool ordered = state.Spare != SpareStatus.NotOrdered;
        Note(new(Flow.Ends, ending, ordered), probability, probability);
        if (state.Spare == SpareStatus.Awaited)
        {
            double weight = probability * state.WaitFactor;
            Note(new(Flow.Wait, ending, Ordered: true), weight * grid.Counts.Wait(state.Lag), weight * grid.Money.Wait(state.Lag));
        }
        else if (state.Spare == SpareStatus.Pending)
        {
            PendingOrders orders = histories.Orders;
            Note(new(Flow.Wait, ending, Ordered: true), (factors * orders.Waits).Sum, (factors * orders.DiscountedWaits).Sum);
        }

        if (followsSpending)
        {
            NoteDetails(ending, ordered, probability, 0, spent);
        }
    }

    [MethodImpl(Hot.Path)]
    private void NoteDetails(int ending, bool ordered, double probability, double timeSinceNow, double spent)
    {
        NoteCount(new(Flow.EndTime, ending, ordered), (probability * now.Tick * grid.Tick) + timeSinceNow);
        NoteCount(new(Flow.Spent, ending, ordered), spent);
    }

    [MethodImpl(Hot.Path)]
    private void NoteCarriedOrders(Restart restart, PendingOrders orders, ByState factors, double orderedNow)
    {
        if (orderedNow != 0 && restart.Entry.Spare == SpareStatus.Carried && plan.LagsKept > 0)
        {
            NoteSeries(new(Flow.RestartByLag, graph.IndexByLag(restart, 0)), orderedNow);
        }

        foreach (PendingOrder order in orders.All)
        {
            NoteSeries(new(Flow.RestartByLag, graph.IndexByLag(restart, now.Tick - order.Tick)), (factors * order.Alive).Sum);
        }
    }

    [MethodImpl(Hot.Path)]
    private void NoteFailureWaits(Histories histories, double fails, double alive)
    {
        KnowledgeState state = histories.State;
        if (state.Spare == SpareStatus.Carried)
        {
            // Waits shorten as the lag grows, so once one is too short to matter the rest are too.
            for (int lag = 0; lag <= run.LastStart && FailureWait(histories.Weights, now.Tick + lag, fails, alive, 1) is { } wait; lag++)
            {
                NoteSeries(new(Flow.CarriedWait, lag), wait.Counted);
                NoteSeries(new(Flow.CarriedWait, lag, Discounted: true), wait.Discounted * now.Discount);
            }

            return;
        }

        (double counted, double discounted) =
            state.Spare == SpareStatus.Awaited ? FailureWait(histories.Weights, state.Lag, fails, alive, state.WaitFactor) ?? default : default;
        foreach (PendingOrder order in histories.Orders.All)
        {
            if (FailureWait(order.Weights, now.Tick - order.Tick, order.Fails, order.Alive.Sum, 1) is { } wait)
            {
                (counted, discounted) = (counted + wait.Counted, discounted + wait.Discounted);
            }
        }

        Note(new(Flow.Wait, Endings.Failure, Ordered: true), counted, discounted);
    }

    /// <summary>A multiple of the wait of some weights' failures in the tick under way, or null if it is too short to matter.</summary>
    [MethodImpl(Hot.Inline)]
    private (double Counted, double Discounted)? FailureWait(HiddenWeights weights, int lag, double fails, double alive, double factor)
    {
        if ((fails + (grid.ShockRate * grid.Tick * (fails + alive))) * factor * grid.Counts.Wait(lag) <= shortestWait)
        {
            return null;
        }

        return (factor * Under(grid.Counts), isDiscounted ? factor * Under(grid.Money) : 0);

        [MethodImpl(Hot.Inline)]
        double Under(Measure measure) => measure.FailureWait(lag, weights.Wait(tables, now.Tick, lag, measure), fails, alive);
    }

    private void NoteDefectTimes(HiddenWeights weights, SevereOutcome outcome, double running)
    {
        int tick = now.Tick;
        double beforeOnsets = weights.Severe.End > tick ? tables.OnsetAnnuity(weights.Severe.Rows(tick, tick + 1), tick) : 0;
        double severe = (outcome.Survives * grid.Money.TickAnnuity) + outcome.FailureAnnuity - beforeOnsets;
        double minor = running - severe - (weights.Normal == 0 ? 0 : weights.Normal * tables.NormalAnnuity(tick));
        NoteMoney(new(Flow.SevereDefectTime), tables.Stages.Severe.IsInstant ? 0 : severe);
        NoteMoney(new(Flow.MinorDefectTime), tables.Stages.Minor.IsInstant ? 0 : minor);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoteExtraCosts(int ending, KnowledgeState state, Histories histories, UnitState truth, double factor, double alive)
    {
        if (factor * alive > 0)
        {
            bool ordered = state.Spare != SpareStatus.NotOrdered;
            NoteMoney(
                new(Flow.ExtraCost, ending, ordered),
                factor * extraCosts!.OfEnding((CycleEnding)ending, histories.Weights, truth, ordered, now.Tick - 1)
            );
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Note(Channel channel, double count, double money)
    {
        NoteCount(channel, count);
        if (isDiscounted)
        {
            NoteMoney(channel, money);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void NoteMoney(Channel channel, double value) => NoteCount(channel with { Discounted = isDiscounted }, value * now.Discount);

    [MethodImpl(Hot.Inline)]
    private void NoteCount(Channel channel, double value)
    {
        if (value != 0)
        {
            int column = columns.Find(channel);
            column = (uint)column < (uint)row.Length ? column : Open(channel);
            row[column] += value * now.Survival;
        }
    }

    [MethodImpl(Hot.Inline)]
    private void NoteSeries(Channel channel, double value)
    {
        if (value != 0)
        {
            response[channel].Add(now.Tick, value * now.Survival);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Open(Channel channel)
    {
        int column = columns[channel];
        Array.Resize(ref row, Math.Max(row.Length, columns.Width));
        return column;
    }

    /// <summary>A tick's start, with the chance of no shock by then and the discount since the run's start.</summary>
    private readonly record struct Moment(int Tick, double Survival, double Discount);
}

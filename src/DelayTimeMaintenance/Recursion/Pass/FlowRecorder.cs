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
/// <param name="plan">The pass.</param>
/// <param name="followsSpending">Whether each event's share of the cost and of the time is wanted.</param>
internal sealed class FlowRecorder(CyclePlan plan, bool followsSpending)
{
    private readonly TickGrid grid = plan.Grid;
    private readonly bool isDetailed = plan.IsDetailed;
    private readonly bool isDiscounted = plan.Grid.IsDiscounted;
    private readonly bool chargesForDefects = plan.Model.Costs.ChargesForDefects;

    /// <summary>The prices by which spending is followed; none if it is not.</summary>
    private readonly MaintenanceCosts prices = followsSpending ? plan.Model.Costs : new();

    /// <summary>Runs that start with the spare ordered use half the channels, so they have columns of their own.</summary>
    private readonly (ChannelColumns Unordered, ChannelColumns Ordered) layouts = (new(), new());
    private ChannelColumns columns = null!;

    /// <summary>The flows of the tick under way, by column.</summary>
    private double[] row = new double[64];
    private RunTables tables = null!;
    private RunResponse response = null!;
    private ExtraCostIntegrals? extraCosts;
    private RunRequest run = null!;
    private double shortestWait;
    private Moment now;

    /// <summary>The chance of no shock in the run so far.</summary>
    public double Survival => now.Survival;

    public void Begin(RunTables tables, RunRequest run, double negligible, KnowledgeState entry, RunResponse response)
    {
        bool orderedBefore = entry.Spare != SpareStatus.NotOrdered;
        columns = orderedBefore ? layouts.Ordered : layouts.Unordered;
        Array.Resize(ref row, Math.Max(row.Length, columns.Width));
        (this.tables, this.run, this.response) = (tables, run, response.Clear(columns));
        extraCosts = plan.Model.ExtraCosts.Count > 0 ? new(plan, tables, run.Start, orderedBefore) : null;
        (now, shortestWait) = (new(0, 1, 1), 0.1 * negligible * Math.Min(grid.Tick, grid.Counts.Wait(0)));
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
        if (histories.State.Spare is SpareStatus.Awaited or SpareStatus.Carried)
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
            End(Endings.RepairLimit, branch.Before, probability, spentBeyond + (spent * probability));
            for (UnitState truth = UnitState.Normal; extraCosts is not null && truth <= UnitState.SevereDefect; truth++)
            {
                NoteExtraCosts(Endings.RepairLimit, branch.Before, histories, truth, factors[truth], alive[truth]);
            }

            NoteRestart(branch, restart, probability, spentBeyond + ((spent + order + (prices.Repair * now.Discount)) * probability));
        }
        else if (branch.Next is null)
        {
            End(branch.Ending, branch.Before, probability, spentBeyond + ((spent + order) * probability));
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
            End(Endings.AgeLimit, state, alive.Sum, 0);
            return;
        }

        for (UnitState truth = UnitState.Normal; truth <= UnitState.SevereDefect; truth++)
        {
            int ending = Endings.AgeLimit + (int)truth;
            End(ending, state, alive[truth], histories.AliveSpent[truth] + (histories.SpentByAll * alive[truth]));
            if (extraCosts is not null)
            {
                NoteExtraCosts(ending, state, histories, truth, 1, alive[truth]);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void End(int ending, KnowledgeState state, double probability, double spent)
    {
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
    private void NoteRestart(Branch branch, Restart restart, double probability, double spent)
    {
        if (plan.RepairLimit != 1)
        {
            NoteSeries(new(Flow.Restart, restart.Index), probability);
            NoteSeries(new(Flow.RestartByLag, branch.RestartByLag?.Index ?? 0), branch.RestartByLag is null ? 0 : probability);
            NoteSeries(new(Flow.RestartSpent, restart.Index), spent);
        }
    }

    [MethodImpl(Hot.Path)]
    private void NoteFailureWaits(Histories histories, double fails, double alive)
    {
        KnowledgeState state = histories.State;
        double mayFail = fails + (grid.ShockRate * grid.Tick * (fails + alive));
        int lags = state.Spare == SpareStatus.Awaited ? 1 : Math.Min(grid.LongestLag - now.Tick, run.LastStart + 1);
        for (int i = 0; i < lags; i++)
        {
            int lag = state.Spare == SpareStatus.Awaited ? state.Lag : now.Tick + i;

            // Waits shorten as the lag grows, so once one is too short to matter the rest are too.
            if (mayFail * state.WaitFactor * grid.Counts.Wait(lag) <= shortestWait)
            {
                return;
            }

            double counted = grid.Counts.FailureWait(lag, histories.Weights.Wait(tables, now.Tick, lag, grid.Counts), fails, alive);
            double discounted = isDiscounted
                ? grid.Money.FailureWait(lag, histories.Weights.Wait(tables, now.Tick, lag, grid.Money), fails, alive)
                : 0;
            if (state.Spare == SpareStatus.Awaited)
            {
                Note(new(Flow.Wait, Endings.Failure, Ordered: true), counted * state.WaitFactor, discounted * state.WaitFactor);
            }
            else
            {
                NoteSeries(new(Flow.CarriedWait, i), counted);
                NoteSeries(new(Flow.CarriedWait, i, Discounted: true), discounted * now.Discount);
            }
        }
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

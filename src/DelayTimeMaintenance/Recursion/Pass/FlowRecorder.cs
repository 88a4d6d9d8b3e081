using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Turns what the weights of a run do into flows. For one thread.</summary>
/// <remarks>
/// The spare is held for the time that the unit runs after the order, less the lead time, plus the wait. Each of the three is a
/// flow of its own, so the time of the order is needed only while there may be a wait.
/// </remarks>
/// <param name="graph">The pass's states.</param>
/// <param name="writer">Takes the flows.</param>
/// <param name="followsSpending">Whether each event's share of the cost and of the time is wanted.</param>
/// <param name="moments">Where in a tick runs start after failures that are repaired as they happen.</param>
internal sealed class FlowRecorder(KnowledgeGraph graph, ResponseWriter writer, bool followsSpending, FailureMoments? moments)
{
    private readonly CyclePlan plan = graph.Plan;
    private readonly TickGrid grid = graph.Plan.Grid;
    private readonly bool isDetailed = graph.Plan.IsDetailed;
    private readonly bool chargesForDefects = graph.Plan.Model.Costs.ChargesForDefects;

    /// <summary>The prices by which spending is followed; none if it is not.</summary>
    private readonly MaintenanceCosts prices = followsSpending ? graph.Plan.Model.Costs : new();
    private readonly bool hidesFailures = graph.Plan.Model.HiddenFailures is not null;
    private readonly WaitRecorder waits = new(graph, writer);
    private readonly RepairedFailureRecorder repaired = new(
        graph,
        writer,
        moments,
        followsSpending ? graph.Plan.Model.FailureRepair?.Cost ?? 0 : 0
    );
    private readonly double wholeTick = Elementary.Annuity(graph.Plan.Model.DiscountRate, graph.Plan.Grid.Tick);
    private RunTables tables = null!;
    private RunRequest run = null!;
    private ExtraCostIntegrals? extraCosts;
    private bool repairsFailures;

    /// <summary>Whether no cycle that has this run can have another after a repair.</summary>
    private bool isLastRun;

    public void Begin(RunTables tables, RunRequest run, double negligible, KnowledgeState entry, RunResponse response, bool repairsFailures)
    {
        // The first run's heavy tail is played from a later state too.
        (this.repairsFailures, isLastRun) = (
            repairsFailures,
            plan.RepairLimit == 1 || (plan is { RepairLimit: 2, RepairsFailures: false } && entry != graph.Start && run.Start > 0)
        );
        (this.tables, this.run, bool orderedBefore) = (tables, run, entry.Spare != SpareStatus.NotOrdered);
        writer.Begin(response, orderedBefore);
        waits.Begin(tables, run, negligible);
        extraCosts = plan.Model.ExtraCosts.Count == 0 || extraCosts?.AreFor(tables, run) == true ? extraCosts : new(plan, tables, run);
        extraCosts?.OrderedBefore = orderedBefore;
    }

    /// <summary>Records the time in service and the failures of the tick under way.</summary>
    public void During(Histories histories, in TickOutcome outcome, in TickOutcome spentBeyond)
    {
        (bool ordered, double alive) = (histories.State.Spare != SpareStatus.NotOrdered, outcome.Alive.Running);
        double running = (alive * grid.Counts.TickAnnuity) + outcome.Severe.FailureTime;
        double annuity = (alive * grid.Money.TickAnnuity) + outcome.Severe.FailureAnnuity;
        double idle = writer.Tick == 0 ? run.Idle.Time : 0;
        double idleAnnuity = idle > 0 ? WhileIdle(grid.Money) : 0;
        if (chargesForDefects)
        {
            NoteDefectTimes(histories.Weights, outcome.Severe, annuity, idleAnnuity);
        }

        double fails = outcome.Failures(grid);
        double failsAsMoney = outcome.Severe.Fails - (grid.Money.Decay * outcome.Severe.FailureAnnuity) + (grid.ShockRate * annuity);
        if (idle > 0)
        {
            // No shock comes before the run has started, and all of that time counts.
            (fails, failsAsMoney) = (fails - (grid.ShockRate * WhileIdle(grid.Counts)), failsAsMoney - (grid.ShockRate * idleAnnuity));
            running += idle - WhileIdle(grid.Counts);
            annuity += Elementary.Annuity(grid.Money.DiscountRate, idle) - idleAnnuity;
        }

        if (extraCosts is not null)
        {
            writer.NoteMoney(new(Flow.ExtraCost, Endings.Failure, ordered), extraCosts.OfFailures(histories.Weights, ordered, writer.Tick));
        }

        // Those whose cycles go on through the whole tick, in this run.
        double lasting = outcome.Alive.Sum * grid.NoShockDuring(writer.Tick);
        double holding = ordered ? prices.HoldingPerTime * writer.Discount : 0;
        if (hidesFailures)
        {
            writer.Note(new(Flow.Running, 0, ordered), running, annuity);
            writer.Note(new(Flow.Unseen, 0, ordered), (lasting * grid.Tick) - running, (lasting * wholeTick) - annuity);
        }
        else if (repairsFailures)
        {
            writer.Note(new(Flow.Running, 0, ordered), lasting * grid.Tick, lasting * wholeTick);
            repaired.OfFailures(tables, histories, (alive, spentBeyond.Alive.Running), (fails, failsAsMoney));
            if (plan.MinimalRepairs is { } minimal)
            {
                writer.Note(new(Flow.FailureRepairs), minimal.Count, minimal.Discounted);
                histories.SpentByAll += followsSpending ? plan.Model.FailureRepair!.Cost * minimal.Discounted : 0;
            }
        }
        else
        {
            writer.Note(new(Flow.Running, 0, ordered), running, annuity);
            writer.Note(new(Flow.Ends, Endings.Failure, ordered), fails, failsAsMoney);
            if (ordered)
            {
                waits.OfFailures(histories, outcome.Severe.Fails, alive);
            }

            if (followsSpending)
            {
                // The failures have what is left of the tick's time once the survivors have had theirs.
                double spent = spentBeyond.Failures(grid) + (histories.SpentByAll * fails) + (holding * (annuity - (lasting * wholeTick)));
                NoteDetails(Endings.Failure, ordered, fails, running - (lasting * grid.Tick), spent);
            }
        }

        histories.SpentByAll += holding * wholeTick;
    }

    /// <summary>Moves on to the tick's end, and records how histories would end if that were the age limit.</summary>
    public void EndTick(ReadOnlySpan<Histories> live)
    {
        writer.Advance();

        // The response may stand for other starts than its own, up to the last.
        bool mayBeLimit =
            run.Start == run.LastStart
                ? plan.MayBeAgeLimit(run.LastStart + writer.Tick)
                : plan.FirstLimitTick != int.MaxValue && writer.Tick >= plan.FirstLimitTick - run.LastStart;
        foreach (Histories histories in mayBeLimit ? live : [])
        {
            AtAgeLimit(histories);
        }

        writer.EndRow();
    }

    /// <summary>Records an inspection, and returns what it adds to the money spent.</summary>
    public double Inspect(int method, double probability)
    {
        writer.Note(new(Flow.Inspections, method), probability, probability);
        return followsSpending ? plan.Model.Method(method).Cost * writer.Discount : 0;
    }

    /// <summary>Records a share of some histories' hidden failures coming to light: they start another run, or else end their cycles.</summary>
    public void FindFailures(Restart? mending, KnowledgeState state, Histories histories, double share, double spentByAll)
    {
        if (mending is null)
        {
            End(
                Endings.FailureAtVisit,
                state,
                histories,
                new(0, 0, 0, share),
                share * (histories.AliveSpent.Failed + (spentByAll * histories.Alive.Failed))
            );
            return;
        }

        repaired.OfFound(mending, histories, share, spentByAll);
    }

    /// <summary>Records one branch of a decision, and returns what all who take it have then spent.</summary>
    public double Decide(Branch branch, Histories histories)
    {
        (ByState alive, ByState factors) = (histories.Alive, branch.Chances);
        double spent = histories.SpentByAll - (prices.HoldingPerTime * branch.LeadTimeGain * writer.Discount);
        double order = branch.Orders ? (prices.RegularSpare - (prices.HoldingPerTime * grid.Money.Wait(0))) * writer.Discount : 0;
        if (branch.Next is null && factors.Failed * alive.Failed != 0)
        {
            // The work finds the failure. An order that came with a repair stands only if the cycle goes on.
            double placed = branch.Orders && (branch.Restart is null || branch.Mending is not null) ? factors.Failed * alive.Failed : 0;
            writer.Note(new(Flow.Orders), placed, placed);
            FindFailures(branch.Mending, branch.Before, histories, factors.Failed, spent + (branch.Mending is null ? 0 : order));
            if (branch.Mending is { } mending)
            {
                waits.OfOrderAtRepair(mending, placed);
            }

            factors = factors.RunningPart;
        }

        (double probability, double spentBeyond) = ((factors * alive).Sum, (factors * histories.AliveSpent).Sum);
        if (branch.Orders)
        {
            writer.Note(new(branch.Restart is null ? Flow.Orders : Flow.OrdersAtRepair), probability, probability);
        }

        if (branch.Restart is { } restart)
        {
            End(Endings.RepairLimit, branch.Before, histories, factors, spentBeyond + (spent * probability));
            for (UnitState truth = UnitState.Normal; extraCosts is not null && truth <= UnitState.SevereDefect; truth++)
            {
                NoteExtraCosts(Endings.RepairLimit, branch.Before, histories, truth, factors[truth], alive[truth]);
            }

            if (!isLastRun)
            {
                double repaired = spent + order + (prices.Repair * writer.Discount);
                writer.NoteSeries(new(Flow.Restart, restart.Index), probability);
                writer.NoteSeries(new(Flow.RestartSpent, restart.Index), spentBeyond + (repaired * probability));
                waits.OfOrderAtRepair(restart, branch.Orders ? probability : 0);
                waits.OfRepair(restart, histories.Orders, factors);
            }
        }
        else if (branch.Next is null)
        {
            End(branch.Ending, branch.Before, histories, factors, spentBeyond + ((spent + order) * probability));
            writer.NoteMoney(new(branch.Cost is null ? Flow.AtUsualCost : Flow.OwnCost, branch.Ending), probability * (branch.Cost ?? 1));
        }

        return spent + order;
    }

    private void AtAgeLimit(Histories histories)
    {
        (KnowledgeState state, ByState alive) = (histories.State, histories.Alive);
        if (alive.Failed != 0)
        {
            double spent = histories.AliveSpent.Failed + (histories.SpentByAll * alive.Failed);
            End(Endings.FailureAtAgeLimit, state, histories, ByState.Ones.FailedPart, spent);
        }

        if (!isDetailed && extraCosts is null)
        {
            End(Endings.AgeLimit, state, histories, ByState.Ones.RunningPart, 0);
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

    private void End(int ending, KnowledgeState state, Histories histories, ByState factors, double spent)
    {
        double probability = (factors * histories.Alive).Sum;
        if (probability == 0)
        {
            return;
        }

        bool ordered = state.Spare != SpareStatus.NotOrdered;
        writer.Note(new(Flow.Ends, ending, ordered), probability, probability);
        waits.OfEnding(ending, state, histories, factors);
        if (followsSpending)
        {
            NoteDetails(ending, ordered, probability, 0, spent);
        }
    }

    private void NoteDetails(int ending, bool ordered, double probability, double timeSinceNow, double spent)
    {
        writer.NoteCount(new(Flow.EndTime, ending, ordered), (probability * writer.Tick * grid.Tick) + timeSinceNow);
        writer.NoteCount(new(Flow.Spent, ending, ordered), spent);
    }

    /// <summary>What the tables count of the time before the run has started, as if shocks had thinned it.</summary>
    private double WhileIdle(Measure measure) =>
        Math.Exp(grid.ShockRate * run.Idle.Time) * Elementary.Annuity(measure.Decay, run.Idle.Time);

    private void NoteDefectTimes(HiddenWeights weights, SevereOutcome outcome, double running, double idle)
    {
        int tick = writer.Tick;
        double beforeOnsets = weights.Severe.End > tick ? tables.OnsetAnnuity(weights.Severe.Rows(tick, tick + 1), tick) : 0;
        double severe = (outcome.Survives * grid.Money.TickAnnuity) + outcome.FailureAnnuity - beforeOnsets;
        double minor = running - severe - (weights.Normal == 0 ? 0 : weights.Normal * tables.NormalAnnuity(tick));
        minor -= run.Idle.Stage == WearStage.MinorDefect ? idle : 0;
        severe -= run.Idle.Stage == WearStage.SevereDefect ? idle : 0;
        writer.NoteMoney(new(Flow.SevereDefectTime), tables.Stages.Severe.IsInstant ? 0 : severe);
        writer.NoteMoney(new(Flow.MinorDefectTime), tables.Stages.Minor.IsInstant ? 0 : minor);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoteExtraCosts(int ending, KnowledgeState state, Histories histories, UnitState truth, double factor, double alive)
    {
        if (factor * alive > 0)
        {
            bool ordered = state.Spare != SpareStatus.NotOrdered;
            writer.NoteMoney(
                new(Flow.ExtraCost, ending, ordered),
                factor * extraCosts!.OfEnding((CycleEnding)ending, histories.Weights, truth, ordered, writer.Tick - 1)
            );
        }
    }
}

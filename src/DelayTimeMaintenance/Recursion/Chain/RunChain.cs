using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Chains runs into cycles, tick by tick from P_0(0, none) = 1, until the age limit or until nothing is left.</summary>
internal sealed class RunChain
{
    private readonly CyclePlan plan;
    private readonly KnowledgeGraph graph;
    private readonly TableSource tables;
    private readonly ICycleLedger ledger;
    private readonly ResponseSource responses;
    private readonly WaitingCohorts waiting;

    private readonly CohortFlows flows;
    private readonly double firstNegligible;

    private long runs;

    public RunChain(CyclePlan plan, KnowledgeGraph graph, TableSource tables, ICycleLedger ledger)
    {
        (this.plan, this.graph, this.tables, this.ledger) = (plan, graph, tables, ledger);
        waiting = new(plan, graph);
        responses = new(plan, graph, tables, waiting);
        (flows, firstNegligible) = (new(plan, ledger), Negligible(plan.Model, tables.Approximation));
    }

    /// <summary>Each cohort loses up to this much, so it shrinks as they multiply: the total then stays bounded.</summary>
    private double Dropped { get; set; }

    /// <summary>A probability too small to matter, even if all of it should go on to fail.</summary>
    /// <remarks>Each level drops less than the one before, so what is dropped shows in their difference.</remarks>
    public static double Negligible(MaintenanceModel model, Approximation approximation)
    {
        MaintenanceCosts costs = model.Costs;
        double cheapestEnd =
            Math.Min(costs.AgeReplacement, costs.InspectionReplacement)
            + Math.Min(costs.RegularSpare, costs.ExpeditedSpare)
            + costs.Inspection;
        double stakes = costs.Failure > 100 * cheapestEnd ? Math.Min(0.01 * costs.Failure / cheapestEnd, 1e6) : 1;
        return (approximation is RefiningEngine.AtOneLevel level ? 4e-3 * level.Engine.Tolerance * Math.Pow(0.1, level.Level) : 1e-12) / stakes;
    }

    /// <summary>Plays every cycle, unless the graph goes stale first.</summary>
    public void Play()
    {
        List<Cohort> cohorts = [new(graph.Start, 0, 1, 0, 0, [])];
        (double firstSteps, double lastTick) = (tables.Workspace.Steps, plan.LastTick);
        DecayForecast forecast = new(firstNegligible);
        Dropped = firstNegligible;
        for (int start = 0; !graph.IsStale;)
        {
            if (cohorts.Count > 0)
            {
                PlayRun(start, CollectionsMarshal.AsSpan(cohorts));
                cohorts.Clear();
            }

            if (waiting.IsEmpty)
            {
                return;
            }

            if (start % 64 == 63)
            {
                lastTick = Math.Min(plan.LastTick, forecast.End(start, waiting.Total()));
                lastTick = Math.Min(lastTick, start + ((waiting.End - start) * (plan.RepairLimit / 2.0 ?? double.PositiveInfinity)));
                Dropped = firstNegligible / Math.Pow(1 + (runs / 200.0), 1.3);
            }

            Workload.Require(plan, tables.Workspace.Steps - firstSteps, start, lastTick);
            tables.Approximation.Job.Reach(Math.Min(1, start / Math.Min(lastTick, start + 1000.0)));

            // A repair at tick 0, or of a failure, starts another run on the same tick.
            start += (start > 0 && !plan.RepairsFailures) || waiting.StartsAfter(start) ? 1 : 0;
            waiting.Take(start, Dropped, cohorts);
        }
    }

    private void PlayRun(int start, ReadOnlySpan<Cohort> cohorts)
    {
        double reach = 0;
        foreach (Cohort cohort in cohorts)
        {
            ledger.RunStarts(start, cohort);
            reach += Math.Abs(cohort.Probability);
        }

        runs += cohorts.Length;
        double time = start * plan.Grid.Tick;
        double discount = Math.Exp(-plan.Model.DiscountRate * time);

        // A run drops weight on many ticks, so each drop is held to a hundredth of what is negligible.
        RunRequest run = new(start, plan.Model.StagesOfRun(time), plan.LastTick - start, reach, 0.01 * Dropped / reach, start);
        while (!cohorts.IsEmpty)
        {
            (int count, double probability) = (0, 0);
            for (; count < cohorts.Length && cohorts[count].Entry == cohorts[0].Entry; count++)
            {
                probability += Math.Abs(cohorts[count].Probability);
            }

            Send(start, cohorts[..count], responses.For(run, graph.EntryAt(cohorts[0].Entry, start), probability), discount);
            cohorts = cohorts[count..];
        }
    }

    /// <summary>Passes on what the cohorts of one state do. To one policy's ledger, all that are not on their last run are alike.</summary>
    private void Send(int start, ReadOnlySpan<Cohort> cohorts, RunResponse response, double discount)
    {
        Cohort? alike = null;
        foreach (Cohort cohort in cohorts)
        {
            bool isLast = cohort.Repairs + 1 == plan.RepairLimit;
            tables.Workspace.Spend(isLast && !plan.RepairsFailures ? 0 : waiting.Add(start, cohort, response, discount));
            if (plan.IsDetailed && !isLast)
            {
                alike = alike is { } others ? others + cohort : cohort;
            }
            else
            {
                tables.Workspace.Spend(flows.Post(start, cohort, response, 1, discount));
            }
        }

        if (alike is { } all)
        {
            tables.Workspace.Spend(flows.Post(start, all, response, 1, discount));
        }
    }
}

using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Chains runs into cycles, tick by tick from P_0(0, none) = 1, until the age limit or until nothing is left.</summary>
internal sealed class RunChain
{
    /// <summary>What one cohort may lose, as a share of a level's aim; and under sampling, which has no aim.</summary>
    private const double ShareOfTolerance = 4e-3;
    private const double NegligibleToSampling = 1e-12;

    /// <summary>That allows for a failure that costs this many times the cheapest cycle. A dearer one lowers it, by at most the second factor.</summary>
    private const double UsualStakes = 100;
    private const double HighestStakes = 1e6;

    /// <summary>A run drops weight on many ticks, so each drop is held to this share of what is negligible.</summary>
    private const double ShareOfEachDrop = 0.03;

    /// <summary>Beyond this many cohorts, what each may lose falls by a power above 1, so that the total stays bounded.</summary>
    private const double FewCohorts = 200;
    private const double FallOfLoss = 1.3;

    /// <summary>The ticks between forecasts of the chain's end.</summary>
    private const int ForecastEvery = 64;

    /// <summary>Progress is reported as if the end were at most this many ticks away.</summary>
    private const double ProgressHorizon = 1000;

    private readonly CyclePlan plan;
    private readonly KnowledgeGraph graph;
    private readonly TableSource tables;
    private readonly ICycleLedger ledger;
    private readonly ResponseSource responses;
    private readonly WaitingCohorts waiting;

    private readonly CohortFlows flows;
    private readonly double firstNegligible;

    private long runs;

    public RunChain(CyclePlan plan, KnowledgeGraph graph, TableSource tables, ICycleLedger ledger, SmoothRuns? smoothRuns)
    {
        (this.plan, this.graph, this.tables, this.ledger) = (plan, graph, tables, ledger);
        waiting = new(plan, graph);
        responses = new(plan, graph, tables, waiting, smoothRuns);
        (flows, firstNegligible) = (new(plan, ledger), Negligible(plan, tables.Approximation));
    }

    /// <summary>What each cohort may lose by now.</summary>
    private double Dropped { get; set; }

    /// <summary>A probability too small to matter, even if all of it should go on to fail.</summary>
    /// <remarks>Each level drops less than the one before, so what is dropped shows in their difference.</remarks>
    public static double Negligible(CyclePlan plan, Approximation approximation)
    {
        MaintenanceCosts costs = plan.Model.Costs;
        double cheapestEnd =
            Math.Min(costs.AgeReplacement, costs.InspectionReplacement)
            + Math.Min(costs.RegularSpare, costs.ExpeditedSpare)
            + costs.Inspection;
        double stakes = costs.Failure > UsualStakes * cheapestEnd ? Math.Min(costs.Failure / cheapestEnd / UsualStakes, HighestStakes) : 1;
        return (approximation is RefiningEngine.AtOneLevel level ? ShareOfTolerance * level.Aim : NegligibleToSampling)
            / stakes;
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

            if ((start + 1) % ForecastEvery == 0)
            {
                lastTick = Math.Min(plan.LastTick, forecast.End(start, waiting.Total()));
                lastTick = Math.Min(lastTick, start + ((waiting.End - start) * (plan.RepairLimit / 2.0 ?? double.PositiveInfinity)));
                Dropped = firstNegligible / Math.Pow(1 + (runs / FewCohorts), FallOfLoss);
            }

            Workload.Require(plan, tables.Workspace.Steps - firstSteps, start, lastTick);
            tables.Approximation.Job.Reach(Math.Min(1, start / Math.Min(lastTick, start + ProgressHorizon)));

            // A repair at tick 0, or of a failure, starts another run on the same tick.
            start += (start > 0 && !plan.RepairsFailures) || waiting.StartsAfter(start) ? 1 : 0;
            tables.Workspace.Spend(waiting.Take(start, Dropped, cohorts));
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

        RunRequest run = new(start, plan.Model.StagesOfRun(time), plan.LastTick - start, reach, ShareOfEachDrop * Dropped / reach, start);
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

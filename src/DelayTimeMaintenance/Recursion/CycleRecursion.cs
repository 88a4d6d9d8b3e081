using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Chains runs into cycles, tick by tick from P_0(0, none) = 1, until the age limit or until nothing is left.</summary>
internal sealed class CycleRecursion
{
    private readonly CyclePlan plan;
    private readonly CubeRule rule;
    private readonly ICycleObserver observer;
    private readonly RunIntegrator integrator;
    private readonly RunStarts starts;
    private readonly double firstNegligible;
    private long histories;

    private CycleRecursion(CyclePlan plan, CubeRule rule, ICycleObserver observer, RunIntegrator integrator)
    {
        (this.plan, this.rule, this.observer, this.integrator) = (plan, rule, observer, integrator);
        starts = new RunStarts(plan);

        // Each level drops less than the one before, so what is dropped shows in their difference.
        firstNegligible = rule is RefiningEngine.LevelRule level
            ? Negligible(plan.Model, level.Engine) * Math.Pow(0.1, level.Level - 1)
            : Negligible(plan.Model, null);
    }

    /// <summary>Each history loses up to this much, so it shrinks as they multiply: the total then stays bounded.</summary>
    private double Dropped => firstNegligible / Math.Pow(1 + (histories / 200.0), 1.3);

    public static void Play(CyclePlan plan, CubeRule rule, ICycleObserver observer)
    {
        using RunIntegrator integrator = new(plan.Grid, rule, plan.Sampling);
        new CycleRecursion(plan, rule, observer, integrator).Play();
    }

    /// <summary>A probability too small to matter, even if all of it should go on to fail.</summary>
    public static double Negligible(MaintenanceModel model, IntegrationEngine? engine)
    {
        MaintenanceCosts costs = model.Costs;
        double cheapestEnd =
            Math.Min(costs.AgeReplacement, costs.InspectionReplacement)
            + Math.Min(costs.RegularSpare, costs.ExpeditedSpare)
            + costs.Inspection;
        double stakes = costs.Failure > 100 * cheapestEnd ? Math.Min(0.01 * costs.Failure / cheapestEnd, 1e6) : 1;
        return (engine is RefiningEngine refining ? 1e-4 * refining.Tolerance : 1e-12) / stakes;
    }

    private void Play()
    {
        for (int start = 0; start < starts.EndTick; start++)
        {
            Cohort[] unordered = starts.Take(start, spareOrdered: false, Dropped);
            Cohort[] ordered = starts.Take(start, spareOrdered: true, Dropped);
            if (unordered.Length + ordered.Length > 0)
            {
                PlayRun(start, unordered, ordered);
                Workload.RequireNotOverrun(plan, start, integrator.Workspace.Steps);
                rule.Job.Reach((double)start / starts.EndTick);
            }
        }

        if (rule is RefiningEngine.LevelRule level)
        {
            level.IsLastAffordable = integrator.Workspace.Steps > Workload.MostStepsToRefine;
        }
    }

    private void PlayRun(int start, Cohort[] unordered, Cohort[] ordered)
    {
        bool historiesDiffer = plan.Model.AddedEvents.Count > 0;
        double reach = 0;
        foreach (Cohort cohort in (Cohort[])[.. unordered, .. ordered])
        {
            observer.RunStarts(start, cohort, spareOrdered: cohort.OrderTickSum > 0);
            reach += cohort.Probability;
            histories += historiesDiffer ? 10 * (1 + cohort.ByOrder.Length) : 1;
        }

        double negligible = Dropped;
        RunStages stages = plan.Model.StagesOfRun(start * plan.Grid.Tick);
        int length = Workload.RunLength(plan, start, stages, Math.Log(reach / negligible));
        RunIntegrals integrals = integrator.ForRun(stages, start, length, reach);
        Run run = new(plan, start, length, negligible, historiesDiffer ? new RememberedRun(integrals) : integrals, integrator.Workspace);
        foreach (
            Cohort[] alike in historiesDiffer ? unordered.Chunk(1)
            : unordered.Length > 0 ? [unordered]
            : []
        )
        {
            new RunBeforeOrder(run, alike, starts, observer).Play();
        }

        foreach (
            Cohort[] alike in historiesDiffer ? SingleHistories(ordered)
            : ordered.Length > 0 ? [ordered]
            : []
        )
        {
            new RunAfterOrder(run, alike, starts, observer).Play();
        }
    }

    private IEnumerable<Cohort[]> SingleHistories(Cohort[] ordered) =>
        ordered.SelectMany(cohort => cohort.SplitByOrder(plan.Grid.TicksPerInterval, Dropped)).Chunk(1);
}

using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Plays every cycle of a plan into a ledger, under one approximation after another. Safe to share between threads.</summary>
internal sealed class CyclePass(CyclePlan plan)
{
    /// <summary>Levels come one at a time, and can share a graph. Replicates each make their own, so threads cannot change a bit.</summary>
    private KnowledgeGraph? levelsGraph;
    private SmoothRuns? smoothRuns;

    /// <summary>The figures of a plan's ledger as a function of the approximation, which is what an engine runs.</summary>
    public static Func<Approximation, double[]> Figures<TLedger>(CyclePlan plan, Func<TLedger> newLedger, Func<TLedger, double[]> read)
        where TLedger : ICycleLedger
    {
        CyclePass pass = new(plan);
        double[] Under(CyclePass each, Approximation approximation) => read(each.Play(approximation, newLedger));
        double[][]? correction = null;
        return approximation =>
        {
            if (!RepairedFailures.AreIn(plan.Model) || approximation is RefiningEngine.AtOneLevel { Engine: QuadratureEngine })
            {
                return Under(pass, approximation);
            }

            // Other engines start such runs in the middle of a tick, and quadrature takes the step from there to the truth.
            lock (pass)
            {
                correction ??= Array.ConvertAll([1, RepairedFailures.CorrectingMoments], count =>
                    Under(new(plan with { Moments = count }), new QuadratureEngine().AtLevel(1, approximation.Job.Silent))
                );
            }

            double[][] parts = Estimate.Padded([Under(pass, approximation), .. correction]);
            return [.. parts[0].Select((figure, i) => figure - parts[1][i] + parts[2][i])];
        };
    }

    public TLedger Play<TLedger>(Approximation approximation, Func<TLedger> newLedger)
        where TLedger : ICycleLedger
    {
        using TableSource tables = new(approximation);
        try
        {
            return Play(tables, newLedger);
        }
        catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit && approximation is RefiningEngine.AtOneLevel level)
        {
            level.IsUnaffordable = true;
            throw;
        }
    }

    public TLedger Play<TLedger>(TableSource tables, Func<TLedger> newLedger)
        where TLedger : ICycleLedger
    {
        Workload.RequireStagesWithinReach(plan);
        tables.Workspace.Steps = 0;
        try
        {
            return PlayUntilFresh(tables, newLedger);
        }
        finally
        {
            tables.Approximation.Job.Allowance?.Spend(tables.Workspace.Steps + Workload.StepsToStart);
        }
    }

    /// <summary>Plays again whenever the rule turns out to read a fact that the graph does not keep.</summary>
    private TLedger PlayUntilFresh<TLedger>(TableSource tables, Func<TLedger> newLedger)
        where TLedger : ICycleLedger
    {
        for (KnowledgeGraph graph = levelsGraph ?? new(plan); ; graph = new(plan, graph))
        {
            smoothRuns =
                tables.Approximation is RefiningEngine.AtOneLevel { IsCheckedNext: true }
                && plan.Model.ExtraCosts.Count == 0
                && !RepairedFailures.AreIn(plan.Model)
                    ? new()
                    : smoothRuns;
            TLedger ledger = newLedger();
            if (!GenerationChain.Suits(plan, graph, tables) || !new GenerationChain(plan, graph, tables, ledger).Play())
            {
                new RunChain(plan, graph, tables, ledger, smoothRuns).Play();
            }

            if (!graph.IsStale)
            {
                if (tables.Approximation is RefiningEngine.AtOneLevel level)
                {
                    (levelsGraph, level.IsLastAffordable) = (
                        graph,
                        tables.Workspace.Steps > Math.Min(Workload.MostStepsToRefine, level.Job.StepsLeft / 4)
                    );
                    level.SharedShare = RepairedFailures.AreIn(plan.Model) ? RepairedFailures.SharedShare : 0;
                    level.IsErratic = RepairedFailures.MeetKinks(plan) || ExtraCostIntegrals.MayAgreeByChance(plan, level.Engine);
                    smoothRuns = level.IsCheckedNext ? smoothRuns : null;
                    smoothRuns?.IsOpen = false;
                }

                return ledger;
            }
        }
    }
}

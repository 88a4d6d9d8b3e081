using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Recursion.Chain;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Plays every cycle of a plan into a ledger, under one of an engine's rules after another. Safe to share between threads.</summary>
internal sealed class CyclePass(CyclePlan plan)
{
    /// <summary>Levels come one at a time, and can share a graph. Replicates each make their own, so threads cannot change a bit.</summary>
    private KnowledgeGraph? levelsGraph;

    public TLedger Play<TLedger>(CubeRule rule, Func<TLedger> newLedger)
        where TLedger : ICycleLedger
    {
        using TableSource tables = new(rule);
        try
        {
            return Play(tables, newLedger);
        }
        catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit && rule is RefiningEngine.LevelRule level)
        {
            level.IsUnaffordable = true;
            throw;
        }
    }

    public TLedger Play<TLedger>(TableSource tables, Func<TLedger> newLedger)
        where TLedger : ICycleLedger
    {
        tables.Workspace.Steps = 0;
        for (KnowledgeGraph graph = levelsGraph ?? new(plan); ; graph = new(plan, graph))
        {
            TLedger ledger = newLedger();
            if (!GenerationChain.Suits(plan, graph, tables) || !new GenerationChain(plan, graph, tables, ledger).Play())
            {
                new RunChain(plan, graph, tables, ledger).Play();
            }

            if (!graph.IsStale)
            {
                if (tables.Rule is RefiningEngine.LevelRule level)
                {
                    (levelsGraph, level.IsLastAffordable) = (graph, tables.Workspace.Steps > Workload.MostStepsToRefine);
                }

                return ledger;
            }
        }
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Gives the tables of one run after another, in the way that suits an engine. For one thread.</summary>
/// <param name="approximation">The engine's level or replicate.</param>
/// <param name="isShared">Whether several passes on the same ticks use it, so that tables are worth keeping while there is room.</param>
internal sealed class TableSource(Approximation approximation, bool isShared = false) : IDisposable
{
    /// <summary>The numbers that shared tables may hold before all are forgotten.</summary>
    private const int Room = 1 << 23;

    /// <summary>Beyond this many starts, the errors of the runs add up enough to need more digits.</summary>
    private const double FewRuns = 20;

    /// <summary>A run counts for at most ten to this power of them.</summary>
    private const int MostDigitsOfReach = 4;

    private readonly Dictionary<(RunStages, int), GaussTables> kept = [];

    /// <summary>Those last made are kept even if they are not shared, since runs that do not age have the same.</summary>
    private ((RunStages, int) Key, GaussTables? Tables) last;

    /// <summary>The ticks that the tables kept are for.</summary>
    public TickGrid? Grid { get; private set; }

    public Approximation Approximation => approximation;

    public Workspace Workspace { get; } = new(approximation.Job.CancellationToken) { IsShared = isShared };

    /// <summary>Whether equal stages get equal tables. Sampled runs must be independent.</summary>
    public bool IsQuadrature => approximation is RefiningEngine.AtOneLevel { Engine: QuadratureEngine };

    /// <summary>The tables, valid until the next call.</summary>
    public RunTables For(CyclePlan plan, RunRequest run, int mostTicks)
    {
        if (approximation is not RefiningEngine.AtOneLevel { Engine: QuadratureEngine engine, Level: int level })
        {
            Workspace.Reset();
            RunExtent extent = RunExtent.Of(run.Stages, plan.Grid.Tick, run.Horizon, run.Negligible, mostTicks, run.Cutoffs);
            return new CubeTables(run.Stages, plan.Grid, extent, Workspace, (int)run.Start, approximation, plan.Sampling);
        }

        // The more runs there are, the less error each may add. Rounding the reach up lets runs that are about as likely share tables.
        double logReach = Math.Log10(run.Reach * Math.Max(1, run.Start / FewRuns));
        int reach = Math.Min(MostDigitsOfReach, (int)Math.Ceiling(logReach));
        bool mayKeep = run.Cutoffs == (int.MaxValue, int.MaxValue);
        for (int likelier = reach; mayKeep && likelier <= (isShared ? MostDigitsOfReach : reach) && Grid == plan.Grid; likelier++)
        {
            GaussTables? known =
                isShared ? kept.GetValueOrDefault((run.Stages, likelier))
                : last.Key == (run.Stages, likelier) ? last.Tables
                : null;
            if (known?.Extent.Horizon >= run.Horizon && known.Extent.Covered >= Math.Min(run.Horizon, mostTicks))
            {
                return known;
            }
        }

        if (!isShared || Grid != plan.Grid || Workspace.Taken > Room)
        {
            kept.Clear();
            Workspace.Reset();
        }

        Grid = plan.Grid;
        RunProfile profile = new(run.Stages, Grid.Tick, run.Horizon * Grid.Tick);
        NodeCounts nodes = NodeCounts.For(profile, Grid.Tick, isShared ? reach : logReach, engine, level);
        TableLayout layout = new(
            profile,
            Grid,
            RunExtent.Of(profile.Stages, Grid.Tick, run.Horizon, run.Negligible, mostTicks, run.Cutoffs),
            nodes,
            Workspace
        );
        GaussTables tables = new(layout, keepsCells: plan.Model.ExtraCosts.Count > 0);
        last = ((run.Stages, reach), mayKeep ? tables : null);
        return mayKeep && isShared ? kept[last.Key] = tables : tables;
    }

    public void Dispose() => Workspace.Dispose();
}

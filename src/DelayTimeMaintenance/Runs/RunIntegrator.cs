using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>Gives the integrals of one run after another, in the way that suits an engine's rule. For one thread.</summary>
internal sealed class RunIntegrator(TickGrid grid, CubeRule rule, StageSampling sampling) : IDisposable
{
    private TickRule? lastRule;
    private RunStages lastStages;
    private TickGridRun? lastRun;

    public Workspace Workspace { get; } = new(rule.Job.CancellationToken);

    /// <summary>The integrals, valid until the next call.</summary>
    /// <param name="stages">The run's stages.</param>
    /// <param name="startTick">When it starts.</param>
    /// <param name="ticks">How far it is followed.</param>
    /// <param name="reach">The probability that a cycle has this run.</param>
    public RunIntegrals ForRun(RunStages stages, int startTick, int ticks, double reach)
    {
        if (rule is not RefiningEngine.LevelRule { Engine: QuadratureEngine engine, Level: int level })
        {
            return new CubeRun(stages, grid, startTick, rule, sampling);
        }

        // After a perfect repair, every run is the first one again.
        RunProfile profile = lastRule?.Ticks >= ticks && lastStages == stages ? lastRule.Run : new(stages, grid.Tick, ticks * grid.Tick);

        // The more runs there are, the less error each may add.
        Orders orders = Orders.For(profile, grid.Tick, reach * Math.Max(1, startTick / 20.0), engine, level);
        if (profile != lastRule?.Run || orders.Onsets > lastRule.Orders.Onsets || orders.Severe > lastRule.Orders.Severe)
        {
            Workspace.Reset();
            (lastRule, lastStages) = (new TickRule(profile, grid, ticks, orders, Workspace), stages);
            lastRun = new TickGridRun(lastRule);
        }

        return lastRun!;
    }

    public void Dispose() => Workspace.Dispose();
}

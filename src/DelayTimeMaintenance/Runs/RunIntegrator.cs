using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>Gives the integrals of one run after another, in the way that suits an engine's rule. For one thread.</summary>
internal sealed class RunIntegrator(TickGrid grid, CubeRule rule, StageSampling sampling)
{
    private (RunStages Stages, int Ticks, TickGridRun Integrals)? last;

    public Workspace Workspace { get; } = new(rule.Job.CancellationToken);

    /// <summary>The integrals, valid until the next call.</summary>
    /// <param name="stages">The run's stages.</param>
    /// <param name="startTick">When it starts.</param>
    /// <param name="ticks">How far it is followed.</param>
    public RunIntegrals ForRun(RunStages stages, int startTick, int ticks)
    {
        if (rule is not RefiningEngine.LevelRule { Engine: QuadratureEngine engine, Level: int level })
        {
            return new CubeRun(stages, grid, startTick, rule, sampling);
        }

        // After a perfect repair, every run is the first one again.
        if (last is not { } known || known.Stages != stages || known.Ticks < ticks)
        {
            Workspace.Reset();
            RunProfile profile = new(stages, grid.Tick, ticks * grid.Tick);
            last = known = (stages, ticks, new TickGridRun(new TickRule(profile, grid, ticks, engine.OrderAt(level), Workspace)));
        }

        return known.Integrals;
    }
}

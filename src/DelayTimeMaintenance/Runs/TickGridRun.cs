using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>A run's integrals by Gauss rules that repeat in every tick: the default engine's way.</summary>
/// <remarks>
/// The outermost variable is the severe onset's place in its tick. Given that, what came before (X1 and X2) and what
/// comes after (X3 and the wait for the spare) are independent, so a region's integral is a dot product of two rows.
/// </remarks>
internal sealed class TickGridRun : RunIntegrals
{
    private readonly TickRule ticks;
    private readonly PanelRule severeNodes;
    private readonly Interpolation? interpolation;
    private readonly SevereOnsets onsets;
    private readonly ArraySegment<double> density;
    private readonly SevereStageTable?[] severeStage;

    /// <summary>The onset's density in each tick, whenever the minor defect began. After perfect repairs, every run asks again.</summary>
    private readonly ArraySegment<double> wholeDensities;
    private int wholeDensityCount;
    private MinorTable? minor;
    private WindowQuadrature? windows;

    public TickGridRun(TickRule ticks)
        : base(ticks.Run.Stages, ticks.Tick)
    {
        this.ticks = ticks;
        Mesh mesh = SevereOnsetMesh();
        bool isSmooth = mesh.IsPlainOn(0, Tick);
        severeNodes = LaySevereOnsetNodes(mesh);

        // A polynomial needs twice the nodes to be followed as to be integrated.
        PanelRule densityNodes = severeNodes;
        if (isSmooth && 3 * ticks.Orders.Onsets < severeNodes.Count)
        {
            densityNodes = mesh.Clear().Lay(ticks.Workspace.NewRule(), 0, Tick, Rows.PaddedWidth((2 * ticks.Orders.Onsets) - 1));
            interpolation = new Interpolation(severeNodes, densityNodes, Tick, ticks.Workspace);
        }

        onsets = SevereOnsets.For(ticks, densityNodes);
        density = ticks.Workspace.Take(Rows.PaddedWidth(densityNodes.Count));
        wholeDensities = ticks.Workspace.Take(ticks.Ticks * density.Count);
        severeStage = new SevereStageTable?[ticks.Grid.TicksPerInterval];
    }

    public override double Minor(Region region)
    {
        if (Stages.Minor.IsInstant || Stages.Normal.IsInstant)
        {
            return Stages.Normal.IsInstant && region.OnsetFrom == 0 ? Stages.Minor.Survival((region.End * Tick) - Stages.Minor.Delay) : 0;
        }

        return (minor ??= new MinorTable(ticks)).Probability(region);
    }

    public override SevereOutcome Severe(Region region, int longestLag, Span<double> waits)
    {
        (double survives, double fails, double failureTime) = (0, 0, 0);
        for (int tick = region.SevereFrom; tick < region.End; tick++)
        {
            ReadOnlySpan<double> row = Density(region, tick);
            int ticksBeyond = region.End - 1 - tick;
            SevereStageTable table = severeStage[ticksBeyond] ??= new SevereStageTable(ticks, severeNodes, interpolation, ticksBeyond);
            SevereOutcome outcome = table.Outcome(row);
            survives += outcome.Survives;
            fails += outcome.Fails;
            failureTime += outcome.FailureTime + (outcome.Fails * tick * Tick);
            for (int order = 0; order < waits.Length; order++)
            {
                waits[order] = table.Wait(row, longestLag - (order * ticks.Grid.TicksPerInterval));
            }
        }

        return new(survives, fails, failureTime);
    }

    public override double Expect(Region region, Fate fate, Func<LastRun, double> function) =>
        (windows ??= new WindowQuadrature(ticks.Workspace)).Expect(ticks, region, fate, function);

    private Span<double> Density(Region region, int tick)
    {
        bool isWhole = region.OnsetFrom == 0 && region.OnsetTo > tick && tick <= wholeDensityCount;
        Span<double> row = isWhole ? wholeDensities.AsSpan(tick * density.Count, density.Count) : density;
        if (!isWhole || tick == wholeDensityCount)
        {
            row.Clear();
            onsets.WriteDensity(region, tick, row);
            wholeDensityCount += isWhole ? 1 : 0;
        }

        return row;
    }

    /// <summary>The landmarks of the severe onset's density, in whichever tick they come.</summary>
    private Mesh SevereOnsetMesh()
    {
        RunProfile run = ticks.Run;
        Mesh mesh = ticks.Workspace.Mesh.Clear();
        foreach (Landmark landmark in run.SevereOnsetLandmarks)
        {
            Place(landmark, run.SevereOnsetDelay + landmark.Position);
        }

        // Confining the minor onset to a tick cuts its density off at the tick's ends, which the second stage carries on.
        foreach (Landmark landmark in run.Normal.IsInstant ? [] : run.Minor.Landmarks)
        {
            Place(landmark.Integrated, run.Minor.Delay + landmark.Position);
        }

        return mesh;

        void Place(Landmark landmark, double time)
        {
            if (time < ticks.Duration)
            {
                mesh.PlaceInEveryTick(landmark, time, Tick);
            }
        }
    }

    /// <summary>Adds the landmarks of what follows the onset, and lays the nodes.</summary>
    private PanelRule LaySevereOnsetNodes(Mesh mesh)
    {
        RunProfile run = ticks.Run;
        PanelRule nodes = ticks.Workspace.NewRule();
        if (run.Normal.IsInstant && run.Minor.IsInstant)
        {
            nodes.Add(0, 1);
            return nodes;
        }

        mesh.PlaceInEveryTick(run.Severe, Tick, before: ticks.Grid.TicksPerInterval * Tick, survivalToTickEnd: true);
        double[] bends = ticks.Grid.LeadTimeBends;
        foreach (double bend in bends)
        {
            foreach (Landmark landmark in run.Severe.Landmarks.AsSpan(0, bends.Length > 2 ? 1 : run.Severe.Landmarks.Length))
            {
                mesh.Place(landmark.Integrated.Integrated, Mesh.Fold(bend, Tick) - run.Severe.Delay - landmark.Position, mirrored: true);
            }
        }

        return mesh.Lay(nodes, 0, Tick, ticks.Orders.Severe);
    }
}

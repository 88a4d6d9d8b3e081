using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The integrals over (X1, X2, X3) of one run, tick by tick. They know no rule; a subclass decides how to integrate them.</summary>
/// <remarks>
/// They are asked about weights on the hidden onsets. Minor defects have one weight for each tick in which they began. Severe
/// ones have a row for each such tick: first the subclass's own nodes, then, if cells are kept, the weight that came from each
/// tick of the minor onset, nearest first. For one thread.
/// </remarks>
internal abstract class RunTables
{
    private readonly ArraySegment<double> normal;
    private readonly int normalTicks;
    private readonly bool keepsCells;
    private readonly List<double> normalAnnuities = [];
    private StageProfile? normalProfile;

    protected RunTables(RunStages stages, TickGrid grid, RunExtent extent, Workspace workspace, bool keepsCells)
    {
        (Stages, Grid, Extent, Workspace, this.keepsCells) = (stages, grid, extent, workspace, keepsCells);
        (normal, normalTicks) = (workspace.Take(extent.EndOnset), stages.Normal.IsInstant ? 0 : extent.EndOnset);
        for (int tick = 0; tick < normal.Count; tick++)
        {
            normal[tick] = ((tick + 1) * grid.Tick) - stages.Normal.Delay;
        }

        stages.Normal.ToSurvival(normal);
        workspace.SpendOnGains(normal.Count, stages.Normal);
    }

    public RunStages Stages { get; }

    public TickGrid Grid { get; }

    public RunExtent Extent { get; }

    public Workspace Workspace { get; }

    /// <summary>The length of a row of severe weights.</summary>
    public int SevereWidth => NodeWidth + (keepsCells ? Extent.EndDistance : 0);

    protected int NodeWidth { get; init; }

    /// <summary>The probability that no defect has begun by a tick's end.</summary>
    [MethodImpl(Hot.Small)]
    public double Normal(int tick) => tick < normalTicks ? normal[tick] : 0;

    /// <summary>Carries minor defects through a tick.</summary>
    /// <param name="minor">Their weights, on onsets within the extent's distance of the tick.</param>
    /// <param name="tick">The tick.</param>
    /// <param name="severe">A row of zeros, which receives the weights of those that turn severe.</param>
    /// <returns>The probability of those that are still minor at its end.</returns>
    [MethodImpl(Hot.Small)]
    public double AdvanceMinor(Band minor, int tick, Span<double> severe)
    {
        for (int onset = minor.First; keepsCells && onset < minor.End; onset++)
        {
            severe[NodeWidth + tick - onset] = minor[onset];
        }

        return StayMinor(minor, tick, severe[..NodeWidth]);
    }

    /// <summary>What the severe defects of one row do over a tick.</summary>
    public abstract SevereOutcome Severe(ReadOnlySpan<double> row, int onsetTick, int tick);

    /// <summary>The integral over their failures of the wait that a measure tabulates, for an order some ticks before the tick's start.</summary>
    public abstract double Wait(ReadOnlySpan<double> row, int onsetTick, int tick, int lag, Measure measure);

    /// <summary>Adds to a padded row each moment's share of their failures.</summary>
    public abstract void ShareFailures(ReadOnlySpan<double> row, int onsetTick, int tick, FailureMoments moments, Span<double> shares);

    /// <summary>The integral over the severe onsets of a tick's own row of the time before them, weighed as money.</summary>
    public abstract double OnsetAnnuity(ReadOnlySpan<double> row, int tick);

    /// <summary>The expected time for which the unit is normal during a tick, weighed as money.</summary>
    public double NormalAnnuity(int tick)
    {
        while (normalAnnuities.Count <= Math.Min(tick, normal.Count))
        {
            normalAnnuities.Add(normalAnnuities.Count < normalTicks ? IntegrateNormal(normalAnnuities.Count) : 0);
        }

        return normalAnnuities[Math.Min(tick, normal.Count)];
    }

    /// <summary>The integral of a function of the run over the histories in some windows that end in a state.</summary>
    /// <param name="windows">The windows.</param>
    /// <param name="state">The state. A failure is weighed as money, as of the start of its window.</param>
    /// <param name="function">The function.</param>
    /// <param name="fineness">The share of the run's digits that is needed.</param>
    public abstract double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function, double fineness);

    /// <summary>The same over those that a shock ends, in some state, during the window for failures. They are weighed as failures are.</summary>
    public abstract double ExpectAtShocks(OnsetWindows windows, UnitState state, Func<LastRun, double> function, double fineness);

    /// <summary>The weights in a row by the distance in ticks between the two onsets, if cells are kept.</summary>
    public ReadOnlySpan<double> Cells(ReadOnlySpan<double> row) => row[NodeWidth..];

    /// <summary>The histories with the onsets in two ticks, looked at by the end of a third.</summary>
    public OnsetWindows Cell(int minorTick, int severeTick, int tick) =>
        new(
            minorTick * Grid.Tick,
            (minorTick + 1) * Grid.Tick,
            severeTick * Grid.Tick,
            (severeTick + 1) * Grid.Tick,
            (tick + 1) * Grid.Tick,
            tick * Grid.Tick
        );

    protected abstract double StayMinor(Band minor, int tick, Span<double> severeNodes);

    private double IntegrateNormal(int tick)
    {
        normalProfile ??= new StageProfile(Stages.Normal, Stages, Grid.Tick, Extent.Horizon * Grid.Tick);
        double start = (tick * Grid.Tick) - normalProfile.Delay;
        Mesh mesh = Workspace.Mesh.Clear().Place(normalProfile.Breakpoints);
        Array.ForEach(Grid.Bends, bend => mesh.Cut(start + bend));

        // Far from its origin, a smooth stage that loses little in one tick is integrated to full precision by a few nodes.
        bool isGentle =
            Stages.Normal.IsSmooth
            && Stages.Normal.Age + start > 50 * Grid.Tick
            && Grid.Money.Decay * Grid.Tick < 0.25
            && Normal(tick) > 0.8 * (tick == 0 ? 1 : Normal(tick - 1));
        PanelNodes quadrature = mesh.Lay(Workspace.ScratchNodes, start, Math.Min(start + Grid.Tick, normalProfile.End), isGentle ? 6 : 20);
        Span<double> gains = quadrature.Count <= Lanes.Chunk ? stackalloc double[quadrature.Count] : new double[quadrature.Count];
        quadrature.DistancesFrom(0, gains);
        Stages.Normal.ToGain(gains);
        for (int node = 0; Grid.Money.Decay > 0 && node < gains.Length; node++)
        {
            gains[node] += Grid.Money.Decay * quadrature.DistanceFrom(start, node);
        }

        Elementary.ToSurvival(gains);
        Workspace.SpendOnGains(gains.Length, Stages.Normal);
        return RowMath.Dot(quadrature.Weights, gains);
    }
}

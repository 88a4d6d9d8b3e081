using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>A run's integrals by Gauss rules that repeat in every tick: the default engine's way.</summary>
/// <remarks>
/// The outermost variable is the severe onset's place in its tick. Given that, what came before (X1 and X2) and what
/// comes after (X3 and the wait for the spare) are independent, so each integral is a dot product of two rows.
/// </remarks>
internal sealed class GaussTables : RunTables
{
    private readonly SevereNodes nodes;
    private readonly OnsetCells cells;
    private readonly DistantOnsets? distant;
    private readonly List<SevereStageTable> severeStage = [];
    private ArraySegment<double> onsetAnnuities;
    private WindowQuadrature? windows;

    public GaussTables(TableLayout layout, bool keepsCells)
        : base(layout.Run.Stages, layout.Grid, layout.Extent, layout.Workspace, keepsCells)
    {
        Layout = layout;
        nodes = new SevereNodes(layout);
        NodeWidth = nodes.Width;
        distant = DistantOnsets.Of(layout, nodes.ForDensity);
        TableLayout near = distant is null ? layout : layout with { Extent = Extent with { EndDistance = distant.Nearest } };
        cells = new(near, SevereOnsets.For(near, nodes), layout.Run.Minor.IsInstant ? null : new(near), nodes.Width);
    }

    public TableLayout Layout { get; }

    [MethodImpl(Hot.Path)]
    public override SevereOutcome Severe(ReadOnlySpan<double> row, int onsetTick, int tick) =>
        At(tick - onsetTick).Outcome(row[..NodeWidth]);

    public override double Wait(ReadOnlySpan<double> row, int onsetTick, int tick, int lag, Measure measure) =>
        At(tick - onsetTick).Wait(row[..NodeWidth], lag, measure);

    public override void ShareFailures(ReadOnlySpan<double> row, int onsetTick, int tick, FailureMoments moments, Span<double> shares) =>
        At(tick - onsetTick).ShareFailures(row[..NodeWidth], moments, shares);

    public override double OnsetAnnuity(ReadOnlySpan<double> row, int tick)
    {
        if (onsetAnnuities.Count == 0)
        {
            Span<double> times = Workspace.Take(nodes.Quadrature.Count);
            nodes.Quadrature.DistancesFrom(0, times);
            Elementary.ToAnnuity(Grid.Money.Decay, times);
            nodes.Store(times, onsetAnnuities = Workspace.Take(nodes.Width));
        }

        return RowMath.Dot(onsetAnnuities, row);
    }

    public override double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function, double fineness) =>
        (this.windows ??= new WindowQuadrature(Layout)).Expect(windows, state, function, fineness);

    public override double ExpectAtShocks(OnsetWindows windows, UnitState state, Func<LastRun, double> function, double fineness) =>
        (this.windows ??= new WindowQuadrature(Layout)).ExpectAtShocks(windows, state, function, fineness);

    [MethodImpl(Hot.Path)]
    protected override double StayMinor(Band minor, int tick, Span<double> severeNodes) =>
        cells.StayMinor(minor, tick, severeNodes)
        + (tick - minor.First >= distant?.Nearest ? distant.StayMinor(minor, tick, severeNodes) : 0);

    [MethodImpl(Hot.Inline)]
    private SevereStageTable At(int distance) => distance < severeStage.Count ? severeStage[distance] : TabulateTo(distance);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SevereStageTable TabulateTo(int distance)
    {
        while (severeStage.Count <= distance)
        {
            severeStage.Add(new SevereStageTable(Layout, nodes, severeStage.Count));
        }

        return severeStage[distance];
    }
}

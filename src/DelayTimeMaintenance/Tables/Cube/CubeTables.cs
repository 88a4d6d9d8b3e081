using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>A run's integrals, each mapped to the unit cube and handed to an engine: the paper's Section 4.</summary>
/// <remarks>
/// A cell is a tick for each onset, and the tick looked at. Those looked at in the severe onset's own tick share an integral. Its points depend on those ticks alone, not
/// on T, M, N or the rule, so all policies share their random numbers. Different runs get independent points, so the products in
/// the recursion are unbiased.
/// </remarks>
internal sealed class CubeTables(
    RunStages stages,
    TickGrid grid,
    RunExtent extent,
    Workspace workspace,
    int startTick,
    Approximation approximation,
    StageSampling sampling
) : RunTables(stages, grid, extent, workspace, keepsCells: true)
{
    /// <summary>Bounds the memory; what is forgotten is computed again, from the same points.</summary>
    private const int MostKept = 50_000;

    /// <summary>The cells that share one integral, and so one draw of the minor onset.</summary>
    private const int CellsTogether = 12;

    /// <summary>The steps counted for one cell, whatever its size: limits on work do not depend on H.</summary>
    private const double StepsPerCell = 300;

    /// <summary>The outputs that every cell has.</summary>
    private const int Summed = (int)CellIntegrand.Output.Fails + 1;

    private readonly Dictionary<(int Minor, int Severe, int Tick), (CellIntegrand Integrand, double[] Integrals)> known = [];

    public override SevereOutcome Severe(ReadOnlySpan<double> row, int onsetTick, int tick)
    {
        Span<double> sums = Sums(row, onsetTick, tick, stackalloc double[Summed], out _);
        return new(
            sums[(int)CellIntegrand.Output.Survives],
            sums[(int)CellIntegrand.Output.Fails],
            sums[(int)CellIntegrand.Output.FailureTime],
            sums[(int)CellIntegrand.Output.FailureAnnuity]
        );
    }

    public override double Wait(ReadOnlySpan<double> row, int onsetTick, int tick, int lag, Measure measure)
    {
        Sums(row, onsetTick, tick, [], out double wait, (lag, measure));
        return wait;
    }

    /// <remarks>These tables serve one moment, the tick's middle. Quadrature takes the step from there to many.</remarks>
    public override void ShareFailures(ReadOnlySpan<double> row, int onsetTick, int tick, FailureMoments moments, Span<double> shares) =>
        shares[0] += Severe(row, onsetTick, tick).Fails;

    public override double OnsetAnnuity(ReadOnlySpan<double> row, int tick) =>
        Sums(row, tick, tick, stackalloc double[Summed], out _)[(int)CellIntegrand.Output.OnsetAnnuity];

    public override double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function, double fineness)
    {
        double decay = state == EndState.Failed ? Grid.Money.Decay : 0;
        double Weighed(LastRun run) => function(run) * Math.Exp(-decay * (run.EndTime - windows.FailureFrom));
        int TickOf(double time) => (int)Math.Round(time / Grid.Tick);
        (int, int, int) cell = (TickOf(windows.OnsetFrom), TickOf(windows.SevereFrom), TickOf(windows.FailureFrom));
        return Integrate(new FunctionIntegrand(Stages, windows, sampling, state, decay == 0 ? function : Weighed), cell)[0];
    }

    public override double ExpectAtShocks(OnsetWindows windows, UnitState state, Func<LastRun, double> function, double fineness)
    {
        const int Moments = 16;
        PanelNodes moments = new();
        moments.Add(0, windows.End - windows.FailureFrom, [.. Grid.Bends], [Singularity.Before(0, 2)], Moments);
        double sum = 0;
        for (int node = 0; node < moments.Count; node++)
        {
            double end = windows.FailureFrom + moments.DistanceFrom(0, node);
            OnsetWindows then = windows with { OnsetTo = Math.Min(windows.OnsetTo, end), SevereTo = Math.Min(windows.SevereTo, end), End = end };
            double integral =
                state == UnitState.Normal
                    ? Stages.Normal.Survival(end - Stages.Normal.Delay) is > 0 and double survival
                        ? survival * function(new() { NormalDuration = end })
                        : 0
                    : Expect(then, state == UnitState.MinorDefect ? EndState.MinorDefect : EndState.SevereDefect, function, fineness);
            sum += moments.Weights[node] * Grid.ShockRate * Math.Exp(-Grid.Money.Decay * (end - windows.FailureFrom)) * integral;
        }

        return sum;
    }

    protected override double StayMinor(Band minor, int tick, Span<double> severeNodes)
    {
        double sum = 0;
        for (int onset = minor.First; onset < minor.End && !Stages.Minor.IsInstant; onset++)
        {
            sum += minor[onset] == 0 ? 0 : minor[onset] * Integrals(onset, tick, tick, out _)[(int)CellIntegrand.Output.StaysMinor];
        }

        return sum;
    }

    /// <summary>Weighs the first outputs of the cells that a row's weights came from, and their wait at a lag if a measure is given.</summary>
    private Span<double> Sums(
        scoped ReadOnlySpan<double> row,
        int onsetTick,
        int tick,
        Span<double> sums,
        out double wait,
        (int Lag, Measure? Measure) of = default
    )
    {
        wait = 0;
        for (int distance = 0; distance < (Stages.Minor.IsInstant ? 1 : Math.Min(row.Length, onsetTick + 1)); distance++)
        {
            if (row[distance] != 0)
            {
                ReadOnlySpan<double> cell = Integrals(onsetTick - distance, onsetTick, tick, out CellIntegrand integrand);
                wait += of.Measure is null ? 0 : row[distance] * integrand.Wait(cell, of.Lag, of.Measure);
                for (int output = 0; output < sums.Length; output++)
                {
                    sums[output] += row[distance] * cell[output];
                }
            }
        }

        return sums;
    }

    private ReadOnlySpan<double> Integrals(int minor, int severe, int tick, out CellIntegrand integrand)
    {
        int together = tick == severe && !Stages.Minor.IsInstant ? CellsTogether : 1;
        int place = (severe - minor) % together;
        (int Minor, int Severe, int Tick) first = (minor, severe - place, tick - place);
        if (!known.TryGetValue(first, out (CellIntegrand Integrand, double[] Integrals) cells))
        {
            int count = Math.Clamp(Math.Min(Extent.Horizon - first.Tick, Extent.EndDistance - (first.Severe - minor)), place + 1, together);
            int lags = Math.Min(Grid.LongestLag, startTick + first.Tick + count);
            CellIntegrand made = new(Stages, Cell(minor, first.Severe, first.Tick), sampling, Grid, count, lags);
            if (known.Count == MostKept)
            {
                known.Clear();
            }

            known[first] = cells = (made, Integrate(made, first));
            Workspace.Spend(StepsPerCell * (count - 1));
        }

        integrand = cells.Integrand;
        return cells.Integrals.AsSpan(place * integrand.Width, integrand.Width);
    }

    private double[] Integrate(CubeIntegrand integrand, (int Minor, int Severe, int Tick) cell)
    {
        double[] integrals = new double[integrand.Outputs];
        ulong label = Xoshiro256.Mix(Xoshiro256.Mix((ulong)startTick, ((long)cell.Minor << 32) + cell.Severe), cell.Tick);
        approximation.Integrate(integrand, (long)label, integrals);
        Workspace.Spend(StepsPerCell);
        return integrals;
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Tables;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>A run's integrals, each mapped to the unit cube and handed to an engine: the paper's Section 4.</summary>
/// <remarks>
/// There is one integral for each cell: a tick for each onset, and the tick looked at. Its points depend on those ticks alone, not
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
    private const int MostKept = 200_000;

    /// <summary>The steps counted for one integral, whatever its size: limits on work do not depend on H.</summary>
    private const double StepsPerIntegral = 300;

    private readonly Dictionary<(int Minor, int Severe, int Tick), double[]> known = [];

    public override SevereOutcome Severe(ReadOnlySpan<double> row, int onsetTick, int tick) =>
        new(Sum(row, onsetTick, tick, 0), Sum(row, onsetTick, tick, 1), Sum(row, onsetTick, tick, 2), Sum(row, onsetTick, tick, 3));

    public override double Wait(ReadOnlySpan<double> row, int onsetTick, int tick, int lag, Measure measure) =>
        Sum(row, onsetTick, tick, SevereIntegrand.FirstWait + (measure == Grid.Counts ? lag : LagsAt(tick) + lag));

    public override double OnsetAnnuity(ReadOnlySpan<double> row, int tick) => Sum(row, tick, tick, SevereIntegrand.OnsetAnnuity);

    public override double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function)
    {
        int TickOf(double time) => (int)Math.Round(time / Grid.Tick);
        (int, int, int) cell = (TickOf(windows.OnsetFrom), TickOf(windows.SevereFrom), TickOf(windows.FailureFrom));
        return Integrate(new FunctionIntegrand(Stages, windows, sampling, state, function), cell)[0];
    }

    protected override double StayMinor(Band minor, int tick, Span<double> severeNodes)
    {
        double sum = 0;
        for (int onset = minor.First; onset < minor.End && !Stages.Minor.IsInstant; onset++)
        {
            sum += minor[onset] == 0 ? 0 : minor[onset] * Integrals((onset, -1, tick))[0];
        }

        return sum;
    }

    private int LagsAt(int tick) => Math.Min(Grid.LongestLag, startTick + tick + 1);

    private double Sum(ReadOnlySpan<double> row, int onsetTick, int tick, int output)
    {
        double sum = 0;
        for (int distance = 0; distance < (Stages.Minor.IsInstant ? 1 : Math.Min(row.Length, onsetTick + 1)); distance++)
        {
            sum += row[distance] == 0 ? 0 : row[distance] * Integrals((onsetTick - distance, onsetTick, tick))[output];
        }

        return sum;
    }

    /// <summary>A cell's integrals. With no severe onset, there is one: the chance of staying minor.</summary>
    private double[] Integrals((int Minor, int Severe, int Tick) cell)
    {
        if (!known.TryGetValue(cell, out double[]? integrals))
        {
            OnsetWindows windows = Cell(cell.Minor, cell.Severe, cell.Tick);
            integrals = Integrate(
                cell.Severe < 0
                    ? new MinorIntegrand(Stages, windows, sampling)
                    : new SevereIntegrand(Stages, windows, sampling, Grid, LagsAt(cell.Tick)),
                cell
            );
            if (known.Count == MostKept)
            {
                known.Clear();
            }

            known.Add(cell, integrals);
        }

        return integrals;
    }

    private double[] Integrate(CubeIntegrand integrand, (int Minor, int Severe, int Tick) cell)
    {
        double[] integrals = new double[integrand.Outputs];
        ulong label = Xoshiro256.Mix(Xoshiro256.Mix((ulong)startTick, ((long)cell.Minor << 32) + cell.Severe), cell.Tick);
        approximation.Integrate(integrand, (long)label, integrals);
        Workspace.Spend(StepsPerIntegral);
        return integrals;
    }
}

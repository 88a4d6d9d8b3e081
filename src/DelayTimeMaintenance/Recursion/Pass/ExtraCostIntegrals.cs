using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Integrates the model's extra costs over one run's weights, cell by cell. For one thread.</summary>
internal sealed class ExtraCostIntegrals(CyclePlan plan, RunTables tables, RunRequest request, bool orderedBefore)
{
    private const int ShockNodes = 16;

    /// <summary>The work of looking a cell's integral up, and of laying the nodes for a new one.</summary>
    private const double StepsPerCell = 80;
    private const double StepsPerIntegral = 1000;

    private readonly Dictionary<(CycleEnding, bool Ordered, EndState, OnsetWindows), double> known = [];
    private readonly Dictionary<(CycleEnding, bool Ordered), ExtraCost[]> applying = [];
    private readonly (double Time, WearStage Stage) idle = request.Idle;
    private readonly double startTime = (request.Start * tables.Grid.Tick) + request.Idle.Time;

    /// <summary>The costs on the failures during a tick, in money's weight as of its start.</summary>
    public double OfFailures(HiddenWeights weights, bool ordered, int tick)
    {
        if (CostsOn(CycleEnding.Failure, ordered).Length == 0)
        {
            return 0;
        }

        double sum = OverSevere(CycleEnding.Failure, weights, ordered, tick, EndState.Failed, 1);

        // A shock takes a unit in whatever state it is in at that moment.
        PanelNodes moments = new();
        moments.Add(
            tick == 0 ? idle.Time / tables.Grid.Tick : 0,
            tables.Grid.ShockRate > 0 ? 1 : 0,
            [.. tables.Grid.Bends.Select(bend => bend / tables.Grid.Tick)],
            [Singularity.Before(0, 2)],
            ShockNodes
        );
        for (int node = 0; node < moments.Count; node++)
        {
            double share = moments.DistanceFrom(0, node);
            double density = tables.Grid.ShockRate * tables.Grid.Tick * Math.Exp(-tables.Grid.Money.Decay * share * tables.Grid.Tick);
            sum +=
                moments.Weights[node]
                * density
                * Enum.GetValues<UnitState>().Sum(state => Over(CycleEnding.Failure, weights, state, ordered, tick, share));
        }

        return sum;
    }

    /// <summary>The costs on the units in a true state that end at a tick's end.</summary>
    public double OfEnding(CycleEnding ending, HiddenWeights weights, UnitState state, bool ordered, int tick) =>
        CostsOn(ending, ordered).Length == 0 ? 0 : Over(ending, weights, state, ordered, tick, 1);

    private ExtraCost[] CostsOn(CycleEnding ending, bool ordered) =>
        CollectionsMarshal.GetValueRefOrAddDefault(applying, (ending, ordered), out _) ??= Applying(ending, ordered);

    private ExtraCost[] Applying(CycleEnding ending, bool ordered) =>
        [
            .. plan.Model.ExtraCosts.Where(cost =>
                cost.AppliesTo(
                    ending,
                    orderedBefore ? SpareOrder.InEarlierRun
                        : ordered ? SpareOrder.InLastRun
                        : SpareOrder.None
                )
            ),
        ];

    private double Over(CycleEnding ending, HiddenWeights weights, UnitState state, bool ordered, int tick, double share)
    {
        if (state == UnitState.SevereDefect)
        {
            return OverSevere(ending, weights, ordered, tick, EndState.SevereDefect, share);
        }

        if (state == UnitState.Normal)
        {
            double time = (tick + share) * tables.Grid.Tick;
            double probability = weights.Normal * (time == 0 ? 1 : tables.Stages.Normal.Survival(time - tables.Stages.Normal.Delay));
            return probability > 0 ? probability * Amount(CostsOn(ending, ordered), new LastRun { NormalDuration = time }) : 0;
        }

        double sum = 0;
        for (int onset = weights.Minor.First; onset < weights.Minor.End && !tables.Stages.Minor.IsInstant; onset++)
        {
            sum += Weigh(weights.Minor[onset], ending, ordered, EndState.MinorDefect, tables.Cell(onset, tick, tick), share);
        }

        return sum;
    }

    private double OverSevere(CycleEnding ending, HiddenWeights weights, bool ordered, int tick, EndState state, double share)
    {
        double sum = 0;
        for (int onset = weights.Severe.First; onset < weights.Severe.End; onset++)
        {
            ReadOnlySpan<double> cells = tables.Cells(weights.Severe.Rows(onset, onset + 1));
            for (int distance = 0; distance < (tables.Stages.Minor.IsInstant ? 1 : cells.Length); distance++)
            {
                sum += Weigh(cells[distance], ending, ordered, state, tables.Cell(onset - distance, onset, tick), share);
            }
        }

        return sum;
    }

    /// <summary>A weight times the integral over its cell, as it stands some share of the way through the last tick.</summary>
    private double Weigh(double weight, CycleEnding ending, bool ordered, EndState state, OnsetWindows cell, double share)
    {
        if (weight == 0)
        {
            return 0;
        }

        double end = share == 1 ? cell.End : double.Lerp(cell.FailureFrom, cell.End, share);
        cell = cell with { OnsetTo = Math.Min(cell.OnsetTo, end), SevereTo = Math.Min(cell.SevereTo, end), End = end };
        tables.Workspace.Spend(StepsPerCell);
        if (!known.TryGetValue((ending, ordered, state, cell), out double integral))
        {
            integral = known[(ending, ordered, state, cell)] = Integrate(CostsOn(ending, ordered), state, cell);
        }

        return weight * integral;
    }

    private double Integrate(ExtraCost[] costs, EndState state, OnsetWindows cell)
    {
        tables.Workspace.Spend(StepsPerIntegral);
        double decay = state == EndState.Failed ? tables.Grid.Money.Decay : 0;
        return decay == 0
            ? tables.Expect(cell, state, run => Amount(costs, run))
            : tables.Expect(cell, state, run => Amount(costs, run) * Math.Exp(-decay * (run.EndTime - cell.FailureFrom)));
    }

    [MethodImpl(Hot.Inline)]
    private double Amount(ExtraCost[] costs, in LastRun played)
    {
        LastRun run = new()
        {
            StartTime = startTime,
            NormalDuration = Less(played.NormalDuration, WearStage.Normal),
            MinorDefectDuration = Less(played.MinorDefectDuration, WearStage.MinorDefect),
            SevereDefectDuration = Less(played.SevereDefectDuration, WearStage.SevereDefect),
        };
        double sum = 0;
        foreach (ExtraCost cost in costs)
        {
            sum += cost.CheckedAmount(run);
        }

        return sum;
    }

    /// <summary>A stage's duration without the time by which it was put off.</summary>
    [MethodImpl(Hot.Inline)]
    private double Less(double duration, WearStage stage) => double.MaxNative(0, stage == idle.Stage ? duration - idle.Time : duration);
}

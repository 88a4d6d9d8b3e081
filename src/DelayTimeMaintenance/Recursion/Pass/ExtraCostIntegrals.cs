using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Integrates the model's extra costs over one run's weights, cell by cell. For one thread.</summary>
/// <remarks>A cell's integral serves every state of knowledge that the run is played from. An unlikely cell gets fewer nodes, or none.</remarks>
internal sealed class ExtraCostIntegrals(CyclePlan plan, RunTables tables, RunRequest request)
{
    /// <summary>The work of looking a cell's integral up, of bounding a new one's probability beside two values of each stage, and of laying its nodes.</summary>
    private const double StepsPerCell = 30;
    private const double StepsPerBound = 120;
    private const double StepsPerIntegral = 700;

    private readonly Dictionary<(CycleEnding, SpareOrder), Charge> charges = [];
    private readonly (double Time, WearStage Stage) idle = request.Idle;
    private readonly double startTime = (request.Start * tables.Grid.Tick) + request.Idle.Time;

    /// <summary>Whether the run is being played for cycles that ordered the spare before it.</summary>
    public bool OrderedBefore { get; set; }

    /// <summary>Whether two levels may agree to the tolerance although a cost jumps, which leaves errors of about a thousandth.</summary>
    public static bool MayAgreeByChance(CyclePlan plan, RefiningEngine engine) => plan.Model.ExtraCosts.Count > 0 && engine.Tolerance > 1e-7;

    public bool AreFor(RunTables others, RunRequest run) => others == tables && run == request;

    /// <summary>The costs on the failures during a tick, in money's weight as of its start.</summary>
    public double OfFailures(HiddenWeights weights, bool ordered, int tick)
    {
        Charge charge = ChargeOn(CycleEnding.Failure, ordered);
        double sum = Over(charge, weights, new(UnitState.SevereDefect, Cause.Wear, 0, 0, tick));

        // A shock takes a unit in whatever state it is in at that moment.
        for (UnitState state = UnitState.Normal; tables.Grid.ShockRate > 0 && state <= UnitState.SevereDefect; state++)
        {
            sum += Over(charge, weights, new(state, Cause.Shock, 0, 0, tick));
        }

        return sum;
    }

    /// <summary>The costs on the units in a true state that end at a tick's end.</summary>
    public double OfEnding(CycleEnding ending, HiddenWeights weights, UnitState state, bool ordered, int tick) =>
        Over(ChargeOn(ending, ordered), weights, new(state, Cause.Decision, 0, 0, tick));

    private Charge ChargeOn(CycleEnding ending, bool ordered)
    {
        SpareOrder order = OrderedBefore ? SpareOrder.InEarlierRun : ordered ? SpareOrder.InLastRun : SpareOrder.None;
        if (!charges.TryGetValue((ending, order), out Charge? charge))
        {
            ExtraCost[] costs = [.. plan.Model.ExtraCosts.Where(cost => cost.AppliesTo(ending, order))];
            charge = charges.Values.FirstOrDefault(other => other.Costs.SequenceEqual(costs)) ?? new(costs, run => Amount(costs, run), []);
            charges[(ending, order)] = charge;
        }

        return charge;
    }

    /// <summary>Sums over the cells that are like one but for their onsets.</summary>
    private double Over(Charge charge, HiddenWeights weights, Cell cell)
    {
        double sum = 0;
        if (charge.Costs.Length == 0)
        {
            return sum;
        }

        if (cell.State == UnitState.Normal)
        {
            return Weigh(weights.Normal, charge, cell);
        }

        if (cell.State == UnitState.MinorDefect)
        {
            for (int onset = weights.Minor.First; onset < weights.Minor.End && !tables.Stages.Minor.IsInstant; onset++)
            {
                sum += Weigh(weights.Minor[onset], charge, cell with { Onset = onset, SevereOnset = cell.Tick });
            }

            return sum;
        }

        for (int onset = weights.Severe.First; onset < weights.Severe.End; onset++)
        {
            ReadOnlySpan<double> cells = tables.Cells(weights.Severe.Rows(onset, onset + 1));
            for (int distance = 0; distance < (tables.Stages.Minor.IsInstant ? 1 : cells.Length); distance++)
            {
                sum += Weigh(cells[distance], charge, cell with { Onset = onset - distance, SevereOnset = onset });
            }
        }

        return sum;
    }

    private double Weigh(double weight, Charge charge, Cell cell)
    {
        if (weight == 0)
        {
            return 0;
        }

        tables.Workspace.Spend(StepsPerCell);
        ref double integral = ref CollectionsMarshal.GetValueRefOrAddDefault(charge.Integrals, cell, out bool isKnown);
        return weight * (isKnown ? integral : integral = Integrate(charge.Amount, cell));
    }

    private double Integrate(Func<LastRun, double> amount, Cell cell)
    {
        OnsetWindows windows = tables.Cell(cell.Onset, cell.SevereOnset, cell.Tick);
        if (cell is { State: UnitState.Normal, Cause: Cause.Decision })
        {
            double probability = windows.End == 0 ? 1 : tables.Stages.Normal.Survival(windows.End - tables.Stages.Normal.Delay);
            return probability > 0 ? probability * amount(new() { NormalDuration = windows.End }) : 0;
        }

        // Later cells are more, so each may lose less.
        double crowd = (1.0 + cell.Onset) * (1 + cell.SevereOnset - cell.Onset) * (1 + cell.Tick - cell.SevereOnset);
        double share = Math.Min(1, Math.Max(1, crowd) * MostProbability(cell, windows));
        RunStages stages = tables.Stages;
        tables.Workspace.Spend(StepsPerBound + (2 * (stages.Normal.Steps.Gain + stages.Minor.Steps.Gain + stages.Severe.Steps.Gain)));
        if (share <= request.Negligible)
        {
            return 0;
        }

        tables.Workspace.Spend(StepsPerIntegral);
        double fineness = 1 - (Math.Log(share) / Math.Log(request.Negligible));
        if (cell.Cause != Cause.Shock)
        {
            EndState state =
                cell.Cause == Cause.Wear ? EndState.Failed
                : cell.State == UnitState.MinorDefect ? EndState.MinorDefect
                : EndState.SevereDefect;
            return tables.Expect(windows, state, amount, fineness);
        }

        // No shock comes before the run has started.
        double from = Math.Max(windows.FailureFrom, idle.Time);
        return Math.Exp(-tables.Grid.Money.Decay * (from - windows.FailureFrom))
            * tables.ExpectAtShocks(windows with { FailureFrom = from }, cell.State, amount, fineness);
    }

    /// <summary>An upper bound on a cell's probability: each stage's length must fit the windows on either side of it.</summary>
    private double MostProbability(Cell cell, OnsetWindows windows)
    {
        static double Within(AgedStage stage, double least, double most) =>
            stage.IsInstant ? 1 : stage.Probability(least - stage.Delay, most - stage.Delay);
        static double Beyond(AgedStage stage, double least) => stage.IsInstant ? 1 : stage.Survival(least - stage.Delay);
        (RunStages stages, double from) = (tables.Stages, cell.Cause == Cause.Decision ? windows.End : windows.FailureFrom);
        double wear =
            cell.State == UnitState.Normal ? Beyond(stages.Normal, from)
            : cell.State == UnitState.MinorDefect
                ? Within(stages.Normal, windows.OnsetFrom, windows.OnsetTo) * Beyond(stages.Minor, from - windows.OnsetTo)
            : Within(stages.Normal, windows.OnsetFrom, windows.OnsetTo)
                * Within(stages.Minor, windows.SevereFrom - windows.OnsetTo, windows.SevereTo - windows.OnsetFrom)
                * (
                    cell.Cause == Cause.Wear
                        ? Within(stages.Severe, from - windows.SevereTo, windows.End - windows.SevereFrom)
                        : Beyond(stages.Severe, from - windows.SevereTo)
                );
        return wear * (cell.Cause == Cause.Shock ? Math.Min(1, tables.Grid.ShockRate * tables.Grid.Tick) : 1);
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

    /// <summary>What ends a run.</summary>
    private enum Cause
    {
        Decision,
        Wear,
        Shock,
    }

    /// <summary>The histories that end in one state and one way, by the ticks of their onsets and of their end.</summary>
    private readonly record struct Cell(UnitState State, Cause Cause, int Onset, int SevereOnset, int Tick);

    /// <summary>The costs that some endings incur, their sum for a run, and its integrals so far.</summary>
    private sealed record Charge(ExtraCost[] Costs, Func<LastRun, double> Amount, Dictionary<Cell, double> Integrals);
}

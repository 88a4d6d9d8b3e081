using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a unit's history since its last repair, and its still running, say of its hidden onsets. Only <see cref="Draw"/> is safe on several threads.</summary>
/// <remarks>Shocks come at one rate in every state, so having had none says nothing of the state.</remarks>
internal sealed class HiddenState
{
    private const double Depth = 24;

    /// <summary>Two rules must agree to this; the finer is then far closer.</summary>
    private const double Tolerance = 2e-8;

    private readonly ObservedRun run;
    private readonly FindingChances chances;
    private readonly RunPosterior? failures;
    private readonly double logLikelihood;
    private readonly double age;
    private readonly double[] cumulativeWeights;

    /// <param name="model">The unit's model.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="isPrecise">Whether to refine to eight digits. Sampling needs far fewer.</param>
    /// <param name="position">What errors call the unit.</param>
    public HiddenState(MaintenanceModel model, UnitInService unit, bool isPrecise, int position = 0)
    {
        chances = new([.. model.InspectionMethods.Select(method => method.Name)], (method, state, finding) =>
            model.Method(method).Errors.Chance(state, finding)
        );
        HistoryReader reader = new(
            model.States,
            chances,
            grades: model.CanFind(UnitState.MinorDefect) && model.CanFind(UnitState.SevereDefect),
            model.HiddenFailures is not null
        )
        {
            MissesFailures = model.HiddenFailures?.MissChance > 0,
            HasShocks = model.ShockRate > 0,
        };
        List<ObservedRun> runs = reader.Read(unit.History, position);
        reader.RequireNoFaults(nameof(unit), suggestsErrors: false);
        (Model, Runs, run) = (model, runs, runs[^1] with { End = unit.Age - runs[^1].Start });
        Stages = model.StagesOfRun(run.Age);

        RunPosterior posterior = new(Orders[0], Depth, isFitted: false);
        foreach (int order in Orders)
        {
            (double before, ByState statesBefore) = (logLikelihood, States);
            posterior.Order = order;
            logLikelihood = posterior.Weigh(run, Stages, chances);
            States = double.IsFinite(logLikelihood) ? posterior.StatesAtEnd : throw Impossible(unit);
            double change = Math.Abs(logLikelihood - before) + (States + (statesBefore * -1)).Select(Math.Abs).Sum;
            Converged = order > Orders[0] && posterior.IsResolved && change <= Tolerance + (1e-14 * Math.Abs(logLikelihood));
            if (Converged || !isPrecise)
            {
                break;
            }
        }

        Converged &= Enum.GetValues<WearStage>().Sum(stage => model.Stage(stage).UnresolvedProbability) <= Tolerance;
        (Points, failures) = (posterior.Points(), isPrecise ? posterior : null);
        double sum = 0;
        (age, cumulativeWeights) = (unit.Age, [.. Points.Select(point => sum += point.Weight)]);
        FailedUnseen =
            run.HasFailedUnseen ? 1
            : model.HiddenFailures is { } hidden ? ChanceFailedUnseen(posterior, hidden.MissChance)
            : 0;
    }

    public MaintenanceModel Model { get; }

    public RunStages Stages { get; }

    public FindingChances Chances => chances;

    public IReadOnlyList<ObservedRun> Runs { get; }

    /// <summary>The repairs that count towards M, which those of failures do not.</summary>
    public int Repairs => Runs.Count - 1 - FailuresRepaired;

    public int FailuresRepaired => Runs.Count(each => each.HasFailed);

    /// <summary>The chance that the unit lies failed, unseen. All else here is given that it does not.</summary>
    public double FailedUnseen { get; }

    public double RunStart => run.Start;

    public ByState States { get; }

    public bool Converged { get; }

    public List<(UnitState State, double Exposure, double Onset, double Weight)> Points { get; }

    private static ReadOnlySpan<int> Orders => [8, 11, 15, 20, 32, 64];

    /// <summary>The chance that the unit wears out within a time: the likelihood of its being found failed then, over that of today.</summary>
    public double WearOutProbability(double within)
    {
        ObservedRun foundFailed = run with { End = run.End + within, Outcome = RunOutcome.FoundFailed, LastRunning = run.End };
        return foundFailed.End > run.End ? Math.Min(1, Math.Exp(failures!.Weigh(foundFailed, Stages, chances) - logLikelihood)) : 0;
    }

    /// <summary>Draws the true course of the run, and whether the unit lies failed.</summary>
    public (UnitCourse Course, bool IsFailedUnseen) Draw(ref Xoshiro256 random)
    {
        int found = Array.BinarySearch(cumulativeWeights, random.NextUniform() * cumulativeWeights[^1]);
        (UnitState current, double exposure, double onset, _) = Points[
            Math.Min(found >= 0 ? found : ~found, cumulativeWeights.Length - 1)
        ];
        (RunStages stages, double now) = (Stages, age);

        // The stage that the unit is in goes on from its exposure, and later ones are drawn afresh.
        double minor =
            current == UnitState.Normal
                ? now + stages.Normal.After(exposure).DurationAt(random.NextExponential())
                : Math.Min(now, RunStart + onset);
        double severe = current switch
        {
            UnitState.Normal => minor + stages.Minor.DurationAt(random.NextExponential()),
            UnitState.MinorDefect => now + stages.Minor.After(exposure).DurationAt(random.NextExponential()),
            _ => Math.Min(now, now - exposure - stages.Severe.Delay),
        };
        double failure =
            current == UnitState.SevereDefect
                ? now + stages.Severe.After(exposure).DurationAt(random.NextExponential())
                : severe + stages.Severe.DurationAt(random.NextExponential());
        return (new(RunStart, Math.Min(minor, severe), severe, failure), FailedUnseen > 0 && random.NextUniform() < FailedUnseen);
    }

    /// <summary>It may have failed between any two findings, if all those since are normal and have missed it.</summary>
    private double ChanceFailedUnseen(RunPosterior posterior, double missChance)
    {
        double Running(double time, double findingsTo) =>
            posterior.Weigh(run.RunningAt(time, findingsTo), Stages, chances) - (Model.ShockRate * time);
        (double now, double odds, double missed, double end) = (logLikelihood - (Model.ShockRate * run.End), 0, 1, run.End);
        for (int i = run.Findings.Count - 1; i >= -1 && missed > 0; i--)
        {
            double start = i < 0 ? 0 : run.Findings[i].Time;
            double before = Running(start, start);
            odds += end > start ? missed * Math.Exp(before - now) * Math.Max(0, -Elementary.ExpM1(Running(end, start) - before)) : 0;
            (missed, end) = (i >= 0 && run.Findings[i].Kind == ObservationKind.Normal ? missed * missChance : 0, start);
        }

        return 1 / (1 + (1 / odds));
    }

    private static ArgumentOutOfRangeException Impossible(UnitInService unit) =>
        Guard.OutOfRange(
            nameof(unit),
            Guard.Text(
                $"one{(unit.History.Name is null ? "" : $", {unit.History.Name},")} whose findings since its last repair and age of {unit.Age} have a chance of 0"
            ),
            "possible under the model"
        );
}

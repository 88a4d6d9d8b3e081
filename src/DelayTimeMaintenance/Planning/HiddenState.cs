using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>What a unit's history since its last repair, and its still running, say of its hidden onsets. For one thread.</summary>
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

    /// <param name="model">The unit's model.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="isPrecise">Whether to refine to eight digits. Sampling needs far fewer.</param>
    /// <param name="position">What errors call the unit.</param>
    public HiddenState(MaintenanceModel model, UnitInService unit, bool isPrecise, int position = 0)
    {
        chances = new(model.InspectionErrors.Chance);
        HistoryReader reader = new(model.States, chances, grades: model.CanFind(UnitState.MinorDefect) && model.CanFind(UnitState.SevereDefect));
        List<ObservedRun> runs = reader.Read(unit.History, position);
        reader.RequireNoFaults(nameof(unit), suggestsErrors: false);
        (Model, Runs, run) = (model, runs, runs[^1] with { End = unit.Age - runs[^1].Start });
        Stages = model.StagesOfRun(run.Start);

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
    }

    public MaintenanceModel Model { get; }

    public RunStages Stages { get; }

    public IReadOnlyList<ObservedRun> Runs { get; }

    public int Repairs => Runs.Count - 1;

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

    private static ArgumentOutOfRangeException Impossible(UnitInService unit) =>
        Guard.OutOfRange(
            nameof(unit),
            Guard.Text(
                $"one{(unit.History.Name is null ? "" : $", {unit.History.Name},")} whose findings since its last repair and age of {unit.Age} have a chance of 0"
            ),
            "possible under the model"
        );
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Meshes;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The log-likelihood of observed runs. The onsets are integrated over their windows, never guessed.</summary>
/// <param name="Runs">Each distinct run, with how often it occurs, ordered by start.</param>
/// <param name="Space">Turns coordinates into stages.</param>
/// <param name="Order">The quadrature nodes on a smooth panel.</param>
/// <param name="CancellationToken">Stops the work.</param>
internal sealed record Likelihood(
    (ObservedRun Run, double Count)[] Runs,
    ParameterSpace Space,
    int Order,
    CancellationToken CancellationToken
)
{
    /// <summary>Stands in for a likelihood of 0, so that the search can back away from it.</summary>
    private const double Least = 1e-300;

    public double Total(double[] point) => Sum(ByRun(point));

    public double Sum(double[] byRun)
    {
        double sum = 0;
        for (int i = 0; i < byRun.Length; i++)
        {
            sum += Runs[i].Count * byRun[i];
        }

        return sum;
    }

    /// <summary>The log-likelihood of one occurrence of each run.</summary>
    public double[] ByRun(double[] point)
    {
        // The integrals need a last stage with a density, so a model with fewer stages fills their places from the end.
        (StageDistribution[] fitted, double improvementFactor) = Space.At(point);
        StageDistribution[] present = Array.FindAll(fitted, stage => stage is not AbsentStage);
        StageDistribution[] stages =
        [
            present.Length > 1 ? present[0] : StageDistribution.None,
            present.Length > 2 ? present[1] : StageDistribution.None,
            present[^1],
        ];

        WindowProbabilities integrals = new(Order);
        Dictionary<double, RunProfile> profilesByPanel = [];
        double[] logs = new double[Runs.Length];
        for (int i = 0; i < logs.Length; i++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            ObservedRun run = Runs[i].Run;
            if (i > 0 && run.Start != Runs[i - 1].Run.Start)
            {
                profilesByPanel.Clear();
            }

            OnsetWindows windows = new(
                run.LastNormal,
                Math.Min(run.FirstDefective, run.End),
                run.LastBeforeSevere,
                Math.Min(run.FirstSevere, run.End),
                run.End
            );
            double panel = Math.Max(windows.OnsetTo - windows.OnsetFrom, windows.SevereTo - windows.SevereFrom) is > 0 and double widest
                ? widest
                : run.End;
            if (!profilesByPanel.TryGetValue(panel, out RunProfile? profile))
            {
                double age = (1 - improvementFactor) * run.Start;
                profile = profilesByPanel[panel] = new RunProfile(
                    new RunStages(new(stages[0], age), new(stages[1], age), new(stages[2], age)),
                    panel,
                    longest: 0
                );
            }

            double likelihood = Of(run, windows, profile, integrals);
            logs[i] = Math.Log(likelihood > Least && double.IsFinite(likelihood) ? likelihood : Least);
        }

        return logs;
    }

    /// <summary>Sums over the states that the records leave open at the run's end.</summary>
    private static double Of(ObservedRun run, OnsetWindows windows, RunProfile profile, WindowProbabilities integrals) =>
        (run.HasDefect ? 0 : profile.Normal.Stage.Survival(run.End))
        + (run.HasSevereDefect ? 0 : integrals.Minor(profile, windows))
        + integrals.Severe(profile, windows, run.Failed);
}

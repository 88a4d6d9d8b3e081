using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A fit is never below the truth or the best of a grid over ρ, and its interval for ρ is the profile's, and covers the truth.</summary>
internal static class FitChecks
{
    /// <summary>The heading of the trials whose intervals the sweep counts: 100 if one covers the truth, and otherwise 0.</summary>
    public const string Coverage = "coverage in % of the interval for ρ";

    private const double Failures = 50;
    private const int Units = 5;

    /// <summary>The fall in log-likelihood at the end of a 95% interval, and what a comparison allows for the two climbs.</summary>
    private const double Fall = 1.9207;
    private const double FallError = 0.02;
    private const double PeakError = 1e-3;

    /// <summary>Four fitted parameters gain more than this over the true ones less than once in a million.</summary>
    private const double GreatestGain = 17;

    private static readonly double[] Grid = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.97, 0.99, 0.999, 1];

    /// <summary>The simulator's records, with the case's shocks, hidden and repaired failures, are about as likely under the true stages as under the fitted.</summary>
    public static void OfTheTruth(Trial trial, Draws draws)
    {
        MaintenanceModel model = Feature.Plain(trial.Scales, draws) with
        {
            MinorDefectStage = StageDistribution.None,
            Repair = new ProportionalAgeReduction(draws.Between(0, 1)),
            ShockRate = trial.Model.ShockRate,
            HiddenFailures = trial.Model.HiddenFailures is null ? null : new(),
            FailureRepair = trial.Model.FailureRepair is null ? null : new() { Limit = 2 },
        };
        IReadOnlyList<UnitHistory> histories = new PolicySimulator(model).SimulateHistories(
            new(trial.Scales.Life / 4, 2, null),
            200,
            draws.Seed()
        );
        StageFit? Fit(bool knowsStages) =>
            trial.Call(WorkLimit.Other, token =>
                new StageEstimator
                {
                    MinorDefectFamily = StageFamily.None,
                    KnownNormalStage = knowsStages ? model.NormalStage : null,
                    KnownSevereDefectStage = knowsStages ? model.SevereDefectStage : null,
                    FitsShockRate = model.ShockRate > 0,
                    FailuresAreHidden = model.HiddenFailures is not null,
                    MaxDegreeOfParallelism = 1,
                }.Fit(histories, null, token)
            );
        if (Fit(knowsStages: false) is { Converged: true } free && Fit(knowsStages: true) is { Converged: true } known)
        {
            trial.Require(
                free.LogLikelihood - known.LogLikelihood is > -PeakError and < GreatestGain,
                $"The true stages have a log-likelihood of {known.LogLikelihood:F3}, but the fit is {free}"
            );
        }
    }

    public static void OfRepairedUnits(Trial trial, Draws draws)
    {
        double truth = draws.OneOf(0.2, 0.5, 0.9);
        MaintenanceModel model = MaintenanceModel.MinimalRepair(
            WeibullStage.FromScale(trial.Scales.Life, draws.Between(1.5, 3.5)),
            1,
            1
        ) with
        {
            Repair = new ProportionalAgeReduction(truth),
        };

        // The units are watched for as long as it takes for all to have about so many failures.
        (PolicySimulator simulator, double age) = (new(model) { MaxDegreeOfParallelism = 1 }, trial.Scales.Life);
        while (Units * simulator.Simulate(MaintenancePolicy.AgeReplacement(age), 20, seed: 1).ExpectedRepairedFailures < 0.95 * Failures)
        {
            age *= 1.1;
        }

        IReadOnlyList<UnitHistory> histories = simulator.SimulateHistories(MaintenancePolicy.AgeReplacement(age), Units, draws.Seed());
        StageFit? FitAt(double? improvement) =>
            trial.Call(WorkLimit.Other, token =>
                new StageEstimator
                {
                    MinorDefectFamily = StageFamily.None,
                    SevereDefectFamily = StageFamily.None,
                    ImprovementFactor = improvement,
                    MaxDegreeOfParallelism = 1,
                }.Fit(histories, null, token)
            );

        if (FitAt(null) is not { Converged: true, Undetermined: [] } fit)
        {
            trial.Note("fits of ρ that did not converge, or left something undetermined", 1);
            return;
        }

        (double X, double Value)[] profile =
        [
            .. from x in Grid
            let held = FitAt(x)
            where held is { Converged: true, Undetermined: [] }
            select (x, held.LogLikelihood),
        ];
        (double best, double highest) = profile.DefaultIfEmpty((0, fit.LogLikelihood)).MaxBy(point => point.Item2);
        trial.Require(
            highest <= fit.LogLikelihood + PeakError,
            $"A fit ends at ρ = {fit.ImprovementFactor:G4} with {fit.LogLikelihood:F4}, but ρ = {best} gives {highest:F4}."
        );

        ParameterEstimate estimate = fit.Parameters.Single(parameter => parameter.Name == nameof(fit.ImprovementFactor));
        foreach (double end in (double[])[estimate.Lower!.Value, estimate.Upper!.Value])
        {
            double fall = fit.LogLikelihood - FitAt(end)!.LogLikelihood;
            trial.Require(
                fall <= Fall + FallError,
                $"The interval of {estimate} is wider than the profile's: at {end:G4} that has fallen by {fall:F3}."
            );
        }

        trial.Require(
            profile.All(point =>
                point.Value < fit.LogLikelihood - Fall + FallError || (estimate.Lower <= point.X && point.X <= estimate.Upper)
            ),
            $"The interval of {estimate} leaves out a value whose profile is within {Fall} of the peak."
        );
        trial.Note(Coverage, estimate.Lower <= truth && truth <= estimate.Upper ? 100 : 0);
    }
}

using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Estimation;

public class FitTests
{
    private static readonly StageEstimator OneStage = new() { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None };
    private static readonly StageFit Free = new StageEstimator().Fit(Records.Chimney);

    [Fact]
    public void Fit_WithAGivenImprovementFactor_MatchesTheReference()
    {
        StageFit fit = new StageEstimator { ImprovementFactor = 0.5 }.Fit(Records.Chimney);
        ShouldMatch(fit, -2532.96387, 130.393, 1.2782, 73.777, 1.6184, 46.066, 2.3414);
        fit.Parameters.Should()
            .Equal([5.46, 0.059, 2.82, 0.072, 2.91, 0.143], (parameter, error) =>
                Math.Abs((parameter.StandardError!.Value / error) - 1) < 0.05
            );
        fit.Aic.ShouldBeNear(12 + (2 * 2532.96387), 1e-7);
    }

    [Fact]
    public void Fit_WithAFreeImprovementFactor_MatchesTheReference()
    {
        ShouldMatch(Free, -2532.91020, 130.705, 1.2742, 74.100, 1.6100, 47.030, 2.3057, 0.466);
        Free.Parameters[^1].StandardError!.Value.ShouldBeNear(0.108, 0.05);
    }

    [Fact]
    public void Fit_PlainLifetimes_MatchTheReference()
    {
        ShouldMatch(OneStage.Fit(Records.HeavyCensoring), -28.970338, 71.832225, 1.2155449);
        ShouldMatch(OneStage.Fit(Records.Handbook), -75.134618, 606.52756, 1.7207973);
    }

    [Theory]
    [InlineData(ObservationKind.Defective)]
    [InlineData(ObservationKind.MinorDefect)]
    public void Fit_TurbineParts_DeterminesTheFirstStageOnly(ObservationKind cracked)
    {
        StageFit fit = new StageEstimator().Fit(Records.TurbineParts(cracked));
        ShouldMatch(fit, -309.66841, 71.6904, 1.48537);
        fit.Undetermined.Should()
            .Equal(
                "MinorDefectStage.Scale",
                "MinorDefectStage.Shape",
                "SevereDefectStage.Scale",
                "SevereDefectStage.Shape",
                "ImprovementFactor"
            );
        fit.MinorDefectStage.Should().BeNull();
        fit.Invoking(partial => partial.ToModel(new MaintenanceCosts()))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*MinorDefectStage.Scale*");
    }

    [Fact]
    public void Fit_ShuffledRecordsInAnotherUnitOfTime_GiveTheSameStages()
    {
        StageFit fit = new StageEstimator().Fit(
            Records
                .Chimney.Reverse()
                .Select(history => new UnitHistory([
                    .. history.Observations.Reverse().Select(entry => entry with { Time = entry.Time * 86_400 }),
                ]))
        );
        fit.Parameters.Should()
            .Equal(Free.Parameters, (scaled, plain) =>
                Math.Abs(
                    (scaled.Value!.Value / plain.Value!.Value / (plain.Name.EndsWith("Scale", StringComparison.Ordinal) ? 86_400 : 1)) - 1
                ) < 1e-4
            );
    }

    [Fact]
    public void Fit_OtherFamiliesAndVaguerRecords_RecoverTheTruth()
    {
        MaintenanceModel truth = Examples.Chimney with
        {
            NormalStage = GammaStage.FromRate(0.03, 3),
            MinorDefectStage = new LogNormalStage(Math.Log(50), 0.5),
            SevereDefectStage = ExponentialStage.FromRate(0.03),
        };

        // Whether an entry is vague depends on its time alone, so the vagueness says nothing of the unit.
        UnitHistory[] histories =
        [
            .. new PolicySimulator(truth)
                .SimulateHistories(new(40, 3, 8), 600, seed: 1)
                .Select(history => new UnitHistory([
                    .. history.Observations.Select(entry =>
                        entry is { Time: 120, Kind: ObservationKind.MinorDefect or ObservationKind.SevereDefect }
                            ? entry with
                            {
                                Kind = ObservationKind.Defective,
                            }
                            : entry
                    ),
                ])),
        ];
        StageFit fit = new StageEstimator
        {
            NormalFamily = StageFamily.Gamma,
            MinorDefectFamily = StageFamily.LogNormal,
            SevereDefectFamily = StageFamily.Exponential,
        }.Fit(
            histories.Select(history => new UnitHistory([
                .. history.Observations,
                .. history
                    .Observations.Where(entry => entry is { Time: 120, Kind: ObservationKind.Repaired })
                    .Select(entry => entry with { Kind = ObservationKind.SevereDefect }),
            ]))
        );

        fit.Converged.Should().BeTrue();
        fit.Parameters.Should()
            .Equal([0.03, 3, 50, 0.5, 0.03, 0.5], (parameter, value) =>
                Math.Abs(parameter.Value!.Value - value) < 4 * parameter.StandardError
            );
        fit.Aic.Should()
            .BeLessThan(
                new StageEstimator { NormalFamily = StageFamily.Exponential }
                    .Fit(histories)
                    .Aic
            );
    }

    [Fact]
    public void Fit_TwoStages_RecoversTheTruthAndMakesAModel()
    {
        MaintenanceModel truth = MaintenanceModel.TwoStage(WeibullStage.FromScale(125, 1.3), WeibullStage.FromScale(30, 2), 20, 400, 6000);
        StageFit fit = new StageEstimator { MinorDefectFamily = StageFamily.None, ImprovementFactor = 1 }.Fit(
            new PolicySimulator(truth).SimulateHistories(new(40, 2, 8), 2000, seed: 1)
        );
        fit.Parameters.Should()
            .Equal([125, 1.3, 30, 2], (parameter, value) => Math.Abs(parameter.Value!.Value - value) < 4 * parameter.StandardError);
        new PolicyEvaluator(fit.ToModel(truth.Costs))
            .Evaluate(new(20, 1, 10))
            .CostRate.ShouldBeNear(new PolicyEvaluator(truth).Evaluate(new(20, 1, 10)).CostRate, 0.1);
    }

    [SlowFact]
    public void Fit_TooLittleToGoOn_GivesReasonsInsteadOfNumbers()
    {
        StageEstimator estimator = new();
        Assertions.ShouldRefuse(() => estimator.Fit([]), "histories.Count", "0");
        StageFit[] fits =
        [
            estimator.Fit([new UnitHistory([])]),
            estimator.Fit([new UnitHistory([new(40, ObservationKind.Normal)]) { Count = 500 }]),
            estimator.Fit([Records.Chimney.First(history => history.Observations[^1].Kind == ObservationKind.Failed)]),
            estimator.Fit(Records.Handbook),
            OneStage.Fit([new UnitHistory([new(5, ObservationKind.Failed)]) { Count = 4 }]),
        ];
        fits.SelectMany(fit => fit.Parameters)
            .Should()
            .OnlyContain(parameter => parameter.Value == null && parameter.StandardError == null && parameter.WhyUndetermined != null);
        fits[^1].Converged.Should().BeFalse();
    }

    [Fact]
    public void Fit_WithNoFailure_LeavesTheLastStageUndetermined() =>
        new StageEstimator()
            .Fit(Records.Chimney.Where(history => history.Observations[^1].Kind != ObservationKind.Failed))
            .Undetermined.Should()
            .Equal("SevereDefectStage.Scale", "SevereDefectStage.Shape");

    [Fact]
    public void Assess_GivesAnIntervalThatHoldsTheTruthAndRegretThatGrowsAwayFromTheBest()
    {
        UncertaintyAssessor assessor = new(Free, Examples.Chimney) { Rivals = new() { SevereDefectLimit = CountRange.Exactly(1) } };
        PolicyUncertainty near = assessor.Assess(new(26.106, 1, null), draws: 12);
        PolicyUncertainty far = assessor.Assess(new(60, 1, null), draws: 12);
        5.3146501.Should().BeInRange(near.LowerCostRate, near.UpperCostRate);
        (near.UpperCostRate - near.LowerCostRate).Should().BeInRange(0.3, 1.5);
        near.ExpectedRegret.Should().BeInRange(1e-4, 0.1);
        far.ExpectedRegret.Should().BeApproximately(far.CostRate - near.CostRate + near.ExpectedRegret, 3 * far.ExpectedRegretError);
    }

    private static void ShouldMatch(StageFit fit, double logLikelihood, params double[] estimates)
    {
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(logLikelihood, 1e-3);
        fit.Parameters.Select(parameter => parameter.Value)
            .OfType<double>()
            .Should()
            .Equal(estimates, (actual, expected) => Math.Abs((actual / expected) - 1) < 1e-3);
    }
}

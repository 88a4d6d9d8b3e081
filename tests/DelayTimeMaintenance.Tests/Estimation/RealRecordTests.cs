using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Simulation;
using static DelayTimeMaintenance.ObservationKind;

namespace DelayTimeMaintenance.Tests.Estimation;

public class RealRecordTests
{
    private static readonly StageEstimator OneStage = new() { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None };

    [Fact]
    public void Fit_WithLateEntry_MatchesTheReference() =>
        ShouldMatch(
            OneStage.Fit([
                Unit(5, (12, Failed)),
                Unit(10, (15, Failed)),
                Unit(0, (20, Failed)),
                Unit(18, (22, Failed)),
                Unit(0, (18, NotFailed)),
                Unit(20, (25, NotFailed)),
                Unit(12, (30, NotFailed)),
            ]),
            -14.99952792,
            23.27685,
            2.2171781
        );

    [Fact]
    public void Fit_WithUnitsFoundFailed_MatchesTheReference() =>
        ShouldMatch(
            OneStage.Fit([
                Unit(0, (7, Failed)),
                Unit(0, (11, Failed)),
                Unit(0, (4, FoundFailed)),
                Unit(0, (4, NotFailed), (8, FoundFailed)) with
                {
                    Count = 2,
                },
                Unit(3, (8, NotFailed), (12, FoundFailed)),
                Unit(0, (12, NotFailed)) with
                {
                    Count = 3,
                },
            ]),
            -14.58787660,
            11.399492,
            1.9638718
        );

    [SlowFact]
    public void Fit_TheFleetsLog_MatchesTheReferenceAndFitsItsOwnRecords()
    {
        IReadOnlyList<UnitHistory> histories = Records.Fleet.ToHistories();
        StageFit fit = new StageEstimator { FitsInspectionErrors = true, Covariates = ["coastal"] }.Fit(histories);

        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(-2416.8933, 0.001);
        (double Value, double Error)[] expected =
        [
            (2322.5, 113),
            (2.0149, 0.119),
            (773.7, 174),
            (1.4178, 0.144),
            (390.2, 108),
            (1.8737, 0.164),
            (0.6347, 0.058),
            (0.0576, 0.010),
            (0.1842, 0.032),
            (0.0375, 0.070),
            (0.1124, 0.075),
            (-0.4734, 0.057),
            (-0.1664, 0.108),
            (0.0839, 0.163),
        ];
        fit.Parameters.Should()
            .Equal(expected, (found, truth) =>
                Math.Abs(found.Value!.Value - truth.Value) < 0.02 * truth.Error
                && Math.Abs((found.StandardError!.Value / truth.Error) - 1) < 0.05
            );

        MaintenanceModel coastal = fit.For(new Dictionary<string, double> { ["coastal"] = 1 }).ToModel(Examples.Chimney.Costs);
        ((WeibullStage)coastal.NormalStage).Scale.ShouldBeNear(2322.5 * Math.Exp(-0.4734), 1e-3);
        coastal.InspectionErrors.MinorAsNormal.Should().BeApproximately(0.1842, 1e-3);
        Assertions.ShouldRefuse(() => fit.For(new Dictionary<string, double>()), "covariates", "'coastal'");

        IReadOnlyList<AgeBand> bands = fit.CheckAgainst(histories);
        bands.Sum(band => band.Failures.Observed).Should().Be(histories.Count(history => history.Observations[^1].Kind == Failed));
        WorstGap(bands).Should().BeLessThan(3);
    }

    [SlowFact]
    public void Fit_SimulatedLogsWithLateEntryWrongFindingsAndACovariate_RecoversTheTruth()
    {
        StageFit fit = new StageEstimator { FitsInspectionErrors = true, Covariates = ["coastal"] }.Fit(
            SimulatedLog.Draw(assets: 120, seed: 1).ToHistories()
        );
        fit.Converged.Should().BeTrue();
        fit.Parameters.Should()
            .Equal(SimulatedLog.Truth, (found, truth) => Math.Abs(found.Value!.Value - truth) < 3.5 * found.StandardError);

        StageFit inland = fit.For(new Dictionary<string, double> { ["coastal"] = 0 });
        MaintenanceModel model = inland.ToModel(Examples.Chimney.Costs);
        PolicySearch rivals = new()
        {
            InspectionInterval = IntervalRange.Grid(200, 400, 200),
            SevereDefectLimit = CountRange.Exactly(1),
            AgeLimitIntervals = CountRange.Exactly(8),
        };
        PolicyUncertainty uncertainty = new UncertaintyAssessor(inland, model) { Rivals = rivals }.Assess(new(365, 1, 8), draws: 5);
        double width = uncertainty.UpperCostRate - uncertainty.LowerCostRate;
        double rate = new PolicyEvaluator(SimulatedLog.Model(coastal: 0) with { Costs = model.Costs })
            .Evaluate(uncertainty.Policy)
            .CostRate;
        uncertainty.CostRate.Should().BeApproximately(rate, Assertions.Wide * width / 2);
        width.Should().BeInRange(0.05 * rate, 0.5 * rate);
    }

    [Fact]
    public void Fit_ErrorsThatAreNotThere_AreZeroWithAnInterval()
    {
        StageFit fit = new StageEstimator { FitsInspectionErrors = true, ImprovementFactor = 0.5 }.Fit(Records.Chimney.Take(100));
        fit.Converged.Should().BeTrue();
        fit.Undetermined.Should().BeEmpty();
        ParameterEstimate falseAlarms = fit.Parameters.Single(parameter => parameter.Name == "InspectionErrors.NormalAsMinor");
        (falseAlarms.Value, falseAlarms.Lower, fit.InspectionErrors.NormalAsMinor).Should().Be((0, 0, 0));
        falseAlarms.Upper.Should().BeInRange(1e-3, 0.1);
    }

    [SlowFact]
    public void Fit_RunsOfAHundredEntriesWithKnownErrors_RecoverTheTruth()
    {
        MaintenanceModel truth = RuleCase.Named("wrong-findings").Model;
        MaintenancePolicy watch = new(1.6, null, null) { Rule = MaintenanceRule.From("Watch", _ => Decision.InspectIn(2)) };
        IReadOnlyList<UnitHistory> histories = new PolicySimulator(truth).SimulateHistories(watch, 20, seed: 1);
        histories.Average(history => history.Observations.Count).Should().BeGreaterThan(100);

        StageFit fit = new StageEstimator { InspectionErrors = truth.InspectionErrors, ImprovementFactor = 1 }.Fit(histories);
        fit.Converged.Should().BeTrue();
        fit.Parameters.Should()
            .Equal([125, 1.3, 1 / 0.013, 1.7, 1 / 0.021, 2.3], (found, value) =>
                Math.Abs(found.Value!.Value - value) < 3.5 * found.StandardError
            );
    }

    [Fact]
    public void CheckAgainstAndCompareFamilies_TellAWrongFamilyFromTheRightOne()
    {
        StageEstimator wrong = new()
        {
            NormalFamily = StageFamily.Exponential,
            MinorDefectFamily = StageFamily.None,
            SevereDefectFamily = StageFamily.None,
        };
        IReadOnlyList<UnitHistory> lives = new PolicySimulator(
            MaintenanceModel.AgeReplacement(WeibullStage.FromScale(10, 3), 1, 1)
        ).SimulateHistories(MaintenancePolicy.AgeReplacement(12), 300, seed: 1);
        IReadOnlyList<StageFit> fits = wrong.CompareFamilies(lives);

        fits.Select(fit => fit.StageFamilies[0])
            .Should()
            .HaveCount(4)
            .And.StartWith(StageFamily.Weibull)
            .And.EndWith(StageFamily.Exponential);
        WorstGap(fits[0].CheckAgainst(lives)).Should().BeLessThan(3);
        WorstGap(fits[^1].CheckAgainst(lives)).Should().BeGreaterThan(5);
    }

    [Fact]
    public void Fit_AMissingCovariateOrAFailureBeforeEntry_IsRefusedByUnit()
    {
        Assertions.ShouldRefuse(
            () => new StageEstimator { Covariates = ["coastal"] }.Fit([Unit(0, (5, Failed))]),
            "histories[0].Covariates",
            "'coastal'"
        );
        FluentActions
            .Invoking(() => OneStage.Fit([Unit(9, (5, Failed))]))
            .Should()
            .Throw<InvalidRecordsException>()
            .WithMessage("*unit 0*EntryAge of 9*");
    }

    private static UnitHistory Unit(double entryAge, params (double Time, ObservationKind Kind)[] entries) =>
        new([.. entries.Select(entry => new Observation(entry.Time, entry.Kind))]) { EntryAge = entryAge };

    private static double WorstGap(IEnumerable<AgeBand> bands) =>
        bands
            .SelectMany(band => (ObservedCount[])[band.Normal, band.MinorDefect, band.SevereDefect, band.Failures])
            .Max(count => Math.Abs(count.Observed - count.Expected) / Math.Sqrt(count.Expected + 1));

    private static void ShouldMatch(StageFit fit, double logLikelihood, double scale, double shape)
    {
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(logLikelihood, 1e-7);
        fit.Parameters[0].Value!.Value.ShouldBeNear(scale, 1e-6);
        fit.Parameters[1].Value!.Value.ShouldBeNear(shape, 1e-6);
    }
}

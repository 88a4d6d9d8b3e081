using System.Globalization;
using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Records with repaired failures, methods and missing repairs; stages that are given; and plans that carry a fit's uncertainty.</summary>
public class RicherRecordTests
{
    private static readonly StageEstimator Lifetime = new() { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None };
    private static readonly MaintenanceModel Plain = MaintenanceModel.AgeReplacement(WeibullStage.FromScale(100, 2.5), 100, 1000);

    [Fact]
    public void Fit_OfRepairedFailures_MatchesTheReference()
    {
        StageFit fit = Lifetime.Fit(
            from line in File.ReadLines(ReferenceCase.PathOf("repaired.csv")).Skip(1)
            let cells = line.Split(',')
            group new Observation(double.Parse(cells[1], CultureInfo.InvariantCulture), Enum.Parse<ObservationKind>(cells[2])) by cells[
                0
            ] into unit
            select new UnitHistory([.. unit])
        );
        fit.LogLikelihood.ShouldBeNear(-932.050643, 1e-8);
        fit.Parameters.Select(each => each.Value!.Value)
            .Should()
            .Equal([420.192, 2.80022, 0.581599], (x, y) => Math.Abs((x / y) - 1) < 1e-4);
    }

    [SlowFact]
    public void Fit_OfSimulatedRepairedFailures_CoversTheTruth()
    {
        MaintenanceModel model = Plain with
        {
            Repair = new ProportionalAgeReduction(0.6),
            FailureRepair = new() { Cost = 5 },
        };
        ParameterEstimate[][] fits =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(seed => Lifetime.Fit(Records(model, MaintenancePolicy.AgeReplacement(400), 40, seed)).Parameters.ToArray()),
        ];
        foreach ((int i, double truth) in ((double[])[100, 2.5, 0.6]).Index())
        {
            fits.Count(fit => fit[i].Lower < truth && truth < fit[i].Upper).Should().BeGreaterThan(51);

            // An interval could cover by being wide, so its width is held against the estimates' real scatter.
            double scatter = Math.Sqrt(fits.Average(fit => Math.Pow(fit[i].Value!.Value - truth, 2)));
            fits.Average(fit => fit[i].Upper - fit[i].Lower).Should().BeApproximately(2 * 1.96 * scatter, scatter);
        }
    }

    [Fact]
    public void Log_WithAFailureAndThenARepair_IsOneUnitThatDoesNotAgeBetween()
    {
        DateTime start = new(2020, 1, 1);
        LogEntry At(int day, LogEntryKind kind) => new("A", start.AddDays(day), kind);
        MaintenanceLog log = new([At(0, LogEntryKind.Installed), At(50, LogEntryKind.Failed), At(80, LogEntryKind.Repaired)])
        {
            To = start.AddDays(90),
        };
        log.ToHistories().Should().ContainSingle();
        new UnitAdvisor(Plain with { Repair = new ProportionalAgeReduction(0) })
            .Prognose(log.UnitsInService()[0])
            .FailureProbability(10)
            .ShouldBeNear(1 - Math.Exp(Math.Pow(0.6, 2.5) - Math.Pow(0.7, 2.5)), 1e-8);
    }

    [Fact]
    public void Prognosis_WithHiddenFailures_AllowsForThoseMissed()
    {
        MaintenanceModel valve = MaintenanceModel.ProofTested(ExponentialStage.FromRate(0.01), 1, 10, 2) with
        {
            HiddenFailures = new() { MissChance = 0.3 },
        };
        UnitInService unit = new(new([new(50, ObservationKind.Normal)]), 80);
        double failed = (0.3 * (1 - Math.Exp(-0.5))) + Math.Exp(-0.5) - Math.Exp(-0.8);
        failed /= failed + Math.Exp(-0.8);
        new UnitAdvisor(valve).Prognose(unit).HiddenFailureProbability.ShouldBeNear(failed, 1e-8);
        ForecastFigure found = new FleetForecaster(valve, new(50, 1, null)).Forecast([unit], 21, 1).Total.Failures;
        found.Mean.Should().BeApproximately(0.7 * (1 - ((1 - failed) * Math.Exp(-0.2))), Assertions.Wide * found.Error);
    }

    [Fact]
    public void Fit_WithTwoMethods_FindsTheErrorsOfEach()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(WeibullStage.FromScale(100, 2), WeibullStage.FromScale(60, 2), 1, 10, 100) with
        {
            InspectionMethods =
            [
                new("Glance", 0)
                {
                    Errors = new() { NormalAsSevere = 0.1, SevereAsNormal = 0.3 },
                },
            ],
        };
        MaintenanceRule inTurn = MaintenanceRule.From("In turn", visit =>
            visit.Tick % 3 == 0 ? Decision.InspectIn(1) : Decision.InspectIn(1).Using("Glance")
        );
        StageFit fit = new StageEstimator
        {
            MinorDefectFamily = StageFamily.None,
            InspectionMethods = [new("Glance", 0)],
            FittedMethods = ["Glance"],
        }.Fit(Records(model, new(40, 1, 5) { Rule = inTurn }, 200, 1));
        fit.Parameters.TakeLast(2)
            .Zip([0.1, 0.3], (each, truth) => (each.Value - truth) / each.StandardError)
            .Should()
            .OnlyContain(z => z > -3 && z < 3);
        fit.ToModel(model.Costs, repair: model.Repair).InspectionMethods[0].Errors.SevereAsNormal.Should().Be(fit.Parameters[^1].Value);
        JsonSerializer.Deserialize<StageFit>(JsonSerializer.Serialize(fit)).Should().Be(fit);
    }

    [Fact]
    public void Fit_WithNoFailure_IsCheckedAndCompleted_OrTakesTheLastStageAsGiven()
    {
        MaintenanceModel model = Examples.Chimney with { SevereDefectStage = WeibullStage.FromScale(1e5, 3) };
        UnitHistory[] records = Records(model, new(40, 1, 6), 100, 2);
        StageFit partial = new StageEstimator().Fit(records);
        partial.Invoking(fit => fit.ToModel(model.Costs)).Should().Throw<InvalidOperationException>().WithMessage("*CompletedFrom*");
        ObservedCount severe = partial.CheckAgainst(records, bands: 1)[0].SevereDefect;
        severe.Expected.Should().BeApproximately(severe.Observed, 0.1 * severe.Observed);

        StageFit completed = partial.CompletedFrom(model);
        completed.ToModel(model.Costs).SevereDefectStage.Should().Be(model.SevereDefectStage);
        JsonSerializer.Deserialize<StageFit>(JsonSerializer.Serialize(completed)).Should().Be(completed);
        PolicySearch narrow = new()
        {
            InspectionInterval = IntervalRange.Exactly(40),
            SevereDefectLimit = CountRange.Exactly(1),
            AgeLimitIntervals = CountRange.Exactly(6),
        };
        PolicyUncertainty spread = new UncertaintyAssessor(completed, model) { Rivals = narrow }.Assess(new(40, 1, 6), draws: 2);
        spread.CostRate.Should().BeInRange(spread.LowerCostRate, spread.UpperCostRate);

        StageFit given = new StageEstimator { KnownSevereDefectStage = model.SevereDefectStage }.Fit(records);
        given.LogLikelihood.Should().BeApproximately(partial.LogLikelihood, 1e-4);
        StageFit allGiven = new StageEstimator
        {
            KnownNormalStage = given.NormalStage,
            KnownMinorDefectStage = given.MinorDefectStage,
            KnownSevereDefectStage = model.SevereDefectStage,
        }.Fit(records);
        allGiven.LogLikelihood.Should().BeApproximately(given.LogLikelihood, 1e-5);
    }

    [Fact]
    public void RepairsMissingFromRecords_AreToldFromWrongFindings()
    {
        MaintenanceModel model = Examples.Chimney with
        {
            InspectionErrors = new() { NormalAsMinor = 0.1, MinorAsNormal = 0.2 },
        };
        UnitHistory[] records = Records(model, new(20, 4, 20), 200, 3);
        Improvements.Unexplained(records).Should().BeEmpty();
        Improvements
            .Unexplained([
                .. records.Select(unit => new UnitHistory([.. unit.Observations.Where(entry => entry.Kind != ObservationKind.Repaired)])),
            ])
            .Should()
            .NotBeEmpty();

        LogEntryKind[] kinds = [LogEntryKind.Installed, LogEntryKind.SevereDefect, LogEntryKind.Normal, LogEntryKind.Normal];
        MaintenanceLog log = new(kinds.Select((kind, i) => new LogEntry("A", new DateTime(2020, 1, 1).AddDays(10 * i), kind)))
        {
            ReadsImprovementAsRepair = true,
        };
        log.ToHistories()[0].Observations.Should().Contain(new Observation(15, ObservationKind.Repaired));
        log.Warnings.Should().ContainSingle();
    }

    [SlowFact]
    public void Forecast_WithTheFit_HasABandThatCoversTheTruth()
    {
        MaintenancePolicy policy = MaintenancePolicy.AgeReplacement(90);
        UnitInService[] fleet = [.. Enumerable.Range(0, 4).Select(i => new UnitInService(new([], 250), 20 * i))];
        int count = CaseCount.Of(60, full: 200);
        (ForecastFigure Cost, double Truth)[] Trials(bool withFit) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(seed =>
                    {
                        StageFit fit = Lifetime.Fit(Records(Plain, MaintenancePolicy.AgeReplacement(120), 100, seed));
                        ForecastFigure cost = new FleetForecaster(Plain with { NormalStage = fit.NormalStage! }, policy)
                        {
                            Fit = withFit ? fit : null,
                            Futures = 100,
                        }
                            .Forecast(fleet, 40, 1, seed)
                            .Total.Cost;
                        return (
                            cost,
                            new FleetForecaster(Plain, policy) { Futures = 2 }
                                .Forecast(fleet, 40, 1, ~seed)
                                .Total.Cost.Quantile(seed % 2)
                        );
                    }),
            ];
        static double Covered((ForecastFigure Cost, double Truth)[] trials, double band) =>
            trials.Count(each => each.Cost.Quantile(0.5 - (band / 2)) <= each.Truth && each.Truth <= each.Cost.Quantile(0.5 + (band / 2)));

        // The count in each band is binomial, so a band that is too wide fails as one that is too narrow does.
        (ForecastFigure, double)[] withFit = Trials(withFit: true);
        foreach (double band in (double[])[0.5, 0.9])
        {
            Covered(withFit, band).Should().BeApproximately(band * count, 2.5 * Math.Sqrt(count * band * (1 - band)));
        }

        Covered(Trials(withFit: false), 0.9).Should().BeLessThan(0.75 * count);
    }

    [Fact]
    public void Advice_WithTheFit_HasWiderErrors()
    {
        StageFit fit = Lifetime.Fit(Records(Plain, MaintenancePolicy.AgeReplacement(120), 15, 1));
        AdviceOption CarryOn(StageFit? from) =>
            new UnitAdvisor(Plain with { NormalStage = fit.NormalStage! }) { Fit = from }
                .Advise(new(new([]), 60), MaintenancePolicy.AgeReplacement(90))
                .Options.Single(option => option.Action == UnitAction.CarryOn);
        CarryOn(fit).Error.Should().BeGreaterThan(1.3 * CarryOn(null).Error);
    }

    private static UnitHistory[] Records(MaintenanceModel model, MaintenancePolicy policy, int units, int seed) =>
        [.. new PolicySimulator(model).SimulateHistories(policy, units, seed)];
}

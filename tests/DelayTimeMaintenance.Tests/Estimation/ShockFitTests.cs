using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Simulation;
using MathNet.Numerics.Integration;

namespace DelayTimeMaintenance.Tests.Estimation;

public class ShockFitTests
{
    /// <summary>The records have every kind of ending under every mark, and late entry. The likelihood here is written from the definitions.</summary>
    [Fact]
    public void Fit_OfFailuresMarkedOrNot_ShownOrFound_IsTheMaximumOfTheirLikelihood()
    {
        Random random = new(3);
        List<(double Entry, double From, double To, ObservationKind Kind, bool? IsSudden)> units = [];
        while (units.Count < 300)
        {
            (double wear, double shock) = (100 * Math.Pow(-Math.Log(random.NextDouble()), 0.25), -250 * Math.Log(random.NextDouble()));
            (double life, double entry, bool? mark) = (
                Math.Min(wear, shock),
                20 * random.Next(2),
                random.Next(2) == 0 ? null : shock < wear
            );
            double before = 20 * Math.Floor(life / 20);
            units.AddRange(
                life < entry ? []
                : life > 120 ? [(entry, 120, 120, ObservationKind.NotFailed, null)]
                : random.Next(2) == 0 ? [(entry, before, life, ObservationKind.Failed, mark)]
                : [(entry, before, before + 20, ObservationKind.FoundFailed, mark)]
            );
        }

        double LogLikelihood(double[] at) =>
            units.Sum(unit =>
            {
                double Running(double time) => Math.Exp(-Math.Pow(time / at[0], at[1]) - (at[2] * time));
                double Density(double time) =>
                    Running(time)
                    * (
                        (unit.IsSudden == false ? 0 : at[2])
                        + (unit.IsSudden == true ? 0 : at[1] / at[0] * Math.Pow(time / at[0], at[1] - 1))
                    );
                double chance =
                    unit.Kind == ObservationKind.NotFailed ? Running(unit.To)
                    : unit.Kind == ObservationKind.Failed ? Density(unit.To)
                    : GaussLegendreRule.Integrate(Density, unit.From, unit.To, 32);
                return Math.Log(chance / Running(unit.Entry));
            });

        StageFit fit = Fits.Lifetime(fitsShocks: true)
            .Fit(
                units.Select(unit => new UnitHistory([
                    new(unit.From, ObservationKind.NotFailed),
                    new(unit.To, unit.Kind) { IsSudden = unit.IsSudden },
                ])
                {
                    EntryAge = unit.Entry,
                })
            );

        double[] best = [.. fit.Parameters.Select(parameter => parameter.Value).OfType<double>()];
        fit.LogLikelihood.Should().BeApproximately(LogLikelihood(best), 1e-4);
        foreach ((int i, double factor) in Enumerable.Range(0, 3).SelectMany(i => ((int, double)[])[(i, 0.998), (i, 1.002)]))
        {
            LogLikelihood([.. best.Select((value, j) => i == j ? value * factor : value)]).Should().BeLessThan(LogLikelihood(best));
        }

        (1.0 / 250).Should().BeInRange(fit.Parameter("ShockRate").Lower!.Value, fit.Parameter("ShockRate").Upper!.Value);
    }

    [Fact]
    public void Fit_OfUnmarkedShocksAmongInspectionsAndRepairs_RecoversTheirRateAndDrawsIt()
    {
        MaintenanceModel model = Examples.Chimney with { ShockRate = 0.002 };

        StageFit fit = new StageEstimator { FitsShockRate = true }.Fit(
            new PolicySimulator(model).SimulateHistories(new(40, 3, 8), 200, seed: 1)
        );

        ParameterEstimate rate = fit.Parameter("ShockRate");
        0.002.Should().BeInRange(rate.Lower!.Value, rate.Upper!.Value);
        (rate.Upper / rate.Lower).Should().BeLessThan(1.8);
        FitDraws source = new(fit, nameof(fit));
        Enumerable
            .Range(0, 2000)
            .Select(seed => FitDraws.Apply(source.Draw((ulong)seed), Examples.Chimney).ShockRate)
            .Count(drawn => drawn < rate.Lower || drawn > rate.Upper)
            .Should()
            .BeInRange(70, 130);
    }

    [Fact]
    public void Fit_OfUnmarkedShocksBesideAConstantHazard_DeterminesNeither()
    {
        MaintenanceModel model = MaintenanceModel.AgeReplacement(ExponentialStage.FromRate(0.01), 1, 5) with { ShockRate = 0.003 };
        StageEstimator estimator = new()
        {
            NormalFamily = StageFamily.Exponential,
            MinorDefectFamily = StageFamily.None,
            SevereDefectFamily = StageFamily.None,
            FitsShockRate = true,
        };

        StageFit fit = estimator.Fit(new PolicySimulator(model).SimulateHistories(MaintenancePolicy.AgeReplacement(150), 100, seed: 1));

        fit.Undetermined.Should().Contain(["NormalStage.Rate", "ShockRate"]);
        fit.CompletedFrom(model).ToModel(model.Costs).ShockRate.Should().Be(0.003);
    }

    /// <summary>A fit with the error held at the interval's end must lie 1.92 below the free one.</summary>
    [Fact]
    public void Fit_OfAnErrorNearZero_GivesItTheProfilesInterval()
    {
        MaintenanceModel model = MaintenanceModel.TwoStage(WeibullStage.FromScale(100, 2), ExponentialStage.FromRate(0.02), 1, 1, 1);
        IReadOnlyList<UnitHistory> histories = new PolicySimulator(model).SimulateHistories(
            new(20, 1, 12) { Rule = new StandardRule { OnSevereFinding = SevereResponse.LookAgain } },
            80,
            seed: 1
        );

        StageFit fit = new StageEstimator { MinorDefectFamily = StageFamily.None, FitsInspectionErrors = true }.Fit(histories);

        ParameterEstimate alarms = fit.Parameter("InspectionErrors.NormalAsSevere");
        InspectionErrors held = fit.InspectionErrors with { NormalAsSevere = alarms.Upper!.Value };
        StageFit atEnd = new StageEstimator { MinorDefectFamily = StageFamily.None, InspectionErrors = held }.Fit(histories);
        alarms.Lower.Should().Be(0);
        (fit.LogLikelihood - atEnd.LogLikelihood).Should().BeApproximately(1.92, 0.03);
    }
}

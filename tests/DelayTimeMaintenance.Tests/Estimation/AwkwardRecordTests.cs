using System.Globalization;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Tests.Tool;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Small records that invite a wrong fit. The right values were found apart from the library.</summary>
public class AwkwardRecordTests
{
    private static readonly StageEstimator Lifetime = new() { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None };

    [Fact]
    public void Fit_AllSeenAtOneAge_IsUndetermined() =>
        Fit("one-age").Undetermined.Should().Contain(["NormalStage.Scale", "NormalStage.Shape"]);

    [Fact]
    public void Fit_WhereOneGroupNeverFails_LeavesOnlyTheEffectOpen()
    {
        StageFit fit = Fit("separation");
        fit.Undetermined.Should().BeEquivalentTo("NormalStage.Effect[coated]", "ImprovementFactor");
        fit.LogLikelihood.Should().BeApproximately(-23.931121, 1e-4);
        ShouldBe(At(fit, 0), 71.7794, 2.86751);
        At(fit, 1).NormalStage.Should().BeNull();
        fit.Invoking(open => open.ToModel(new())).Should().Throw<InvalidOperationException>().WithMessage("*Effect[coated]*");

        StageFit logNormal = Fit("separation-lognormal", StageFamily.LogNormal);
        logNormal.Undetermined.Should().Contain("NormalStage.Effect[coated]");
        LogNormalStage stage = (LogNormalStage)At(logNormal, 0).NormalStage!;
        Math.Exp(stage.Mu).ShouldBeNear(60.1714, 1e-4);
        stage.Sigma.ShouldBeNear(0.429458, 1e-4);

        IEnumerable<UnitHistory> flipped = Read("separation")
            .Select(unit => unit with { Covariates = new Dictionary<string, double> { ["coated"] = 1 - unit.Covariates["coated"] } });
        ShouldBe(At(Fit([.. flipped]), 1), 71.7794, 2.86751);
    }

    [Fact]
    public void Fit_WithAFullSetOfIndicators_DropsTheLast()
    {
        StageFit fit = Fit("one-hot");
        fit.LogLikelihood.Should().BeApproximately(-32.309585, 1e-5);
        ShouldBe(At(fit, 0, 1), 107.422, 3.79583);
        ShouldBe(At(fit, 1, 0), 64.8526, 3.79583);
    }

    [Theory]
    [InlineData("year", 1999, 0.364302, 81.6367, 4.73567)]
    [InlineData("timestamp", 1700001000, -0.00046212, 552.304, 2.96576)]
    public void Fit_WithACovariateFarFromZero_IsGivenAtATypicalValue(string file, double value, double effect, double scale, double shape)
    {
        StageFit fit = Fit(file);
        fit.Parameters[^1].Value!.Value.ShouldBeNear(effect, 1e-4);
        fit.CovariateOrigin.Should().ContainSingle();
        ShouldBe(At(fit, value), scale, shape);
    }

    [Fact]
    public void Fit_WithCovariatesMissing_NamesEveryUnit() =>
        FluentActions.Invoking(() => Fit("missing-covariate")).Should().Throw<ArgumentException>().WithMessage("*u8*u9*");

    [Theory]
    [InlineData("time-of-day", 660.154, 5.74606, true)]
    [InlineData("duplicate-failure", 660.154, 5.74606, true)]
    [InlineData("utc-offset", 660.154, 5.74606, false)]
    [InlineData("unit-column", 590.518, 8.74661, false)]
    public void Fit_FromAnAwkwardLog_IsThatOfTheCleanOne(string file, double scale, double shape, bool warns)
    {
        MaintenanceLog log = new(Entries(file)) { From = new(2019, 1, 1), To = new(2021, 6, 1) };
        ShouldBe(Lifetime.Fit(log.ToHistories()), scale, shape);
        log.Warnings.Any().Should().Be(warns);
    }

    [Theory]
    [InlineData("quote", "*quote on line 2*")]
    [InlineData("thousands", "*'1,200'*")]
    public void Log_ThatCannotBeReadOneWay_IsRefused(string file, string message) =>
        FluentActions.Invoking(() => Entries(file)).Should().Throw<FormatException>().WithMessage(message);

    private static LogTable Entries(string file) =>
        Logs.Read(PathOf(file), new() { CovariateColumns = file == "thousands" ? ["km"] : [] });

    private static string PathOf(string file) => ReferenceCase.PathOf(Path.Combine("faults", $"{file}.csv"));

    private static StageFit At(StageFit fit, params double[] values) => fit.For(fit.Covariates.Zip(values).ToDictionary());

    private static void ShouldBe(StageFit fit, double scale, double shape)
    {
        ((WeibullStage)fit.NormalStage!).Scale.ShouldBeNear(scale, 1e-4);
        ((WeibullStage)fit.NormalStage!).Shape.ShouldBeNear(shape, 1e-4);
    }

    private static StageFit Fit(string file, StageFamily family = StageFamily.Weibull) => Fit(Read(file), family);

    private static StageFit Fit(UnitHistory[] units, StageFamily family = StageFamily.Weibull) =>
        new StageEstimator
        {
            NormalFamily = family,
            MinorDefectFamily = StageFamily.None,
            SevereDefectFamily = StageFamily.None,
            Covariates = [.. units[0].Covariates.Keys],
        }.Fit(units);

    private static UnitHistory[] Read(string file)
    {
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        string[][] rows = [.. File.ReadLines(PathOf(file)).Select(line => line.Split(','))];
        return Array.ConvertAll(rows[1..], cells => new UnitHistory([new(Number(cells[2]), Enum.Parse<ObservationKind>(cells[3]))])
        {
            Name = cells[0],
            Covariates = rows[0]
                .Zip(cells)
                .Skip(4)
                .Where(cell => cell.Second.Length > 0)
                .ToDictionary(cell => cell.First, cell => Number(cell.Second)),
        });
    }
}

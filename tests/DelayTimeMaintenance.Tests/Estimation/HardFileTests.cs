using System.Globalization;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Tests.Tool;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Small logs that are easy to misread or to misfit. The right values come from likelihoods written apart from the library.</summary>
public class HardFileTests
{
    private static readonly LogLayout Register = new()
    {
        EventColumns = new Dictionary<string, LogEntryKind>
        {
            ["Installed on"] = LogEntryKind.Installed,
            ["Failed on"] = LogEntryKind.Failed,
        },
    };

    [Fact]
    public void TwoPeaks_GiveTheHigher()
    {
        StageFit fit = Fits.Lifetime().Fit(Repaired("lower-peak.csv").ToHistories());
        (fit.Converged, fit.ImprovementFactor).Should().Be((true, 1));
        fit.Parameter("NormalStage.Shape").Value.Should().BeApproximately(1.849, 1e-3);
        fit.LogLikelihood.Should().BeApproximately(-105.682, 1e-3);
    }

    [Fact]
    public void ALopsidedProfile_GivesItsIntervalToTheFitAndToItsDraws()
    {
        IEnumerable<UnitHistory> histories = File.ReadLines(Faults.PathOf("narrow-interval.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(
                row => row[0],
                row => new Observation(double.Parse(row[1], CultureInfo.InvariantCulture), Enum.Parse<ObservationKind>(row[2]))
            )
            .Select(unit => new UnitHistory([.. unit]));

        StageFit fit = Fits.Lifetime().Fit(histories);

        ParameterEstimate improvement = fit.Parameter("ImprovementFactor");
        improvement.Lower.Should().BeApproximately(0.17, 0.006);
        improvement.Upper.Should().BeApproximately(0.85, 0.006);
        FitDraws source = new(fit, nameof(fit));
        double[] drawn =
        [
            .. Enumerable.Range(0, 8000).Select(seed => source.Draw((ulong)seed).Parameter(improvement.Name).Value!.Value).Order(),
        ];
        drawn[200].Should().BeApproximately(0.17, 0.03);
        drawn[^200].Should().BeApproximately(0.85, 0.01);
    }

    [Fact]
    public void TwoRepairedFailuresOnOneDay_BothCount()
    {
        MaintenanceLog log = Repaired("same-day.csv");
        StageFit fit = Fits.Lifetime(improvement: 0).Fit(log.ToHistories());
        fit.NormalStage.ShouldBeWeibull(353.06, 1.7199, 5e-5);
        fit.LogLikelihood.Should().BeApproximately(-91.038879, 2e-6);
        log.Warnings.Should().HaveCount(3).And.OnlyContain(remark => remark.Message.Contains("counts as a second one"));
    }

    [Fact]
    public void OneRowForAFailureAndItsRepair_IsBoth()
    {
        LogLayout layout = new()
        {
            CompoundKinds = new Dictionary<string, IReadOnlyList<LogEntryKind>>
            {
                ["failed"] = [LogEntryKind.Failed, LogEntryKind.Repaired],
            },
        };
        StageFit fit = Fits.Lifetime().Fit(Repaired("one-row-per-repair.csv", layout).ToHistories());
        fit.NormalStage.ShouldBeWeibull(368.39, 13.464, 1e-4);
        fit.ImprovementFactor.Should().BeApproximately(0.6186, 1e-4);
    }

    [Fact]
    public void RepairedFailures_AreRepairedInTheInstructions()
    {
        StageFit fit = Fits.Lifetime().Fit(Repaired("repaired-wording.csv").ToHistories());
        MaintenanceModel model = fit.ToModel(new() { AgeReplacement = 1000, Failure = 6000 }) with { FailureRepair = new() { Cost = 500 } };
        new PolicyEvaluator(model)
            .Evaluate(MaintenancePolicy.AgeReplacement(500))
            .ToInstructions()
            .Should()
            .Contain("Repair the unit whenever it fails");
    }

    [Fact]
    public void AgesInPlaceOfDates_KeepTheirOwnUnit() =>
        Fits.Lifetime()
            .Fit(new MaintenanceLog(Read("ages.csv", new() { AgeColumn = "Age" })).ToHistories())
            .NormalStage.ShouldBeWeibull(10.704, 6.376, 1e-4);

    [Fact]
    public void MidnightWithAnOffset_StaysOnItsDay() =>
        Fits.Lifetime().Fit(new MaintenanceLog(Read("offset-midnight.csv")).ToHistories()).NormalStage.ShouldBeWeibull(1011, 3.00, 2e-3);

    [Fact]
    public void YearsOfTwoDigits_AreNotInTheFuture()
    {
        MaintenanceLog log = new(Read("two-digit-year.csv")) { From = new(2010, 1, 1), TimeUnit = TimeSpan.FromDays(365.25) };
        Fits.Lifetime().Fit(log.ToHistories()).NormalStage.ShouldBeWeibull(55.25, 3.144, 3e-4);
        log.Warnings.Should()
            .ContainSingle()
            .Which.Message.Should()
            .StartWith("Row 2: Date is '15-JUN-47', which is read as 15 June 1947.");
    }

    [Theory]
    [InlineData("placeholder-date.csv")]
    [InlineData("zero-date.xlsx")]
    public void ADateThatHoldsAPlace_IsSetAsideByItsRow(string file) =>
        Fans(file, Register).Warnings.Should().ContainSingle().Which.Message.Should().Match("Row 14: Installed on is *stands for no date*");

    [Theory]
    [InlineData("fans-plain.xlsx")]
    [InlineData("dates-1904-true.xlsx")]
    [InlineData("hidden-first-sheet.xlsx")]
    [InlineData("strict.xlsx")]
    [InlineData("apostrophes.csv")]
    public void OneLog_HoweverItWasSaved_GivesOneFit(string file) => Fans(file, new()).Warnings.Should().BeEmpty();

    [Fact]
    public void ErrorCells_AreNamed() =>
        FluentActions
            .Invoking(() => Read("error-cell.xlsx", Register))
            .Should()
            .Throw<InvalidTableException>()
            .WithMessage("*Row 2: Failed on is '#REF!', which is a spreadsheet's error*Row 4: Failed on is '#REF!'*");

    [Fact]
    public void AStrayQuote_IsNamedByItsLine() =>
        FluentActions
            .Invoking(() => Read("stray-quotes.csv"))
            .Should()
            .Throw<FormatException>()
            .WithMessage("A stray quote on line 4 *line 11*");

    private static LogTable Read(string file, LogLayout? layout = null) =>
        Logs.Read(Faults.PathOf(file), (layout ?? new()) with { LatestYear = 2027 });

    private static MaintenanceLog Repaired(string file, LogLayout? layout = null) =>
        new(Read(file, layout)) { From = new(2020, 1, 1), To = new(2022, 6, 19) };

    /// <summary>The log of the twelve fans, once its fit is seen to be theirs.</summary>
    private static MaintenanceLog Fans(string file, LogLayout layout)
    {
        MaintenanceLog log = new(Read(file, layout))
        {
            From = new(2010, 1, 1),
            To = new(2022, 12, 31),
            TimeUnit = TimeSpan.FromDays(365.25),
        };
        Fits.Lifetime().Fit(log.ToHistories()).NormalStage.ShouldBeWeibull(10.702, 6.258, 1e-4);
        return log;
    }
}

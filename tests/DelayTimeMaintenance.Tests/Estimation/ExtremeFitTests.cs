using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Tests.Estimation;

/// <summary>Records whose maximum lies far out, or is moved by one entry.</summary>
public class ExtremeFitTests
{
    private static readonly StageEstimator OneStage = new() { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None };

    [Fact]
    public void Fit_WithOneUnitFarBeyondTheRest_FindsTheMaximum()
    {
        double[] failures = [.. Enumerable.Range(1, 2000).Select(i => 100 * Math.Cbrt(-Math.Log(1 - ((i - 0.5) / 2000))))];
        StageFit fit = OneStage.Fit(Records.Lifetimes(failures, survivors: 1, survivedTo: 3000));
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(-10507.2, 0.05);
        fit.Parameters[1].Value.Should().BeApproximately(1.613, 5e-4);
    }

    [SlowFact]
    public void Fit_ThreeStagesWithAMistypedDate_CountsItInFull()
    {
        StageEstimator estimator = new() { ImprovementFactor = 0.5 };
        UnitHistory[] histories = [.. Records.Chimney, new([new(40, ObservationKind.Normal), new(30_000, ObservationKind.Failed)])];
        StageFit fit = estimator.Fit(histories);

        // The other units' fit gives that failure a chance far below any double, so some stage must grow a tail for it.
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeInRange(-2900, -2600);
        fit.Parameters.Where(parameter => parameter.Name.EndsWith("Shape", StringComparison.Ordinal))
            .Min(parameter => parameter.Value)
            .Should()
            .BeLessThan(1);
    }

    /// <summary>The integrand is a narrow peak, at cumulative hazards in the hundreds.</summary>
    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(200)]
    public void Likelihood_OfAChanceBelowAnyDouble_IsRight(double time)
    {
        RunStages stages = new(new(WeibullStage.FromScale(1, 2), 0), AgedStage.Instant, new(WeibullStage.FromScale(1, 2), 0));

        // Two such stages outlast t with the chance e^(−t²) + √(π/2)·t·e^(−t²/2)·erf(t/√2).
        new RunPosterior(order: 10, depth: 25)
            .Weigh(new(0, new([]), End: time), stages, new([], (_, state, finding) => InspectionErrors.None.Chance(state, finding)))
            .Should()
            .BeApproximately(Math.Log(time * Math.Sqrt(Math.PI / 2)) - (time * time / 2), 1e-8);
    }

    [Theory]
    [InlineData(new[] { 98.0, 100, 102 }, 0, 100.80015, 69.944396, -5.77229091)]
    [InlineData(new[] { 1.0, 10, 100 }, 1000, 4.0645713e14, 0.2173654, -34.92031209)]
    public void Fit_TightOrRareFailures_HasItsMaximum(double[] failures, int survivors, double scale, double shape, double logLikelihood)
    {
        StageFit fit = OneStage.Fit(Records.Lifetimes(failures, survivors, survivedTo: 1000));
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(logLikelihood, 1e-8);
        fit.Parameters[0].Value!.Value.ShouldBeNear(scale, 1e-5);
        fit.Parameters[1].Value!.Value.ShouldBeNear(shape, 1e-6);
    }

    [Theory]
    [InlineData(new[] { 98.0, 100, 102 }, 0)]
    [InlineData(new[] { 99.9, 100, 100.1 }, 0)]
    [InlineData(new[] { 1e-9, 1, 1e9 }, 0)]
    [InlineData(new[] { 1.0, 10, 100 }, 1000)]
    [InlineData(new[] { 1.0, 10, 100 }, 1_000_000_000)]
    public void Fit_SuchRecordsInEveryFamily_HaveAMaximum(double[] failures, int survivors)
    {
        foreach (StageFamily family in Enum.GetValues<StageFamily>().Except([StageFamily.None]))
        {
            StageFit fit = new StageEstimator
            {
                NormalFamily = family,
                MinorDefectFamily = StageFamily.None,
                SevereDefectFamily = StageFamily.None,
                ImprovementFactor = 1,
            }.Fit(Records.Lifetimes(failures, survivors, survivedTo: 1000));
            fit.Undetermined.Should().BeEmpty("{0} has a maximum", family);
            fit.Converged.Should().BeTrue();
            if (family == StageFamily.LogNormal && survivors == 0)
            {
                double mean = failures.Average(Math.Log);
                fit.Parameters[1].Value!.Value.ShouldBeNear(Math.Sqrt(failures.Average(time => Math.Pow(Math.Log(time) - mean, 2))), 1e-5);
            }
        }
    }

    [Fact]
    public void Fit_ThousandsOfFaults_AreCountedByKindInAShortMessage()
    {
        UnitHistory backwards = new([new(10, ObservationKind.MinorDefect), new(20, ObservationKind.Normal)]);
        UnitHistory undead = new([new(10, ObservationKind.Failed), new(20, ObservationKind.Normal)]);
        InvalidRecordsException error = FluentActions
            .Invoking(() => new StageEstimator().Fit([.. Enumerable.Repeat(backwards, 2000), .. Enumerable.Repeat(undead, 30)]))
            .Should()
            .Throw<InvalidRecordsException>()
            .WithMessage("*2000 milder than an earlier finding, 30 after a failure*InspectionErrors*FitsInspectionErrors*")
            .Which;
        error.Message.Length.Should().BeLessThan(1000);
        error.Faults.Should().HaveCount(2030);
    }
}

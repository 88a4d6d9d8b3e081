using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Process;
using static DelayTimeMaintenance.ObservationKind;

namespace DelayTimeMaintenance.Tests.Estimation;

public class RecordTests
{
    [Fact]
    public void Fit_ContradictoryRecords_AreAllReportedWithUnitAndPosition()
    {
        UnitHistory[] histories =
        [
            new([new(20, Normal), new(10, MinorDefect)]),
            new([new(10, SevereDefect), new(10, Repaired), new(10, Normal), new(30, Failed)]),
            new([new(10, Failed), new(15, Normal), new(-1, Normal), new(double.NaN, Normal)]) { Name = "East stack" },
            new([new(10, SevereDefect), new(20, MinorDefect), new(30, (ObservationKind)99)]),
            new([new(0, Failed)]),
            new([new(5, MinorDefect), new(5, Failed)]),
        ];
        InvalidRecordsException error = FluentActions
            .Invoking(() => new StageEstimator().Fit(histories))
            .Should()
            .Throw<InvalidRecordsException>()
            .Which;
        error
            .Faults.Select(fault => (fault.Unit, fault.Position))
            .Should()
            .Equal((0, 0), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (4, 0), (5, 1));
        error.Message.Should().Contain("unit 2 (East stack), position 1: Normal at 15 comes after the failure at 10");
    }

    /// <summary>With exponential stages, the chance of each state is a sum of exponentials.</summary>
    [Fact]
    public void Likelihood_OfEachKindOfEntry_MatchesTheClosedForm()
    {
        (double a, double b, double c) = (0.1, 0.2, 0.5);
        double StaysNormal(double t) => Math.Exp(-a * t);
        double IsMinor(double t) => a * (Math.Exp(-a * t) - Math.Exp(-b * t)) / (b - a);
        double IsSevere(double t) =>
            a
            * b
            * (
                (Math.Exp(-a * t) / ((b - a) * (c - a)))
                + (Math.Exp(-b * t) / ((a - b) * (c - b)))
                + (Math.Exp(-c * t) / ((a - c) * (b - c)))
            );

        (Observation[] Entries, double Likelihood)[] cases =
        [
            ([new(4, NotFailed)], StaysNormal(4) + IsMinor(4) + IsSevere(4)),
            ([new(4, Defective)], IsMinor(4) + IsSevere(4)),
            ([new(3, Normal), new(7, MinorDefect)], StaysNormal(3) * IsMinor(4)),
            ([new(4, SevereDefect), new(6, SevereDefect), new(9, Failed)], IsSevere(4) * Math.Exp(-5 * c) * c),
            ([new(4, SevereDefect), new(4, Repaired), new(6, Failed)], IsSevere(4) * IsSevere(2) * c),
            ([new(3, Normal), new(7, FoundFailed)], StaysNormal(3) * (1 - StaysNormal(4) - IsMinor(4) - IsSevere(4))),
            (
                [new(3, NotFailed), new(7, FoundFailed)],
                StaysNormal(3) + IsMinor(3) + IsSevere(3) - StaysNormal(7) - IsMinor(7) - IsSevere(7)
            ),
            ([new(5000, Failed)], IsSevere(5000) * c),
        ];
        StageFamily[] families = [StageFamily.Exponential, StageFamily.Exponential, StageFamily.Exponential];
        RunStages stages = new(
            new(ExponentialStage.FromRate(a), 0),
            new(ExponentialStage.FromRate(b), 0),
            new(ExponentialStage.FromRate(c), 0)
        );
        RunPosterior posterior = new(order: 10, depth: 30);
        foreach ((Observation[] entries, double expected) in cases)
        {
            Sample sample = new([new(entries)], families, [], [new()], [], (false, false), default);
            Math.Exp(
                    sample.Runs.Sum(each =>
                        posterior.Weigh(each.Run, stages, new([], (_, state, finding) => InspectionErrors.None.Chance(state, finding)))
                    )
                )
                .ShouldBeNear(expected, 1e-9);
        }
    }
}

using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Support;

internal static class Assertions
{
    /// <summary>A 95% interval widened by this is four standard errors, which many seeded comparisons can all be held to.</summary>
    public const double Wide = 2.05;

    public static void ShouldBeNear(this double actual, double expected, double relativeTolerance) =>
        actual.Should().BeApproximately(expected, relativeTolerance * Math.Abs(expected));

    public static void ShouldCover(this PolicyEvaluation sampled, double costRate) =>
        sampled.CostRate.Should().BeApproximately(costRate, Wide * sampled.CostRateError);

    public static void ShouldAccountForEveryCycle(this PolicyEvaluation result) =>
        result.Events.Sum(renewal => renewal.Probability).Should().BeApproximately(1, 1e-8);

    public static void ShouldAgreeWithSimulation(this PolicyEvaluation result, MaintenanceModel model, int cycles = 200_000)
    {
        PolicyEvaluation simulated = new PolicySimulator(model).Simulate(result.Policy, cycles, seed: 1);

        // An ending too rare to have been drawn is missing from the interval, so it is allowed for by its own weight.
        double unseen = result
            .Events.Where(renewal => renewal.Probability * cycles < 20)
            .Sum(renewal => Math.Abs(renewal.CostShare) + renewal.LengthShare + renewal.Probability);
        simulated
            .CostRate.Should()
            .BeApproximately(result.CostRate, (Wide * simulated.CostRateError) + ((unseen + 1e-7) * Math.Abs(result.CostRate)));
    }

    /// <summary>Each event's probability and shares must agree, to a tolerance times the square root of their size.</summary>
    public static void ShouldShareOutLike(this PolicyEvaluation simulated, PolicyEvaluation exact, double tolerance) =>
        exact
            .Events.Should()
            .AllSatisfy(expected =>
            {
                RenewalEvent found = simulated.Events.SingleOrDefault(renewal => renewal.Name == expected.Name) ?? new();
                double allowed = (tolerance * Math.Sqrt(expected.Probability + Math.Abs(expected.CostShare))) + 1e-4;
                found.Probability.Should().BeApproximately(expected.Probability, allowed, expected.Name);
                found.CostShare.Should().BeApproximately(expected.CostShare, allowed, expected.Name);
                found.LengthShare.Should().BeApproximately(expected.LengthShare, allowed, expected.Name);
            });

    /// <summary>The error must name the parameter, and give its value and the range allowed.</summary>
    public static void ShouldRefuse(Func<object?> call, string parameter, string value)
    {
        ArgumentException error = call.Should().Throw<ArgumentException>().Which;
        error.ParamName.Should().Be(parameter);
        error.Message.Should().StartWith($"{parameter} must ").And.Contain(value);
    }
}

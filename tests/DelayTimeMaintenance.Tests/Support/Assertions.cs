using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Support;

internal static class Assertions
{
    /// <summary>A 95% interval widened by this is four standard errors, which many seeded comparisons can all be held to.</summary>
    public const double Wide = 2.05;

    public static void ShouldBeNear(this double actual, double expected, double relativeTolerance) =>
        actual.Should().BeApproximately(expected, relativeTolerance * Math.Abs(expected));

    /// <summary>The interval must hold the rate, and must not do so by being wide.</summary>
    public static void ShouldCover(this PolicyEvaluation sampled, double costRate)
    {
        sampled.CostRate.Should().BeApproximately(costRate, Wide * sampled.CostRateError);
        sampled.CostRateError.Should().BeLessThan(0.05 * Math.Abs(costRate));
    }

    public static void ShouldAccountForEveryCycle(this PolicyEvaluation result) =>
        result.Events.Sum(renewal => renewal.Probability).Should().BeApproximately(1, 1e-8);

    /// <summary>The tolerance comes from the simulation and the model's prices alone, so that a wrong result cannot widen it.</summary>
    public static void ShouldAgreeWithSimulation(this PolicyEvaluation result, MaintenanceModel model, int cycles = 200_000)
    {
        PolicyEvaluation simulated = new PolicySimulator(model).Simulate(result.Policy, cycles, seed: 1);

        // An ending too rare to have been drawn is missing from the interval, so five of the costliest cycles are allowed for.
        MaintenanceCosts costs = model.Costs;
        double costliest =
            simulated.CycleCost
            + Math.Max(costs.Failure, Math.Max(costs.InspectionReplacement, costs.AgeReplacement))
            + costs.ExpeditedSpare
            + (costs.ShortagePerTime * model.LeadTime.Mean);
        double unseen = 5 * costliest / (cycles * simulated.CycleLength);
        result.CostRate.Should().BeApproximately(simulated.CostRate, (Wide * simulated.CostRateError) + unseen);
    }

    /// <summary>Each event's probability and shares must agree, to a tolerance times the square root of their simulated size.</summary>
    public static void ShouldShareOutLike(this PolicyEvaluation simulated, PolicyEvaluation exact, double tolerance) =>
        exact
            .Events.Should()
            .AllSatisfy(expected =>
            {
                RenewalEvent found = simulated.Events.SingleOrDefault(renewal => renewal.Name == expected.Name) ?? new();
                double allowed = (tolerance * Math.Sqrt(found.Probability + Math.Abs(found.CostShare))) + 1e-4;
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

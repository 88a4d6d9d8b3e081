using System.Globalization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests;

public class ValidationTests
{
    private static readonly MaintenancePolicy Policy = Examples.PaperPolicy;
    private static readonly StageDistribution Stage = ExponentialStage.FromRate(1);

    private static readonly (string Name, Func<double, object> Call)[] Positive =
    [
        ("rate", x => WeibullStage.FromRate(x, 1)),
        ("shape", x => WeibullStage.FromRate(1, x)),
        ("scale", x => WeibullStage.FromScale(x, 1)),
        ("rate", ExponentialStage.FromRate),
        ("sigma", x => new LogNormalStage(0, x)),
        ("rate", x => GammaStage.FromRate(x, 1)),
        ("shape", x => GammaStage.FromRate(1, x)),
        ("standardDeviation", x => LeadTime.Normal(1, x)),
        ("sigma", x => LeadTime.LogNormal(0, x)),
        ("inspectionInterval", x => new MaintenancePolicy(x, 1, 1)),
        ("InspectionInterval", x => Policy with { InspectionInterval = x }),
        ("age", MaintenancePolicy.AgeReplacement),
        ("tolerance", x => new QuadratureEngine(x)),
        ("tolerance", x => new SampleBudget(x, 100)),
        ("minimum", x => IntervalRange.Continuous(x, 1)),
        ("maximum", x => IntervalRange.Grid(1, x, 1)),
        ("step", x => IntervalRange.Grid(1, 2, x)),
        ("interval", IntervalRange.Exactly),
        ("MaximumFailureRate", x => new PolicySearch { MaximumFailureRate = x }),
        ("MaximumWaitShare", x => new PolicySearch { MaximumWaitShare = x }),
    ];

    private static readonly (string Name, Func<double, object> Call)[] NonNegative =
    [
        ("location", x => WeibullStage.FromScale(1, 1, x)),
        ("age", x => Stage.Hazard(x)),
        ("age", x => Stage.Survival(x)),
        ("cumulativeHazard", x => Stage.InverseCumulativeHazard(x)),
        ("mean", x => LeadTime.Normal(x, 1)),
        ("minimum", x => LeadTime.Uniform(x, 1)),
        ("value", LeadTime.Fixed),
        ("deliveries[1]", x => LeadTime.FromObservations(1, x)),
        ("timeSinceOrder", x => LeadTime.Fixed(1).ExpectedWait(x)),
        ("improvementFactor", x => new ProportionalAgeReduction(x)),
        ("ImprovementFactor", x => new StageEstimator { ImprovementFactor = x }),
        ("cost", x => new AddedEvent("x", x, _ => true)),
        ("plannedCost", x => MaintenanceModel.AgeReplacement(Stage, x, 1)),
        ("inspectionCost", x => MaintenanceModel.TwoStage(Stage, Stage, x, 1, 1)),
        .. typeof(MaintenanceCosts)
            .GetProperties()
            .Select(cost =>
                (
                    cost.Name,
                    new Func<double, object>(x =>
                    {
                        cost.SetValue(new MaintenanceCosts(), x, System.Reflection.BindingFlags.DoNotWrapExceptions, null, null, null);
                        return x;
                    })
                )
            ),
    ];

    private static readonly (string Name, Func<int, object> Call)[] Counts =
    [
        ("severeDefectLimit", n => new MaintenancePolicy(1, n, 1)),
        ("ageLimitIntervals", n => new MaintenancePolicy(1, 1, n)),
        ("SevereDefectLimit", n => Policy with { SevereDefectLimit = n }),
        ("AgeLimitIntervals", n => Policy with { AgeLimitIntervals = n }),
        ("ShorteningDivisor", n => Policy with { ShorteningDivisor = n }),
        ("sampleSize", n => new SobolEngine(n, 1)),
        ("sampleSize", n => new MonteCarloEngine(n, 1)),
        ("Replicates", n => new SobolEngine(8, 1) { Replicates = n }),
        ("cycles", n => new PolicySimulator(Examples.Chimney).Simulate(Policy, n, 1)),
        ("count", CountRange.Exactly),
        ("maximum", n => CountRange.Between(3, n)),
        ("MaxDegreeOfParallelism", n => new PolicySearch { MaxDegreeOfParallelism = n }),
        ("Count", n => new UnitHistory([]) { Count = n }),
    ];

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-0.5)]
    [InlineData(0)]
    public void BadNumbers_AreRefusedByNameValueAndRange(double bad)
    {
        foreach ((string name, Func<double, object> call) in bad == 0 ? Positive : [.. Positive, .. NonNegative])
        {
            Assertions.ShouldRefuse(() => call(bad), name, $"but was {bad.ToString(CultureInfo.InvariantCulture)}.");
        }
    }

    [Fact]
    public void CountsBelowOne_AreRefusedByNameValueAndRange()
    {
        foreach ((string name, Func<int, object> call) in Counts)
        {
            Assertions.ShouldRefuse(() => call(0), name, "but was 0.");
        }
    }

    [Fact]
    public void NullsAndReversedRanges_AreRefusedByName()
    {
        Assertions.ShouldRefuse(() => Examples.Chimney with { NormalStage = null! }, "NormalStage", "null");
        Assertions.ShouldRefuse(() => Examples.Chimney with { Costs = null! }, "Costs", "null");
        Assertions.ShouldRefuse(() => new PolicyEvaluator(null!), "model", "null");
        Assertions.ShouldRefuse(() => new PolicyOptimizer(null!), "model", "null");
        Assertions.ShouldRefuse(() => new PolicyEvaluator(Examples.Chimney).Evaluate(null!), "policy", "null");
        Assertions.ShouldRefuse(() => new StageEstimator().Fit(null!), "histories", "null");
        Assertions.ShouldRefuse(() => LeadTime.Uniform(5, 3), "maximum", "at least 5, but was 3");
        Assertions.ShouldRefuse(() => IntervalRange.Continuous(5, 3), "maximum", "at least 5, but was 3");
        Assertions.ShouldRefuse(
            () => new PolicyEvaluator(MaintenanceModel.AgeReplacement(StageDistribution.None, 1, 1)),
            "model",
            "all three"
        );
        Assertions.ShouldRefuse(() => new PolicySearch { ShorteningDivisor = CountRange.NoLimit }, "ShorteningDivisor", "no limit");
    }
}

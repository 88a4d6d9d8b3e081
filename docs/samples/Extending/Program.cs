// Changes one part of the policy or the model at a time, through the public API alone.
using DelayTimeMaintenance;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Samples;
using DelayTimeMaintenance.Simulation;
using MathNet.Numerics.Distributions;

MaintenanceModel chimney = PaperExample.Chimney();
MaintenancePolicy policy = new(inspectionInterval: 40, severeDefectLimit: 3, ageLimitIntervals: 8);
Console.WriteLine($"{"",-46}{"quadrature",14}   simulation");
Compare("The chimney, unchanged", chimney, policy);

// 1. Rules of your own. This one adds a renewal event to the paper's rule, and counts in the rule's memory.
MaintenanceRule threeStrikes = MaintenanceRule.From(
    "Three strikes",
    visit =>
    {
        int streak = visit.Finding == UnitState.MinorDefect ? visit.Memory + 1 : 0;
        return streak == 3 ? Decision.Replace("Third minor finding", cost: 400) : MaintenanceRule.Paper.Decide(visit).Remembering(streak);
    }
);
Compare("1. The third minor finding in a row ends it", chimney, policy with { Rule = threeStrikes });
Compare(
    "   The same, with one in five missed",
    chimney with
    {
        InspectionErrors = new() { MinorAsNormal = 0.2 },
    },
    policy with
    {
        Rule = threeStrikes,
    }
);

// An event on the model is wrapped around whatever rule the policy has.
AddedEvent relapse = new("Relapse", cost: 300, found => found.State == UnitState.MinorDefect && found.Repairs > 0);
Compare("   A minor defect after a repair ends it", chimney with { AddedEvents = [relapse] }, policy);

MaintenanceModel anyDefect = new()
{
    NormalStage = WeibullStage.FromScale(3, 2.5),
    MinorDefectStage = WeibullStage.FromScale(5, 5),
    SevereDefectStage = WeibullStage.FromScale(5, 5),
    Costs = new MaintenanceCosts
    {
        Inspection = 0.05,
        InspectionReplacement = 1,
        AgeReplacement = 1,
        Failure = 10,
    },
    AddedEvents = [new AddedEvent("Minor defect found", cost: 1, found => found.State == UnitState.MinorDefect)],
};
Compare("   Another unit, where any defect ends it", anyDefect, new MaintenancePolicy(1, severeDefectLimit: 1, ageLimitIntervals: 4));

// 2. A further cost on an existing event, written as an integrand over the last run.
ExtraCost damage = new("Damage", CycleEnding.Failure, run => 200 * run.SevereDefectDuration);
Compare("2. Time spent severe makes a failure dearer", chimney with { ExtraCosts = [damage] }, policy);

// 3. Stages and lead times of your own.
Compare(
    "3. Own stages, and observed deliveries",
    chimney with
    {
        NormalStage = StageDistribution.FromHazard(age => (0.01 * Math.Exp(-age / 10)) + (0.0001 * age)),
        MinorDefectStage = StageDistribution.FromCumulativeHazard(age => Math.Exp(age / 90) - 1),
        SevereDefectStage = StageDistribution.FromDistribution(new Rayleigh(scale: 34)),
        LeadTime = LeadTime.FromObservations(22, 25, 25, 28, 31, 33, 47),
    },
    policy
);

// 4. Another repair effect: this one renews the surface, but not what lies beneath.
RepairEffect recoating = RepairEffect.FromVirtualAge((repairTime, stage) => stage == WearStage.Normal ? 0 : 0.7 * repairTime);
Compare("4. A repair that differs by stage", chimney with { Repair = recoating }, policy);

// 5. Another point set: see HaltonEngine.cs.
PolicyEvaluation halton = new PolicyEvaluator(chimney, new HaltonEngine(sampleSize: 16_384, seed: 1)).Evaluate(policy);
Console.WriteLine($"{"5. The chimney by Halton points",-46}{halton.CostRate,14:F4} ± {halton.CostRateError:G2}");

// 6. An event written as the paper writes its own, by its region and its cost: the failures that give under 10 units of severe warning.
PaperEvents paper = new(chimney, policy);
EventIntegral abrupt = new(
    "Abrupt failure",
    from failure in paper.All.Take(3)
    from term in failure.Terms
    select term with
    {
        Z = (x, y) => (0, Math.Min(10, term.Z(x, y).Upper)),
        CycleCost = (_, _, _) => 3000,
        CycleLength = (_, _, _) => 0,
    }
);
SobolEngine sobol = new(sampleSize: 4096, seed: 1);
var fourteen = paper.All.Select(each => each.Integrate(sobol)).ToArray();
double rate = (fourteen.Sum(each => each.Cost.Value) + abrupt.Integrate(sobol).Cost.Value) / fourteen.Sum(each => each.Length.Value);
ExtraCost same = new("Abrupt failure", CycleEnding.Failure, run => run.SevereDefectDuration < 10 ? 3000 : 0);
PolicyEvaluation played = new PolicySimulator(chimney with { ExtraCosts = [same] }).Simulate(policy, cycles: 500_000, seed: 1);
Console.WriteLine($"{"6. An abrupt failure costs 3,000 more",-46}{rate,14:F3}   {played.CostRate:G5} ± {played.CostRateError:G2}");

static void Compare(string change, MaintenanceModel model, MaintenancePolicy policy)
{
    PolicyEvaluation exact = new PolicyEvaluator(model).Evaluate(policy);
    PolicyEvaluation simulated = new PolicySimulator(model).Simulate(policy, cycles: 500_000, seed: 1);
    Console.WriteLine($"{change,-46}{exact.CostRate,14:G10}   {simulated.CostRate:G5} ± {simulated.CostRateError:G2}");
}

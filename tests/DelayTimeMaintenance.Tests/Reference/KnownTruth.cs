using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>Plans simulated exports with the tool, and prices the plans on the models that the exports were drawn from.</summary>
internal static class KnownTruth
{
    /// <summary>A critical asset's failure costs this many times its work order, on top of that.</summary>
    private const double Consequence = 1.5;

    /// <summary>A class of 6 to 150 assets, under a practice that may be anywhere from good to poor.</summary>
    public static SimulatedClass Draw(string name, Random random)
    {
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        (int count, double life, double replacement) = ((int)Between(6, 151), Between(1000, 4500), Between(1000, 30_000));
        (double, double) Stage(double least, double most) => (life * Between(least, most), Between(1.3, 3.5));
        (double, double, double) costs = (replacement * Between(0.005, 0.06), replacement, replacement * Between(2, 12));
        double interval = 91.3125 * random.GetItems([1, 2, 4, 4, 8], 1)[0];
        SimulatedClass drawn = random.Next(5) switch
        {
            0 => new(name, count, [Stage(1, 1)], costs)
            {
                ReplacementAge = random.Next(3) == 0 ? null : Math.Round(life * Between(0.35, 1)),
            },
            1 => new(name, count, [Stage(1, 1.5)], costs with { Item3 = 1.2 * replacement })
            {
                Interval = interval,
                CostOfLyingFailed = 0.012 * replacement,
            },
            2 => new(name, count, [Stage(0.7, 0.9), Stage(0.08, 0.3)], costs) { Interval = interval },
            _ => new(name, count, [Stage(0.5, 0.8), Stage(0.1, 0.35), Stage(0.06, 0.2)], costs) { Interval = interval },
        };
        return drawn with
        {
            ShockRate = random.Next(4) == 0 ? Between(0.05, 0.5) / life : 0,
            StandbyUse = random.Next(4) == 0 && !drawn.HidesFailures ? Between(0.25, 0.6) : null,
        };
    }

    /// <summary>The example's layout, with each class's own consequences.</summary>
    private static SettingsFile SettingsFor(IEnumerable<SimulatedClass> truths)
    {
        System.Text.Json.Nodes.JsonObject settings = SettingsFile.Parse(Resources.Read("example-settings.json"), "example");
        settings.Remove("Consequences");
        settings["Classes"] = System.Text.Json.JsonSerializer.SerializeToNode(
            truths.ToDictionary(
                truth => truth.Name,
                truth => new
                {
                    Consequences = new { Column = "Criticality", Costs = new { High = Consequence * truth.Costs.Failure, Low = 0 } },
                    HiddenFailures = truth.HidesFailures ? new { CostPerTime = truth.CostOfLyingFailed } : null,
                }
            )
        );
        return new(settings);
    }

    public static PlantPlan Plan(SimulatedClass[] truths, int seed) =>
        new(new("simulated", SimulatedClass.Export(truths, seed), SettingsFor(truths)));

    /// <summary>A policy's true cost rate by the calendar, for an asset with some rate of use and some consequence.</summary>
    public static double Rate(SimulatedClass truth, MaintenancePolicy policy, double use = 1, double consequence = 0)
    {
        StageDistribution Stage(Index at, int fewest) =>
            truth.Stages.Length < fewest
                ? StageDistribution.None
                : WeibullStage.FromScale(truth.Stages[at].Scale / use, truth.Stages[at].Shape);
        (double inspection, double replacement, double failure) = truth.Costs;
        MaintenanceModel model = new()
        {
            NormalStage = Stage(0, 1),
            MinorDefectStage = Stage(1, 3),
            SevereDefectStage = Stage(^1, 2),
            ShockRate = truth.ShockRate * use,
            HiddenFailures = truth.CostOfLyingFailed is { } cost ? new() { CostPerTime = cost } : null,
            Costs = new()
            {
                Inspection = inspection,
                Repair = 100 * failure,
                AgeReplacement = replacement,
                InspectionReplacement = replacement,
                Failure = failure + consequence,
            },
        };
        return new global::DelayTimeMaintenance.Evaluation.PolicyEvaluator(model, new QuadratureEngine(tolerance: 1e-5))
            .Evaluate(policy)
            .CostRate;
    }

    public static MaintenancePolicy PracticeOf(SimulatedClass truth) =>
        truth.Interval is { } interval ? new(interval, 1, null) { ShorteningDivisor = 1 }
        : truth.ReplacementAge is { } age ? MaintenancePolicy.AgeReplacement(age)
        : MaintenancePolicy.RunToFailure;

    public static Score ScoreOf(SimulatedClass truth, ClassPlan plan)
    {
        double Yearly(GroupPlan group, MaintenancePolicy policy) =>
            group
                .Units.Select(unit => int.Parse(unit.History.Name![^3..], null))
                .CountBy(asset =>
                    (Use: asset % 4 == 0 ? truth.StandbyUse ?? 1 : 1, Cost: asset % 3 == 0 ? Consequence * truth.Costs.Failure : 0)
                )
                .Sum(each => group.Year * each.Value * Rate(truth, policy, each.Key.Use, each.Key.Cost));
        (GroupPlan Group, double Today, double Saving)[] groups =
        [
            .. from each in plan.Groups
            let today = Yearly(each, PracticeOf(truth))
            select (each, today, each.Best is { } best ? today - Yearly(each, best.Policy) : 0),
        ];
        bool? Covers(Func<GroupPlan, bool> counts) =>
            SavingRange.Sum(plan.Groups.Where(counts).Select(group => group.Range)) is { } range
            && groups.Where(each => counts(each.Group)).Sum(each => each.Saving) is var saving
                ? range.Lower <= saving && saving <= range.Upper
                : null;
        return new(
            [.. groups.Where(each => each.Group.Changes).Select(each => each.Saving / each.Today)],
            Covers(group => group.ClaimsSaving),
            Covers(group => group.IsBorneOut),
            groups.Max(each => (double?)Math.Abs((Yearly(each.Group, each.Group.Today.Policy) / each.Today) - 1)),
            !plan.IsBorneOut
        );
    }

    /// <param name="TrueSavings">What each recommended change truly saves, as a share of today's cost.</param>
    /// <param name="IsClaimCovered">Whether the range of the class's claimed saving holds the true one; null if none is claimed.</param>
    /// <param name="IsCovered">The same for the best change of every group, recommended or not.</param>
    /// <param name="PracticeError">How far the true cost of the practice that was read lies from that of the real one, at worst.</param>
    /// <param name="IsContradicted">Whether the tool found that the log contradicts its practice.</param>
    public sealed record Score(double[] TrueSavings, bool? IsClaimCovered, bool? IsCovered, double? PracticeError, bool IsContradicted)
    {
        public override string ToString() =>
            $"saves [{string.Join(", ", TrueSavings.Select(saving => $"{saving:P1}"))}], covered {IsClaimCovered}/{IsCovered}, practice off by {PracticeError:P1}{(IsContradicted ? ", contradicted" : "")}";
    }
}

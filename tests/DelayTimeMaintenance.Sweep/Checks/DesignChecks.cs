using System.Text.Json;
using System.Text.RegularExpressions;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A designed rule is played as it was priced, and its floor lies below every rule that keeps to its ticks, prices and constraints.</summary>
internal static partial class DesignChecks
{
    /// <summary>The heading of the gaps whose median the sweep holds to a limit.</summary>
    public const string Gaps = "gap in % with right findings and one method";

    /// <summary>The calendars that a random descent prices.</summary>
    private const int Calendars = 16;

    /// <summary>Rivals on finer ticks than this to a life are too slow to price by the dozen.</summary>
    private const int MostTicksInLife = 60;

    public static void OfTheDesign(Trial trial, Draws draws)
    {
        if (trial.Design is not { } design)
        {
            return;
        }

        MaintenanceModel model = trial.Model;
        if (
            model is { InspectionMethods: [], HiddenFailures: null or { MissChance: 0 } }
            && model.InspectionErrors == new InspectionErrors()
        )
        {
            trial.Note(Gaps, 100 * design.Gap);
        }

        PriceChecks.Compare(trial, design.Evaluation, draws);
        HandoverChecks.Compare(trial, design.Policy, draws);
        JsonChecks.RequireWhole(trial, design, draws);
        RequireOwnRuleAboveFloor(trial, design);
        Scales scales = trial.Scales with { Tick = design.Tick };
        PolicyEvaluation?[] rivals =
        [
            .. Enumerable.Range(0, 3).Select(_ => trial.Price(model, RandomPolicies.Ready(model, scales, draws))),
            trial.Price(model, MaintenancePolicy.RunToFailure),
            design.Policy.Rule is TableRule ? trial.Price(model, Nudged(design.Policy, draws)) : null,
            .. Descent(trial, model, scales, draws).Select(each => each.Price),
        ];
        Array.ForEach(rivals, rival => RequireAboveFloor(trial, design, rival));

        // A higher price cannot make the best rule cheaper, so a floor that falls by much has lost its grip.
        MaintenanceModel costlier = model with { Costs = model.Costs with { ShortagePerTime = 1000 * model.Costs.ShortagePerTime } };
        if (costlier != model && draws.Chance(0.1) && trial.DesignFor(costlier, design.Tick) is { } other && other.Tick == design.Tick)
        {
            trial.Require(
                other.Floor >= 0.9 * design.Floor,
                $"A costlier shortage takes the floor from {design.Floor:G6} to {other.Floor:G6}."
            );
        }
    }

    /// <summary>The constraint is cut to fit a mixture of a cheap rule and a safe one, which no single rule may be able to match.</summary>
    public static void OfConstraints(Trial trial, Draws draws)
    {
        (MaintenanceModel model, Scales scales) = (trial.Model, trial.Scales);
        if (trial.Design is not { } free)
        {
            return;
        }

        (double failures, double availability) = (free.Evaluation.FailureRate, free.Evaluation.Availability);
        if (trial.DesignFor(model, trial.DesignersTick, (1.05 * failures) + (1e-9 / scales.Life), 0.95 * availability) is { } slack)
        {
            trial.Require(slack == free, $"Constraints that do not bind change the design from {free} to {slack}");
        }

        (Calendar Rule, PolicyEvaluation Price)[] tried = [.. Descent(trial, model, scales, draws).OrderBy(each => each.Price.CostRate)];
        bool capsFailures = availability == 1 || draws.Chance(0.6);
        double Risk(PolicyEvaluation price) => capsFailures ? price.FailureRate : 1 - price.Availability;
        if (
            tried.FirstOrDefault(each => Risk(each.Price) < 0.7 * Math.Min(Risk(free.Evaluation), Risk(tried[0].Price))).Rule is { } safe
            && trial.Price(model, Calendar.Mixed(draws.Between(0.5, 1), safe, tried[0].Rule, model, scales.Tick)) is { } mixed
            && 1.001 * Risk(mixed) is > 0 and < 1 and double most
            && trial.DesignFor(model, scales.Tick, capsFailures ? most : null, capsFailures ? null : 1 - most) is { } design
        )
        {
            trial.Require(design.IsFeasible == Risk(design.Evaluation) <= most, $"IsFeasible is wrong for a limit of {most:G6}: {design}");
            RequireOwnRuleAboveFloor(trial, design);
            foreach (PolicyEvaluation rival in tried.Select(each => each.Price).Append(mixed).Where(price => Risk(price) <= most))
            {
                RequireAboveFloor(trial, design, design.Tick == scales.Tick ? rival : null);
            }
        }
    }

    /// <summary>The short version keeps to the ticks, and no ready rule on them is cheaper by more than a search may miss.</summary>
    public static void OfTheShortVersion(Trial trial, Draws draws)
    {
        (MaintenanceModel model, double tick) = (trial.Model, trial.Scales.Tick);
        if (
            trial.DesignersTick is null
            || trial.Design is not { } design
            || trial.Call(
                WorkLimit.Search,
                token => new RuleDesigner(model) { Tick = tick, MaxDegreeOfParallelism = 1 }.Shorten(design, null, token)
            )
                is not { } shortened
        )
        {
            return;
        }

        JsonChecks.RequireWhole(trial, shortened, draws);
        trial.Require(KeepsTo(shortened.Policy, tick), $"The short version ({shortened.Policy}) leaves the ticks of {tick}.");
        RequireAboveFloor(trial, design, KeepsTo(shortened.Policy, design.Tick) ? shortened.Evaluation : null);
        foreach (int divisor in (int[])[1, 2])
        {
            PolicySearch grid = SearchChecks.Grid(divisor * tick, divisor * tick, 6) with
            {
                Rules = [MaintenanceRule.Paper, shortened.Policy.Rule],
                ShorteningDivisor = CountRange.Exactly(divisor),
            };
            SearchChecks.RequireNoWorse(
                trial,
                "The short version",
                shortened.Evaluation,
                trial.Optimize(WorkLimit.Grid, model, grid, Trial.Engine)?.Evaluation
            );
        }
    }

    /// <summary>The simplified rule is priced right, keeps to the ticks and above the floor, and fits on a notice board.</summary>
    public static void OfTheSimplifiedRule(Trial trial, Draws draws)
    {
        (MaintenanceModel model, double? tick) = (trial.Model, trial.DesignersTick);
        if (
            trial.Design is not { } design
            || trial.Call(
                WorkLimit.Search,
                token => new RuleDesigner(model) { Tick = tick, MaxDegreeOfParallelism = 1 }.Simplify(design, null, token)
            )
                is not { } simple
        )
        {
            return;
        }

        JsonChecks.RequireWhole(trial, simple, draws);
        PriceChecks.Compare(trial, simple.Evaluation, draws);
        string[] steps = simple.Evaluation.ToInstructions().Split(Environment.NewLine);
        trial.Require(steps.Length <= 8, $"The simplified rule ({simple.Policy}) takes {steps.Length} lines.");
        trial.Require(
            tick is null || KeepsTo(simple.Policy, tick.Value),
            $"The simplified rule ({simple.Policy}) leaves the ticks of {tick}."
        );
        RequireAboveFloor(trial, design, KeepsTo(simple.Policy, design.Tick) ? simple.Evaluation : null);
        SearchChecks.RequireNoWorse(
            trial,
            "The simplified rule",
            simple.Evaluation,
            design.Policy.Rule is TableRule ? null : design.Evaluation,
            tie: 1e-3
        );
        trial.Note("share by which a simplified rule costs more", simple.ExtraCostRate / design.Evaluation.CostRate);
    }

    /// <summary>Simulated histories show that a short rule keeps to a longest gap, and makes no repair if it may not.</summary>
    public static void OfLimitsOnAShortRule(Trial trial, Draws draws)
    {
        (MaintenanceModel model, double tick) = (trial.Model with { LeadTime = Distributions.LeadTime.Fixed(0) }, trial.Scales.Tick);
        ShortRuleLimits limits = new()
        {
            LongestInspectionGap = tick * draws.Between(2, 5),
            AllowsRepairs = draws.Chance(0.7),
            AllowsSevereRepairs = draws.Chance(0.5),
        };
        if (trial.DesignFor(model, tick) is not { } design || trial.Call(WorkLimit.Search, token => new RuleDesigner(model)
        {
            Tick = tick,
            ShortRuleLimits = limits,
            MaxDegreeOfParallelism = 1,
        }.Simplify(design, null, token)) is not { } simple)
        {
            return;
        }

        // A unit that awaits its spare is replaced a tick of the rule's after its last finding, so no gap is longer here.
        IReadOnlyList<UnitHistory> histories = new Simulation.PolicySimulator(model).SimulateHistories(simple.Policy, 200, draws.Seed());
        double longest = histories.Max(history =>
            history.Observations.Where(entry => entry.Kind != ObservationKind.Repaired).Select(entry => entry.Time).Prepend(0).ToArray()
                is var times
                ? times.Zip(times.Skip(1), (one, next) => next - one).Max()
                : 0
        );
        trial.Require(
            longest <= limits.LongestInspectionGap * (1 + 1e-9),
            $"Under {limits}, ({simple.Policy}) leaves a gap of {longest}: {simple}"
        );
        trial.Require(
            limits.AllowsSevereRepairs
                || !histories.Any(history =>
                    history
                        .Observations.Zip(history.Observations.Skip(1))
                        .Any(pair => pair is ({ Kind: ObservationKind.SevereDefect }, { Kind: ObservationKind.Repaired }))
                ),
            $"({simple.Policy}) repairs a severe defect, though it may not."
        );
        trial.Require(limits.AllowsRepairs || simple.Evaluation.ExpectedRepairs == 0, $"({simple.Policy}) repairs, though it may not.");
    }

    private static bool KeepsTo(MaintenancePolicy policy, double tick) =>
        policy.IsRunToFailure
        || (policy.InspectionInterval / policy.ShorteningDivisor / tick is var ticks && Math.Abs(ticks - Math.Round(ticks)) < 1e-9 * ticks);

    /// <summary>A floor allows for numerical error, so one that equals a rule's rate has been cut down to it.</summary>
    private static void RequireOwnRuleAboveFloor(Trial trial, RuleDesign design)
    {
        trial.Require(KeepsTo(design.Policy, design.Tick), $"The design ({design.Policy}) leaves its own ticks of {design.Tick}.");
        trial.Require(
            !design.IsFeasible || design.Floor < design.Evaluation.CostRate,
            $"The floor of {design.Floor:G8} is not below the design's own rate of {design.Evaluation.CostRate:G8}."
        );
    }

    private static void RequireAboveFloor(Trial trial, RuleDesign design, PolicyEvaluation? rival)
    {
        if (rival is not null)
        {
            trial.Require(
                design.Floor <= rival.CostRate + rival.CostRateError,
                $"The floor is {design.Floor:G8}, but ({rival.Policy}) costs {rival.CostRate:G8}."
            );
        }
    }

    /// <summary>Random calendars, each of which shares most of its numbers with the best so far.</summary>
    private static List<(Calendar Rule, PolicyEvaluation Price)> Descent(Trial trial, MaintenanceModel model, Scales scales, Draws draws)
    {
        List<(Calendar Rule, PolicyEvaluation Price)> tried = [];
        int life = (int)Math.Ceiling(scales.Life / scales.Tick);
        for (int i = 0; i < Calendars && life <= MostTicksInLife; i++)
        {
            Calendar calendar = Calendar.Draw(model, life, draws);
            calendar = tried.Count < Calendars / 4 ? calendar : tried.MinBy(each => each.Price.CostRate).Rule.CrossedWith(calendar, draws);
            tried.AddRange(trial.Price(model, calendar.ToPolicy(model, scales.Tick)) is { } price ? [(calendar, price)] : []);
        }

        return tried;
    }

    /// <summary>The same table with some of its inspections a tick sooner or later.</summary>
    private static MaintenancePolicy Nudged(MaintenancePolicy table, Draws draws) =>
        JsonSerializer.Deserialize<MaintenancePolicy>(
            TicksToInspection().Replace(JsonSerializer.Serialize(table), ticks => Invariant($"{ticks.Value[0] - '0' + draws.Whole(-1, 1)}"))
        )!;

    [GeneratedRegex(@"\b[2-8](?=I)")]
    private static partial Regex TicksToInspection();
}

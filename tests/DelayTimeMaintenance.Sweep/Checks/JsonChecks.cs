using System.Text.Json;
using System.Text.Json.Nodes;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Plants;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Every result keeps its figures in JSON and reads back whole, and a misspelt member is refused by name at any depth.</summary>
internal static class JsonChecks
{
    /// <summary>The members whose own members are names that the user gave.</summary>
    private static readonly string[] Dictionaries = ["Covariates", "CovariateOrigin", "ByMethod", "Kinds", "CompoundKinds", "EventColumns"];

    public static void OfResults(Trial trial, Draws draws)
    {
        (MaintenanceModel model, Scales scales) = (trial.Model, trial.Scales);
        MaintenancePolicy policy = RandomPolicies.Ready(model, scales, draws);
        RequireWhole(trial, model, draws);
        RequireWhole(trial, new LogLayout { ScoreColumn = "Score", Grades = new(draws.Whole(1, 3), 4) }, draws);
        UnitInService unit = new(new([]), draws.Between(0, 0.3) * scales.Life);
        Prognosis prognosis = new UnitAdvisor(model).Prognose(unit);
        RequireWritten(
            trial,
            prognosis,
            [.. Enum.GetValues<UnitState>().Select(prognosis.ProbabilityOf), prognosis.HiddenFailureProbability]
        );
        if (trial.Price(model, policy) is not { } price)
        {
            return;
        }

        PolicyEvaluation reopened = Reopened(price);
        trial.Require(
            reopened.ToInstructions() == policy.ToInstructions(model),
            $"A stored result's instructions are {reopened.ToInstructions()}"
        );
        Plant plant = new([new("Pair", model, policy, 2) { BaseStock = 1 }]);
        GroupToday today = new("Pair", [unit, unit]);
        void Require<T>(Func<CancellationToken, T> call)
            where T : class => RequireWhole(trial, trial.Call(WorkLimit.Other, call), draws);
        Require(_ => price);
        Require(_ => plant);
        Require(_ => today);
        Require(token => new PolicySimulator(model).Simulate(policy, 20, 1, null, token));
        Require(token => new PolicySimulator(model).SimulateHistories(policy, 1, 1, null, token)[0]);
        Require(token => new UnitAdvisor(model).NextInspection(unit, policy, token));
        Require(token => new FleetForecaster(model, policy) { Futures = 5 }.Forecast([unit], scales.Life, 2, 1, null, token));
        Require(token => new PlantForecaster(plant) { Futures = 5 }.Forecast([today], scales.Life, 2, 1, null, token));
        if (draws.Chance(0.2))
        {
            Require(token => new UnitAdvisor(model) { Futures = 20 }.Advise(unit, policy, 1, null, token));
            Require(token => new PlantSimulator(plant).Simulate(20 * scales.Life, 1, null, token));
            if (trial.Call(WorkLimit.Other, token => RepairTable.Compute(model, policy, null, null, token)) is { } table)
            {
                RequireWritten(
                    trial,
                    table,
                    [.. Enumerable.Range(0, 20).Select(tick => table.Probability(1, tick, null)).Where(chance => chance > 0)]
                );
            }
        }
    }

    public static void OfAFit(Trial trial, Draws draws)
    {
        MaintenanceModel model = Feature.Plain(trial.Scales, draws);
        IReadOnlyList<UnitHistory> histories = new PolicySimulator(model).SimulateHistories(
            new(trial.Scales.Life / 4, 1, 5),
            draws.Whole(3, 40),
            draws.Seed()
        );
        if (
            trial.Call(
                WorkLimit.Other,
                token =>
                    new StageEstimator
                    {
                        FitsShockRate = trial.Model.ShockRate > 0,
                        FailuresAreHidden = trial.Model.HiddenFailures is not null,
                        MaxDegreeOfParallelism = 1,
                    }.Fit(histories, null, token)
            ) is
            { } fit
        )
        {
            RequireWhole(trial, fit, draws);
            RequireWhole(
                trial,
                trial.Call(WorkLimit.Other, token => fit.CompletedFrom(model).CheckAgainst(histories, cancellationToken: token)[0]),
                draws
            );
        }
    }

    /// <summary>A value as it comes back from JSON, or itself if it has code in it.</summary>
    public static T Reopened<T>(T value) => Stored(value) is { } json ? JsonSerializer.Deserialize<T>(json)! : value;

    public static void RequireWhole<T>(Trial trial, T? value, Draws draws)
        where T : class
    {
        if (value is null || Stored(value) is not { } json)
        {
            return;
        }

        trial.Require(value.Equals(JsonSerializer.Deserialize<T>(json)), $"A {typeof(T).Name} does not read back whole.");
        JsonNode root = JsonNode.Parse(json)!;
        JsonObject spoilt = draws.OneOf(Objects(root).ToArray());
        spoilt["Mispelt"] = 4;
        string? refusal = null;
        try
        {
            root.Deserialize<T>();
        }
        catch (JsonException error)
        {
            refusal = error.Message;
        }

        trial.Require(
            refusal?.Contains("Mispelt", StringComparison.Ordinal) == true,
            $"An unknown member at {spoilt.GetPath()} of a {typeof(T).Name} is not refused by name. {refusal}"
        );
    }

    /// <summary>For a result that computes on demand, and so cannot be read back.</summary>
    private static void RequireWritten<T>(Trial trial, T result, double[] figures)
    {
        string json = JsonSerializer.Serialize(result);
        trial.Require(
            figures.All(figure => json.Contains(JsonSerializer.Serialize(figure), StringComparison.Ordinal)),
            $"A {typeof(T).Name} loses figures in JSON: {json[..Math.Min(json.Length, 300)]}"
        );
    }

    private static string? Stored<T>(T value)
    {
        try
        {
            return JsonSerializer.Serialize(value);
        }
        catch (NotSupportedException refusal) when (refusal.Message.Contains("is code", StringComparison.Ordinal))
        {
            return null;
        }
    }

    /// <summary>The objects that are read. A copy that a result computes from its other members is written for other readers, and never read.</summary>
    private static IEnumerable<JsonObject> Objects(JsonNode? node) =>
        node switch
        {
            JsonObject members => members
                .Where(member => !Dictionaries.Contains(member.Key) && !IsComputed(member.Key, members))
                .SelectMany(member => Objects(member.Value))
                .Append(members),
            JsonArray items => items.Take(2).SelectMany(Objects),
            _ => [],
        };

    private static bool IsComputed(string member, JsonObject owner) =>
        (member == "Policy" && owner.ContainsKey("Evaluation"))
        || (member is "NormalStage" or "MinorDefectStage" or "SevereDefectStage" && owner.ContainsKey("Parameters"));
}

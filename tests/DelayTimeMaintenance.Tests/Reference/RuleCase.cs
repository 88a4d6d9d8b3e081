using System.Text.Json;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>A model and a policy under some rule, with figures from a forward pass written apart from the library.</summary>
/// <remarks>The cases named "hypairs-" and "maped-" agree with the programs of those names to ten digits.</remarks>
internal sealed record RuleCase(string Name, MaintenanceModel Model, MaintenancePolicy Policy, Dictionary<string, double> Expected)
{
    public static IReadOnlyList<RuleCase> All { get; } =
    [
        .. JsonElement
            .Parse(File.ReadAllText(ReferenceCase.PathOf("rules.json")))
            .EnumerateArray()
            .Select(json => new RuleCase(
                json.GetProperty("name").GetString()!,
                ReferenceCase.ReadModel(json),
                ReadPolicy(json),
                json.GetProperty("expected").Deserialize<Dictionary<string, double>>()!
            )),
    ];

    public static RuleCase Named(string name) => All.Single(reference => reference.Name == name);

    public static MaintenancePolicy ReadPolicy(JsonElement json) =>
        json.GetProperty("policy").Deserialize<MaintenancePolicy>(JsonSerializerOptions.Web)! with
        {
            Rule = ReadRule(json.GetProperty("rule")),
        };

    private static MaintenanceRule ReadRule(JsonElement json)
    {
        double[] numbers = json.GetProperty("numbers").Deserialize<double[]>()!;
        return json.GetProperty("name").GetString() switch
        {
            "stock" => Rules.Stock,
            "streak" => Rules.Streak((int)numbers[0], numbers[1]),
            "postpone" => Rules.Postpone,
            "skip" => Rules.Skip(numbers[0]),
            "anydefect" => Rules.AnyDefect(skipped: 0),
            "anydefectskip" => Rules.AnyDefect(numbers[0]),
            "schedule" => Rules.Schedule([.. numbers.Select(tick => (int)tick)]),
            _ => MaintenanceRule.Paper,
        };
    }
}

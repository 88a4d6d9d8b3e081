namespace DelayTimeMaintenance.Tests.Tool;

/// <summary>Small simulated classes, and a short way to plan them.</summary>
internal static class Plans
{
    /// <summary>Run to failure, though replacing them by age would save about half.</summary>
    public static SimulatedClass Fans { get; } = new("Fans", 40, [(1500, 3)], (0, 1000, 8000));

    /// <summary>Inspected too seldom.</summary>
    public static SimulatedClass Pumps { get; } = new("Pumps", 40, [(1400, 2.5), (400, 2)], (150, 4000, 30_000)) { Interval = 730 };

    public static SimulatedClass Valves { get; } =
        new("Valves", 40, [(2500, 1.8)], (60, 2000, 2400)) { Interval = 730, CostOfLyingFailed = 30 };

    public static List<object?[]> Rows(params SimulatedClass[] truths) => SimulatedClass.Export(truths, seed: 1);

    /// <summary>Plans rows by the example's layout, on quarters and with no consequences.</summary>
    public static PlantPlan Of(List<object?[]> rows, string more = "{}")
    {
        System.Text.Json.Nodes.JsonObject usual = SettingsFile.Parse(Resources.Read("example-settings.json"), "example");
        (usual["Classes"], usual["Consequences"], usual["Step"], usual["Years"]) = (null, null, "Quarter", 2);
        return new(new("test", rows, new(SettingsFile.Overlay(usual, SettingsFile.Parse(more, nameof(more))))));
    }

    public static ClassPlan Of(SimulatedClass truth, string more = "{}") => Of(Rows(truth), more).Classes.Single();

    /// <summary>The same rows, with no cost on those of one type.</summary>
    public static List<object?[]> WithoutCostOf(this List<object?[]> rows, string type) =>
        rows.ConvertAll(row => Equals(row[3], type) ? [.. row[..^1], null] : row);
}

using System.Text.Json;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>The stored models, plants and logs that are hard to get right.</summary>
internal static class Faults
{
    public static string PathOf(string file) => ReferenceCase.PathOf($"faults/{file}");

    public static T Open<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(PathOf($"{name}.json")))!;
}

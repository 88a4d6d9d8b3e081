using System.Text.Json;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>The stored models and plants that are hard to get right.</summary>
internal static class Faults
{
    public static T Open<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(ReferenceCase.PathOf($"faults/{name}.json")))!;
}

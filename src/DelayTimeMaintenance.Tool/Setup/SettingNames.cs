using System.Text.Json.Nodes;

namespace DelayTimeMaintenance.Tool;

/// <summary>Holds the names in a settings file against the schema, so that a misspelt one is refused with the nearest right one.</summary>
internal static class SettingNames
{
    public const string SchemaFile = "settings.schema.json";

    private static readonly JsonObject Schema = JsonNode.Parse(Resources.Read(SchemaFile))!.AsObject();

    public static void RequireKnown(JsonObject settings) => Walk(settings, Schema, "");

    /// <summary>What the schema says of a setting, or of the nearest one that holds it.</summary>
    public static string Describe(string path)
    {
        (JsonObject schema, string description) = (Schema, "");
        foreach (string name in path.Split('.', '['))
        {
            schema = MemberOf(schema, name) is { } member ? Resolved(member) : [];
            description = (string?)schema["description"] ?? description;
        }

        return description;
    }

    /// <summary>The name that the fewest edits turn a word into.</summary>
    public static string? Nearest(string word, IEnumerable<string> names) =>
        names.MinBy(name => (double)Edits(word.ToUpperInvariant(), name.ToUpperInvariant()) / Math.Max(word.Length, name.Length));

    private static void Walk(JsonNode? node, JsonObject schema, string path)
    {
        schema = Resolved(schema);
        foreach (JsonNode? item in node is JsonArray items && schema["items"] is not null ? items : [])
        {
            Walk(item, schema["items"]!.AsObject(), path);
        }

        foreach ((string name, JsonNode? value) in node as JsonObject ?? [])
        {
            if (MemberOf(schema, name) is { } own)
            {
                Walk(value, own, $"{path}{name}.");
            }
            else if (schema["properties"] is JsonObject known)
            {
                string nearest = Nearest(name, known.Select(each => each.Key))!;
                throw new FormatException(
                    path.Length > 0 && MemberOf(Schema, name) is not null
                        ? $"The setting {name} cannot stand in {path[..^1]}. Move it to the top level."
                        : $"There is no setting {path}{name}. Did you mean {path}{nearest}?"
                );
            }
        }
    }

    private static JsonObject? MemberOf(JsonObject schema, string name) =>
        schema["properties"]?.AsObject().FirstOrDefault(each => each.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value?.AsObject()
        ?? schema["additionalProperties"] as JsonObject;

    private static JsonObject Resolved(JsonObject schema) =>
        (string?)schema["$ref"] is { } pointer
            ? Resolved(pointer.Split('/')[1..].Aggregate((JsonNode)Schema, (node, name) => node[name]!).AsObject())
            : schema;

    /// <summary>The Levenshtein distance.</summary>
    private static int Edits(string one, string other)
    {
        int[] row = [.. Enumerable.Range(0, other.Length + 1)];
        foreach (char letter in one)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                (row[j], diagonal) = (Math.Min(1 + Math.Min(row[j], row[j - 1]), diagonal + (letter == other[j - 1] ? 0 : 1)), row[j]);
            }
        }

        return row[^1];
    }
}

using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Tool;

/// <summary>The settings for the whole plant and for each class: the file's own, then the class's, then the command line's.</summary>
internal sealed class SettingsFile
{
    private const string ClassesName = "Classes";

    /// <summary>The settings of which a class may change single members. It replaces any other whole.</summary>
    private static readonly string[] Merged =
    [
        nameof(Settings.Layout),
        nameof(Settings.Costs),
        nameof(Settings.Consequences),
        nameof(Settings.Downtimes),
    ];

    private static readonly JsonSerializerOptions Format = new(JsonSerializerOptions.Strict)
    {
        PropertyNameCaseInsensitive = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    /// <param name="json">The file's content.</param>
    /// <param name="overrule">Applies the command line's options.</param>
    public SettingsFile(JsonObject json, Func<Settings, Settings>? overrule = null)
    {
        SettingNames.RequireKnown(json);
        Settings Read(JsonObject own) => WithCulture((overrule ?? (same => same))(Bind<Settings>(own))).Checked();
        JsonObject shared = Overlay(json, []);
        shared.Remove("$schema");
        shared.Remove(ClassesName, out JsonNode? classes);
        Plant = Read(shared);
        foreach ((string name, JsonNode? own) in ObjectOf(classes ?? new JsonObject(), ClassesName))
        {
            try
            {
                _ = Classes.TryAdd(name.Trim(), Read(Overlay(shared, ObjectOf(own, name))))
                    ? 0
                    : throw new FormatException("The class stands twice.");
            }
            catch (Exception fault) when (BadInput.Is(fault))
            {
                throw new FormatException($"In the settings of the class {name}: {BadInput.Describe(fault)}", fault);
            }
        }

        if (Classes.Count > 0 && Plant.ClassColumn is null)
        {
            throw new FormatException("The settings have Classes, so they need a ClassColumn.");
        }
    }

    public Settings Plant { get; }

    /// <summary>The classes that have settings of their own.</summary>
    public Dictionary<string, Settings> Classes { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads JSON as people write it, with comments and trailing commas.</summary>
    public static JsonObject Parse(string text, string source)
    {
        try
        {
            JsonDocumentOptions options = new()
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            return ObjectOf(JsonNode.Parse(text, documentOptions: options), source);
        }
        catch (JsonException fault)
        {
            string place = fault.LineNumber is { } line ? $" on line {line + 1}" : "";
            throw new FormatException($"{source} is not valid JSON{place}: {fault.Message.Split(" LineNumber:")[0]}", fault);
        }
    }

    /// <summary>Turns JSON into a value. The serialiser's own messages name its types, so they are replaced.</summary>
    public static T Bind<T>(JsonObject json)
    {
        try
        {
            return json.Deserialize<T>(Format)!;
        }
        catch (JsonException fault)
            when (fault.Message.Contains(" Path: $", StringComparison.Ordinal) && fault.Path is ['$', '.', .. var path])
        {
            throw new FormatException(
                $"The setting {path} is missing a part or has the wrong kind of value. {SettingNames.Describe(path)}",
                fault
            );
        }
    }

    /// <summary>A copy of some settings with others laid over them.</summary>
    public static JsonObject Overlay(JsonObject below, JsonObject above, bool isTop = true)
    {
        JsonObject both = new(new JsonNodeOptions { PropertyNameCaseInsensitive = true });
        foreach ((string name, JsonNode? value) in below.Concat(above))
        {
            both[name] =
                isTop
                && Merged.Contains(name, StringComparer.OrdinalIgnoreCase)
                && both[name] is JsonObject old
                && value is JsonObject changes
                    ? Overlay(old, changes, isTop: false)
                    : value?.DeepClone();
        }

        return both;
    }

    private static JsonObject ObjectOf(JsonNode? node, string name) =>
        node as JsonObject ?? throw new FormatException($"{name} must be an object in braces, but was {node?.ToJsonString() ?? "null"}.");

    private static Settings WithCulture(Settings settings)
    {
        try
        {
            return settings.Culture is { } name
                ? settings with
                {
                    Layout = settings.Layout with { Culture = CultureInfo.GetCultureInfo(name, predefinedOnly: true) },
                }
                : settings;
        }
        catch (CultureNotFoundException fault)
        {
            throw new FormatException($"Culture must be the name of a culture, such as de-DE, but was '{settings.Culture}'.", fault);
        }
    }
}

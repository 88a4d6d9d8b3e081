using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Reads the members of one JSON object as the caller's options ask, for converters written by hand.</summary>
internal sealed class JsonMembers
{
    private readonly string what;
    private readonly List<JsonProperty> unread;
    private readonly List<string> known = [];

    /// <param name="json">The object.</param>
    /// <param name="what">What errors call it.</param>
    /// <param name="options">The caller's options.</param>
    public JsonMembers(JsonElement json, string what, JsonSerializerOptions options)
    {
        (this.what, Options) = (what, Guard.NotNull(options));
        unread = json.ValueKind == JsonValueKind.Object ? [.. json.EnumerateObject()] : throw Wrong(what, json, "an object");
    }

    public JsonSerializerOptions Options { get; }

    private bool IsStrict => Options.UnmappedMemberHandling == JsonUnmappedMemberHandling.Disallow;

    public static string NameOf(string member, JsonSerializerOptions options) =>
        options.PropertyNamingPolicy?.ConvertName(member) ?? member;

    /// <summary>A member's value, or null if it is missing. Letter case matters only under strict options.</summary>
    public JsonElement? Find(string member)
    {
        string name = NameOf(member, Options);
        StringComparison comparison =
            IsStrict && !Options.PropertyNameCaseInsensitive ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        List<JsonProperty> found = unread.FindAll(property => property.Name.Equals(name, comparison));
        unread.RemoveAll(property => property.Name.Equals(name, comparison));
        known.Add(name);
        return found.Count > 1 && !Options.AllowDuplicateProperties
                ? throw new JsonException($"{what} has the member '{name}' more than once.")
            : found.Count > 0 ? found[^1].Value
            : null;
    }

    /// <summary>A member's value, or null if it is missing or null.</summary>
    public JsonElement? Given(string member) => Find(member) is { ValueKind: not JsonValueKind.Null } value ? value : null;

    public JsonMembers? Object(string member) => Given(member) is { } value ? new(value, PathOf(member), Options) : null;

    public double? Number(string member) => Given(member) is { } value ? ToNumber(value, member) : null;

    public int? Count(string member) =>
        Given(member) is not { } value ? null
        : ToNumber(value, member) is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number
        : throw Wrong(PathOf(member), value, "a whole number");

    public bool? Flag(string member) =>
        Given(member) is not { } value ? null
        : value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean()
        : throw Wrong(PathOf(member), value, "true or false");

    /// <summary>One of an enumeration's names, in any letter case.</summary>
    public T? Choice<T>(string member)
        where T : struct, Enum =>
        Given(member) is not { } value ? null
        : Enum.GetNames<T>().FirstOrDefault(name => name.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase)) is { } chosen
            ? Enum.Parse<T>(chosen)
        : throw Wrong(PathOf(member), value, $"one of {string.Join(", ", Enum.GetNames<T>())}");

    public double Required(string member) => Number(member) ?? throw Missing(member);

    public double[] Numbers(string member) => [.. Items(member).Select(item => ToNumber(item, member))];

    public JsonMembers[] Objects(string member) =>
        [.. Items(member).Select((item, i) => new JsonMembers(item, Guard.Text($"{PathOf(member)}[{i}]"), Options))];

    /// <summary>Reads the object, refuses any member that is left, and says where a value outside its range stands.</summary>
    public T ReadWhole<T>(Func<JsonMembers, T> read)
    {
        try
        {
            T value = read(this);
            RefuseOthers(always: true);
            return value;
        }
        catch (ArgumentException refusal)
        {
            throw new JsonException($"In {what}, {refusal.Message}", refusal);
        }
    }

    public double ToNumber(JsonElement value, string member) =>
        value.ValueKind == JsonValueKind.Number ? value.GetDouble()
        : value.ValueKind == JsonValueKind.String
        && Options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString)
        && double.TryParse(value.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double quoted)
            ? quoted
        : throw Wrong(PathOf(member), value, "a number");

    public string PathOf(string member) => $"{what}.{member}";

    /// <summary>The error for a member that must be there. It points to any member not read so far, which may be a misspelling.</summary>
    public JsonException Missing(string member) =>
        new(
            $"{what} needs the member '{NameOf(member, Options)}'{(unread.Count > 0 ? $", which is not among {string.Join(", ", unread.Select(other => $"'{other.Name}'"))}" : "")}."
        );

    /// <summary>Refuses any member that was not read, always or if the options say so.</summary>
    public void RefuseOthers(bool always)
    {
        if (unread.Count > 0 && (always || IsStrict))
        {
            throw new JsonException($"{what} has no member '{unread[0].Name}'; its members are {string.Join(", ", known)}.");
        }
    }

    private static JsonException Wrong(string path, JsonElement value, string allowed) =>
        new($"{path} must be {allowed}, but was {value.GetRawText()}.");

    private JsonElement.ArrayEnumerator Items(string member) =>
        (Given(member) ?? throw Missing(member)) is var value && value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray()
            : throw Wrong(PathOf(member), value, "an array");
}

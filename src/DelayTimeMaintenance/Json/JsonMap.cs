using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Json;

/// <summary>The members of one JSON object, being read or written as the caller's options ask.</summary>
/// <remarks>
/// Each method takes a member's value and returns it: the one given if writing, the one found if reading. A member with a usual value may
/// be missing, and if it is <c>sparse</c> is not written when it has that value. Any other must be there.
/// </remarks>
internal sealed class JsonMap
{
    private readonly JsonSerializerOptions options;
    private readonly Utf8JsonWriter? writer;
    private readonly List<JsonProperty> unread = [];
    private readonly List<string> known = [];

    private JsonMap(string path, Type type, JsonSerializerOptions options, Utf8JsonWriter? writer) =>
        (Path, Type, this.options, this.writer) = (path, type, options, writer);

    /// <summary>What errors call the object.</summary>
    public string Path { get; }

    /// <summary>The type that it is read or written as.</summary>
    public Type Type { get; }

    public bool IsReading => writer is null;

    /// <summary>Whether the options leave out members that are 0, so that a missing one is no mistake.</summary>
    public bool OmitsZeros => options.DefaultIgnoreCondition == JsonIgnoreCondition.WhenWritingDefault;

    public static T Read<T>(JsonElement element, string path, JsonSerializerOptions options, Func<JsonMap, object?>? map = null)
    {
        JsonMap json = new(path, typeof(T), options, null);
        json.unread.AddRange(
            element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : throw JsonScalars.Wrong(path, element, "an object")
        );
        json.unread.RemoveAll(property => property.Name == "$id");
        try
        {
            object? value = map is null ? JsonForm.Of<T>().Map(json, null) : map(json);
            return json.unread is [JsonProperty other, ..]
                    ? throw new JsonException($"{path} has no member '{other.Name}'; its members are {string.Join(", ", json.known)}.")
                : value is T typed ? typed
                : throw new JsonException($"{path} must be a {typeof(T).Name}, but was {value}.");
        }
        catch (ArgumentException refusal)
        {
            string? member = json.known.FindLast(name => refusal.ParamName?.StartsWith(name, StringComparison.OrdinalIgnoreCase) == true);
            throw new JsonException($"In {path}, {refusal.Message}{(member is null ? "" : $" See the member '{member}'.")}", refusal);
        }
    }

    public static void Write<T>(
        Utf8JsonWriter writer,
        T value,
        string path,
        JsonSerializerOptions options,
        Func<JsonMap, object?>? map = null
    )
    {
        JsonMap json = new(path, typeof(T), options, writer);
        writer.WriteStartObject();
        _ = map is null ? JsonForm.Of<T>().Map(json, Guard.NotNull<object>(value, nameof(value))) : map(json);
        writer.WriteEndObject();
    }

    /// <summary>A number, a flag, a date or a choice. A choice is written by name if that is asked for, and otherwise as the options say.</summary>
    public T Scalar<T>(string member, T? value, T? usual = null, bool sparse = false, bool byName = false)
        where T : struct =>
        ScalarOrNull(member, sparse && Equals(value, usual) ? null : value, sparse, byName, mayBeNull: false)
        ?? usual
        ?? throw Missing(member);

    public T? ScalarOrNull<T>(string member, T? value, bool sparse = false, bool byName = false, bool mayBeNull = true)
        where T : struct =>
        (T?)Member(
            member,
            value,
            sparse,
            mayBeNull,
            (element, path) => JsonScalars.Read<T>(element, path, options),
            () => JsonScalars.Write(writer!, value!.Value, byName, options)
        );

    /// <summary>Writes a null that has a meaning, whatever the options say of nulls.</summary>
    public double? Null(string member)
    {
        writer!.WriteNull(NameOf(member));
        return null;
    }

    public string? Text(string member, string? value, bool sparse = false) =>
        (string?)Member(
            member,
            value,
            sparse,
            mayBeNull: true,
            (element, path) => JsonScalars.Read<string>(element, path, options),
            () => writer!.WriteStringValue(value)
        );

    /// <summary>A value with a form of its own.</summary>
    public T Value<T>(string member, T? value, T? usual = null, bool sparse = false)
        where T : class =>
        ValueOrNull(member, sparse && Equals(value, usual) ? null : value, sparse, mayBeNull: false) ?? usual ?? throw Missing(member);

    public T? ValueOrNull<T>(string member, T? value, bool sparse = false, bool mayBeNull = true)
        where T : class =>
        (T?)Member(
            member,
            value,
            sparse,
            mayBeNull,
            (element, path) => Read<T>(element, path, options),
            () => Write(writer!, value, PathOf(member), options)
        );

    /// <summary>A list of values with a form of their own, or with the one given. It is null if it is missing, and null is not written.</summary>
    public IReadOnlyList<T>? Values<T>(string member, IReadOnlyList<T>? values, Func<JsonMap, T?, T>? map = null) =>
        List(
            member,
            values,
            (element, path) => Read<T>(element, path, options, map is null ? null : json => map(json, default)),
            (value, path) => Write(writer!, value, path, options, map is null ? null : json => map(json, value))
        );

    public IReadOnlyList<T>? Scalars<T>(string member, IReadOnlyList<T>? values)
        where T : notnull =>
        List(
            member,
            values,
            (element, path) => JsonScalars.Read<T>(element, path, options),
            (value, _) => JsonScalars.Write(writer!, value, false, options)
        );

    /// <summary>Numbers or choices under names of the user's own, which no naming policy touches. There are none if the member is missing.</summary>
    public IReadOnlyDictionary<string, T> Named<T>(string member, IReadOnlyDictionary<string, T>? values)
        where T : struct =>
        Dictionary(
            member,
            values,
            (element, path) => JsonScalars.Read<T>(element, path, options),
            value => JsonScalars.Write(writer!, value, false, options)
        );

    /// <summary>The same, where a name may stand for null.</summary>
    public IReadOnlyDictionary<string, T?> NamedOrNull<T>(string member, IReadOnlyDictionary<string, T?>? values)
        where T : struct =>
        Dictionary(
            member,
            values,
            (element, path) => element.ValueKind == JsonValueKind.Null ? null : JsonScalars.Read<T>(element, path, options),
            value => JsonScalars.Write(writer!, value, false, options)
        );

    /// <summary>The same, where a name stands for a list. The member is left out if there are no names.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<T>> NamedLists<T>(string member, IReadOnlyDictionary<string, IReadOnlyList<T>>? values)
        where T : struct =>
        values is { Count: 0 }
            ? values
            : Dictionary(
                member,
                values,
                (element, path) => ReadList(element, path, (item, at) => JsonScalars.Read<T>(item, at, options)),
                list => WriteList(list, member, (value, _) => JsonScalars.Write(writer!, value, false, options))
            );

    /// <summary>Whether a member that is yet to be read is there.</summary>
    public bool Has(string member) => unread.Exists(property => Matches(property, member));

    /// <summary>The error for a member that must be there. It points to any member not read so far, which may be a misspelling.</summary>
    public JsonException Missing(string member) =>
        new(
            $"{Path} needs the member '{NameOf(member)}'{(unread.Count > 0 ? $", which is not among {string.Join(", ", unread.Select(other => $"'{other.Name}'"))}" : "")}."
        );

    public NotSupportedException NotStorable(string what) =>
        new($"{Path}{what}, which is code and cannot be stored. Store a built-in part in its place, and set yours again after reading.");

    private IReadOnlyDictionary<string, T> Dictionary<T>(
        string member,
        IReadOnlyDictionary<string, T>? values,
        Func<JsonElement, string, T> read,
        Action<T> write
    ) =>
        (IReadOnlyDictionary<string, T>?)Member(
            member,
            values,
            sparse: false,
            mayBeNull: true,
            (element, path) => ReadNamed(element, path, read),
            () =>
            {
                writer!.WriteStartObject();
                foreach ((string name, T value) in values!)
                {
                    writer.WritePropertyName(name);
                    write(value);
                }

                writer.WriteEndObject();
            }
        )
        ?? new Dictionary<string, T>();

    private static Dictionary<string, T> ReadNamed<T>(JsonElement element, string path, Func<JsonElement, string, T> read)
    {
        Dictionary<string, T> values = [];
        foreach (
            JsonProperty named in element.ValueKind == JsonValueKind.Object
                ? element.EnumerateObject()
                : throw JsonScalars.Wrong(path, element, "an object")
        )
        {
            if (named.Name != "$id" && !values.TryAdd(named.Name, read(named.Value, $"{path}.{named.Name}")))
            {
                throw new JsonException($"{path} has the member '{named.Name}' more than once.");
            }
        }

        return values;
    }

    private IReadOnlyList<T>? List<T>(
        string member,
        IReadOnlyList<T>? values,
        Func<JsonElement, string, T> read,
        Action<T, string> write
    ) =>
        (IReadOnlyList<T>?)Member(
            member,
            values,
            sparse: true,
            mayBeNull: false,
            (element, path) => ReadList(element, path, read),
            () => WriteList(values!, member, write)
        );

    private static T[] ReadList<T>(JsonElement element, string path, Func<JsonElement, string, T> read) =>
        Items(element) is { ValueKind: JsonValueKind.Array } items
            ? [.. items.EnumerateArray().Select((item, i) => read(item, Guard.Text($"{path}[{i}]")))]
            : throw JsonScalars.Wrong(path, element, "an array");

    private void WriteList<T>(IReadOnlyList<T> values, string member, Action<T, string> write)
    {
        writer!.WriteStartArray();
        foreach ((int i, T value) in values.Index())
        {
            write(value, Guard.Text($"{PathOf(member)}[{i}]"));
        }

        writer.WriteEndArray();
    }

    private object? Member(string member, object? value, bool sparse, bool mayBeNull, Func<JsonElement, string, object?> read, Action write)
    {
        if (writer is not null)
        {
            if (value is not null || (!sparse && options.DefaultIgnoreCondition == JsonIgnoreCondition.Never))
            {
                writer.WritePropertyName(NameOf(member));
                (value is null ? writer.WriteNullValue : write)();
            }

            return value;
        }

        List<JsonProperty> found = unread.FindAll(property => Matches(property, member));
        unread.RemoveAll(property => Matches(property, member));
        known.Add(NameOf(member));
        return found switch
        {
            [] => null,
            [{ Value.ValueKind: JsonValueKind.Null }] when mayBeNull => null,
            [JsonProperty only] => read(only.Value, PathOf(member)),
            _ => throw new JsonException($"{Path} has the member '{NameOf(member)}' more than once."),
        };
    }

    /// <summary>A serialiser that preserves references has wrapped each list that it wrote in an object.</summary>
    private static JsonElement Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Object && list.TryGetProperty("$values", out JsonElement items) ? items : list;

    /// <summary>Letter case matters only under strict options.</summary>
    private bool Matches(JsonProperty property, string member) =>
        property.Name.Equals(
            NameOf(member),
            options is { UnmappedMemberHandling: JsonUnmappedMemberHandling.Disallow, PropertyNameCaseInsensitive: false }
                ? StringComparison.Ordinal
                : StringComparison.OrdinalIgnoreCase
        );

    private string NameOf(string member) => options.PropertyNamingPolicy?.ConvertName(member) ?? member;

    private string PathOf(string member) => $"{Path}.{NameOf(member)}";
}

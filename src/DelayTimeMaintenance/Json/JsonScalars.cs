using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Json;

/// <summary>Reads and writes text, numbers, flags, dates and choices as the caller's options ask.</summary>
internal static class JsonScalars
{
    public static T Read<T>(JsonElement element, string path, JsonSerializerOptions options)
        where T : notnull =>
        (T)(
            default(T) switch
            {
                null => element.ValueKind == JsonValueKind.String ? element.GetString()! : throw Wrong(path, element, "text"),
                double => (object?)Number(element, options) ?? throw Wrong(path, element, "a number"),
                int => Number(element, options) is double number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
                    ? (int)number
                    : throw Wrong(path, element, "a whole number"),
                bool => element.ValueKind is JsonValueKind.True or JsonValueKind.False
                    ? element.GetBoolean()
                    : throw Wrong(path, element, "true or false"),
                DateTime => element.ValueKind == JsonValueKind.String && element.TryGetDateTime(out DateTime date)
                    ? date
                    : throw Wrong(path, element, "a date such as 2019-03-24"),
                TimeSpan => element.ValueKind == JsonValueKind.String
                && TimeSpan.TryParseExact(element.GetString(), "c", CultureInfo.InvariantCulture, out TimeSpan time)
                    ? time
                    : throw Wrong(path, element, "a length of time, such as \"01:00:00\" for an hour or \"1.00:00:00\" for a day"),
                _ => Choice(typeof(T), element) ?? throw Wrong(path, element, $"one of {string.Join(", ", Enum.GetNames(typeof(T)))}"),
            }
        );

    public static void Write(Utf8JsonWriter writer, object? value, bool byName, JsonSerializerOptions options)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case DateTime date:
                writer.WriteStringValue(date);
                break;
            case TimeSpan time:
                writer.WriteStringValue(time.ToString("c", CultureInfo.InvariantCulture));
                break;
            case Enum when byName:
                writer.WriteStringValue(value.ToString());
                break;
            case Enum when options.TryGetTypeInfo(value.GetType(), out JsonTypeInfo? own):
                JsonSerializer.Serialize(writer, value, own);
                break;
            case not Enum when options.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString):
                writer.WriteStringValue(Guard.Text($"{value}"));
                break;
            default:
                writer.WriteNumberValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    public static JsonException Wrong(string path, JsonElement value, string allowed) =>
        new($"{path} must be {allowed}, but was {value.GetRawText()}.");

    private static double? Number(JsonElement element, JsonSerializerOptions options) =>
        (
            element.ValueKind == JsonValueKind.Number
            || (element.ValueKind == JsonValueKind.String && options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString))
        )
        && double.TryParse(element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>One of an enumeration's numbers, or its name in any letter case or naming style.</summary>
    private static object? Choice(Type type, JsonElement element) =>
        element.ValueKind == JsonValueKind.Number
            ? (element.TryGetInt32(out int number) && Enum.IsDefined(type, number) ? Enum.ToObject(type, number) : null)
        : Array.Find(Enum.GetNames(type), name =>
            name.Equals(string.Concat(element.ToString().Split('_', '-')), StringComparison.OrdinalIgnoreCase)
        )
            is { } chosen
            ? Enum.Parse(type, chosen)
        : null;
}

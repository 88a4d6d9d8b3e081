using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Json;

/// <summary>Reads and writes one of the library's values. It applies by itself, and is public only so that source-generated serialisers can reach it.</summary>
/// <remarks>
/// Whatever the options, a member that is unknown, doubled, missing, wrongly null or outside its range throws a <see cref="JsonException"/>
/// that names it. Writing a part that is code throws a <see cref="NotSupportedException"/>.
/// </remarks>
/// <typeparam name="T">The type that carries this converter.</typeparam>
public sealed class ValueJsonConverter<T> : JsonConverter<T>
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonMap.Read<T>(JsonElement.ParseValue(ref reader), Title, Guard.NotNull(options));

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        JsonMap.Write(Guard.NotNull(writer), value, Title, Guard.NotNull(options));

    private static string Title => JsonForm.Of<T>().Title ?? typeof(T).Name;
}

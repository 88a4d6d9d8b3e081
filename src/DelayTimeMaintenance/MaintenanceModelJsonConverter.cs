using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance;

/// <summary>Reads and writes a model, as <see cref="ValueJsonConverter{T}"/> does. It applies by itself.</summary>
public sealed class MaintenanceModelJsonConverter : JsonConverter<MaintenanceModel>
{
    private readonly ValueJsonConverter<MaintenanceModel> converter = new();

    /// <inheritdoc/>
    public override MaintenanceModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        converter.Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MaintenanceModel value, JsonSerializerOptions options) =>
        converter.Write(writer, value, options);
}

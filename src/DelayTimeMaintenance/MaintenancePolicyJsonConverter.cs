using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance;

/// <summary>Reads and writes a policy, as <see cref="ValueJsonConverter{T}"/> does. It applies by itself.</summary>
public sealed class MaintenancePolicyJsonConverter : JsonConverter<MaintenancePolicy>
{
    private readonly ValueJsonConverter<MaintenancePolicy> converter = new();

    /// <inheritdoc/>
    public override MaintenancePolicy Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        converter.Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MaintenancePolicy value, JsonSerializerOptions options) =>
        converter.Write(writer, value, options);
}

using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>Reads and writes a policy, with a null interval for running to failure, since JSON has no infinity.</summary>
/// <remarks>It applies by itself. It is public only so that source-generated serialisers can reach it.</remarks>
public sealed class MaintenancePolicyJsonConverter : JsonConverter<MaintenancePolicy>
{
    /// <inheritdoc/>
    public override MaintenancePolicy Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        JsonElement json = JsonElement.ParseValue(ref reader);

        JsonElement? Find(string property) =>
            json.EnumerateObject()
                .Where(member => member.Name.Equals(NameOf(property, options), StringComparison.OrdinalIgnoreCase))
                .Select(member => (JsonElement?)member.Value)
                .LastOrDefault();

        int? Count(string property) => Find(property) is { ValueKind: not JsonValueKind.Null } value ? value.GetInt32() : null;

        JsonElement interval = Find(nameof(MaintenancePolicy.InspectionInterval))
            ?? throw new JsonException("A policy needs an InspectionInterval: a number, or null for running to failure.");
        MaintenancePolicy policy = MaintenancePolicy.RunToFailure with
        {
            SevereDefectLimit = Count(nameof(MaintenancePolicy.SevereDefectLimit)),
            AgeLimitIntervals = Count(nameof(MaintenancePolicy.AgeLimitIntervals)),
            ShorteningDivisor = Count(nameof(MaintenancePolicy.ShorteningDivisor)) ?? MaintenancePolicy.RunToFailure.ShorteningDivisor,
        };
        return interval.ValueKind == JsonValueKind.Null ? policy : policy with { InspectionInterval = interval.GetDouble() };
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MaintenancePolicy value, JsonSerializerOptions options)
    {
        void Member(string property, double? number)
        {
            writer.WritePropertyName(NameOf(property, options));
            if (number is { } given)
            {
                writer.WriteNumberValue(given);
            }
            else
            {
                writer.WriteNullValue();
            }
        }

        Guard.NotNull(writer).WriteStartObject();
        Member(nameof(value.InspectionInterval), Guard.NotNull(value).IsRunToFailure ? null : value.InspectionInterval);
        Member(nameof(value.SevereDefectLimit), value.SevereDefectLimit);
        Member(nameof(value.AgeLimitIntervals), value.AgeLimitIntervals);
        Member(nameof(value.ShorteningDivisor), value.ShorteningDivisor);
        writer.WriteEndObject();
    }

    private static string NameOf(string property, JsonSerializerOptions options) =>
        Guard.NotNull(options).PropertyNamingPolicy?.ConvertName(property) ?? property;
}

using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>Reads and writes a policy, with a null interval for running to failure, since JSON has no infinity.</summary>
/// <remarks>
/// It applies by itself, and is public only so that source-generated serialisers can reach it. The paper's rule is left out, a
/// <see cref="StandardRule"/> is written as its choices, and any other throws a <see cref="NotSupportedException"/>.
/// </remarks>
public sealed class MaintenancePolicyJsonConverter : JsonConverter<MaintenancePolicy>
{
    /// <inheritdoc/>
    public override MaintenancePolicy Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        const string Interval = nameof(MaintenancePolicy.InspectionInterval);
        JsonMembers json = new(JsonElement.ParseValue(ref reader), "Policy", options);
        MaintenancePolicy policy = MaintenancePolicy.RunToFailure with
        {
            SevereDefectLimit = json.Count(nameof(policy.SevereDefectLimit)),
            AgeLimitIntervals = json.Count(nameof(policy.AgeLimitIntervals)),
            ShorteningDivisor = json.Count(nameof(policy.ShorteningDivisor)) ?? MaintenancePolicy.RunToFailure.ShorteningDivisor,
            Rule = json.Object(nameof(policy.Rule)) is { } rule ? ReadRule(rule) : MaintenanceRule.Paper,
        };
        JsonElement interval = json.Find(Interval) ?? throw json.Missing(Interval);
        json.RefuseOthers(always: false);
        return interval.ValueKind == JsonValueKind.Null ? policy : policy with { InspectionInterval = json.ToNumber(interval, Interval) };
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MaintenancePolicy value, JsonSerializerOptions options)
    {
        if (Guard.NotNull(value).Rule != MaintenanceRule.Paper && value.Rule is not StandardRule)
        {
            throw new NotSupportedException(
                $"A policy with the rule '{value.Rule.Name}' cannot be stored, because that rule is code. Store it with MaintenanceRule.Paper, and set the rule again after reading."
            );
        }

        JsonOutput json = new(Guard.NotNull(writer), Guard.NotNull(options));
        writer.WriteStartObject();
        if (value.IsRunToFailure)
        {
            json.Member(nameof(value.InspectionInterval)).WriteNullValue();
        }
        else
        {
            json.Number(nameof(value.InspectionInterval), value.InspectionInterval);
        }

        json.Number(nameof(value.SevereDefectLimit), value.SevereDefectLimit);
        json.Number(nameof(value.AgeLimitIntervals), value.AgeLimitIntervals);
        json.Number(nameof(value.ShorteningDivisor), value.ShorteningDivisor);
        if (value.Rule is StandardRule rule)
        {
            json.Member(nameof(value.Rule)).WriteStartObject();
            json.Member(nameof(rule.Ordering)).WriteStringValue(rule.Ordering.ToString());
            json.Member(nameof(rule.TightensAfterMinorFinding)).WriteBooleanValue(rule.TightensAfterMinorFinding);
            json.Member(nameof(rule.OnMinorStreak)).WriteStringValue(rule.OnMinorStreak.ToString());
            json.Number(nameof(rule.MinorStreak), rule.MinorStreak);
            json.Member(nameof(rule.OnSevereFinding)).WriteStringValue(rule.OnSevereFinding.ToString());
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    /// <remarks>An unknown member is always refused: passing over it would quietly give another rule.</remarks>
    private static StandardRule ReadRule(JsonMembers json)
    {
        StandardRule usual = new();
        StandardRule rule = new()
        {
            Ordering = json.Choice<SpareOrdering>(nameof(usual.Ordering)) ?? usual.Ordering,
            TightensAfterMinorFinding = json.Flag(nameof(usual.TightensAfterMinorFinding)) ?? usual.TightensAfterMinorFinding,
            OnMinorStreak = json.Choice<MinorResponse>(nameof(usual.OnMinorStreak)) ?? usual.OnMinorStreak,
            MinorStreak = json.Count(nameof(usual.MinorStreak)) ?? usual.MinorStreak,
            OnSevereFinding = json.Choice<SevereResponse>(nameof(usual.OnSevereFinding)) ?? usual.OnSevereFinding,
        };
        json.RefuseOthers(always: true);
        return rule;
    }
}

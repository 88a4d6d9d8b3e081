using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>Reads and writes a model, in a form that can be written by hand.</summary>
/// <remarks>
/// It applies by itself, and is public only so that source-generated serialisers can reach it. An unknown member always throws a
/// <see cref="JsonException"/>, since a misspelt cost would be 0. A part made from code throws a <see cref="NotSupportedException"/>.
/// </remarks>
public sealed class MaintenanceModelJsonConverter : JsonConverter<MaintenanceModel>
{
    private static readonly (
        string Name,
        Func<MaintenanceCosts, double> Get,
        Func<MaintenanceCosts, double, MaintenanceCosts> Set
    )[] CostMembers =
    [
        (nameof(MaintenanceCosts.Inspection), x => x.Inspection, (x, value) => x with { Inspection = value }),
        (nameof(MaintenanceCosts.Repair), x => x.Repair, (x, value) => x with { Repair = value }),
        (nameof(MaintenanceCosts.Failure), x => x.Failure, (x, value) => x with { Failure = value }),
        (
            nameof(MaintenanceCosts.InspectionReplacement),
            x => x.InspectionReplacement,
            (x, value) => x with { InspectionReplacement = value }
        ),
        (nameof(MaintenanceCosts.AgeReplacement), x => x.AgeReplacement, (x, value) => x with { AgeReplacement = value }),
        (nameof(MaintenanceCosts.RegularSpare), x => x.RegularSpare, (x, value) => x with { RegularSpare = value }),
        (nameof(MaintenanceCosts.ExpeditedSpare), x => x.ExpeditedSpare, (x, value) => x with { ExpeditedSpare = value }),
        (nameof(MaintenanceCosts.ShortagePerTime), x => x.ShortagePerTime, (x, value) => x with { ShortagePerTime = value }),
        (nameof(MaintenanceCosts.HoldingPerTime), x => x.HoldingPerTime, (x, value) => x with { HoldingPerTime = value }),
        (nameof(MaintenanceCosts.MinorDefectPerTime), x => x.MinorDefectPerTime, (x, value) => x with { MinorDefectPerTime = value }),
        (nameof(MaintenanceCosts.SevereDefectPerTime), x => x.SevereDefectPerTime, (x, value) => x with { SevereDefectPerTime = value }),
    ];

    private static readonly (string Name, Func<Downtimes, double> Get, Func<Downtimes, double, Downtimes> Set)[] DowntimeMembers =
    [
        (nameof(Downtimes.PlannedReplacement), x => x.PlannedReplacement, (x, value) => x with { PlannedReplacement = value }),
        (nameof(Downtimes.Failure), x => x.Failure, (x, value) => x with { Failure = value }),
        (nameof(Downtimes.Inspection), x => x.Inspection, (x, value) => x with { Inspection = value }),
        (nameof(Downtimes.Repair), x => x.Repair, (x, value) => x with { Repair = value }),
    ];

    /// <inheritdoc/>
    public override MaintenanceModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new JsonMembers(JsonElement.ParseValue(ref reader), "Model", options).ReadWhole(json =>
        {
            StageDistribution Stage(string member) =>
                (json.Object(member) ?? throw json.Missing(member)).ReadWhole(DistributionJson.ReadStage);
            return new MaintenanceModel
            {
                NormalStage = Stage(nameof(MaintenanceModel.NormalStage)),
                MinorDefectStage = Stage(nameof(MaintenanceModel.MinorDefectStage)),
                SevereDefectStage = Stage(nameof(MaintenanceModel.SevereDefectStage)),
                Repair = new ProportionalAgeReduction(
                    json.Object(nameof(MaintenanceModel.Repair))
                        ?.ReadWhole(repair => repair.Required(nameof(ProportionalAgeReduction.ImprovementFactor)))
                        ?? 1
                ),
                LeadTime = json.Object(nameof(MaintenanceModel.LeadTime))?.ReadWhole(DistributionJson.ReadLeadTime) ?? LeadTime.Fixed(0),
                Costs = (json.Object(nameof(MaintenanceModel.Costs)) ?? throw json.Missing(nameof(MaintenanceModel.Costs))).ReadWhole(
                    costs => CostMembers.Aggregate(new MaintenanceCosts(), (sum, member) => member.Set(sum, costs.Number(member.Name) ?? 0))
                ),
                InspectionErrors = json.Object(nameof(InspectionErrors))
                    ?.ReadWhole(errors => InspectionErrors.From([.. InspectionErrors.Kinds.Select(kind => errors.Number(kind.Name) ?? 0)]))
                    ?? InspectionErrors.None,
                ShockRate = json.Number(nameof(MaintenanceModel.ShockRate)) ?? 0,
                DiscountRate = json.Number(nameof(MaintenanceModel.DiscountRate)) ?? 0,
                Downtimes = json.Object(nameof(Downtimes))
                    ?.ReadWhole(times =>
                        DowntimeMembers.Aggregate(Downtimes.None, (sum, member) => member.Set(sum, times.Number(member.Name) ?? 0))
                    )
                    ?? Downtimes.None,
            };
        });

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MaintenanceModel value, JsonSerializerOptions options)
    {
        string? code =
            Guard.NotNull(value).AddedEvents is [AddedEvent added, ..] ? $"AddedEvents has '{added.Name}'"
            : value.ExtraCosts is [ExtraCost extra, ..] ? $"ExtraCosts has '{extra.Name}'"
            : value.Repair is not ProportionalAgeReduction ? $"Repair is '{value.Repair}'"
            : null;
        if (code is not null)
        {
            throw DistributionJson.NotStorable(code);
        }

        JsonOutput json = new(Guard.NotNull(writer), Guard.NotNull(options));
        void Group(string member, IEnumerable<(string Name, double Value)> numbers, bool isRequired = false)
        {
            if (isRequired || numbers.Any(number => number.Value != 0))
            {
                json.Member(member).WriteStartObject();
                numbers.Where(number => isRequired || number.Value != 0).ToList().ForEach(number => json.Number(number.Name, number.Value));
                writer.WriteEndObject();
            }
        }

        writer.WriteStartObject();
        foreach (WearStage stage in Enum.GetValues<WearStage>())
        {
            DistributionJson.WriteStage(json, $"{stage}Stage", value.Stage(stage), $"{stage}Stage");
        }

        Group(
            nameof(value.Repair),
            [(nameof(ProportionalAgeReduction.ImprovementFactor), ((ProportionalAgeReduction)value.Repair).ImprovementFactor)],
            isRequired: true
        );
        DistributionJson.WriteLeadTime(json, value.LeadTime);
        Group(nameof(value.Costs), CostMembers.Select(member => (member.Name, member.Get(value.Costs))), isRequired: true);
        Group(
            nameof(value.InspectionErrors),
            InspectionErrors.Kinds.Select(kind => (kind.Name, value.InspectionErrors.Chance(kind.State, kind.Finding)))
        );
        json.Number(nameof(value.ShockRate), value.ShockRate);
        json.Number(nameof(value.DiscountRate), value.DiscountRate);
        Group(nameof(value.Downtimes), DowntimeMembers.Select(member => (member.Name, member.Get(value.Downtimes))));
        writer.WriteEndObject();
    }
}

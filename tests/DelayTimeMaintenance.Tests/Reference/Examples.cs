using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>The models that the reference figures are for.</summary>
internal static class Examples
{
    public const double ChimneyRate = 10.79433972225;

    public static MaintenanceModel Chimney { get; } = ReferenceCase.Named("chimney-27-9-6").Model;

    public static MaintenancePolicy PaperPolicy { get; } = new(27, 9, 6);

    /// <summary>A unit for which repair pays.</summary>
    public static MaintenanceModel DearSpare { get; } =
        new()
        {
            NormalStage = WeibullStage.FromRate(0.012, 2),
            MinorDefectStage = WeibullStage.FromRate(0.03, 1.4),
            SevereDefectStage = WeibullStage.FromRate(0.035, 3),
            Repair = new ProportionalAgeReduction(0.9),
            LeadTime = LeadTime.Fixed(14),
            Costs = new MaintenanceCosts
            {
                Inspection = 35,
                Repair = 120,
                RegularSpare = 2500,
                ExpeditedSpare = 3200,
                InspectionReplacement = 300,
                AgeReplacement = 250,
                Failure = 12000,
                HoldingPerTime = 1,
                ShortagePerTime = 60,
            },
        };

    public static MaintenanceModel ChimneyWithRelapse { get; } =
        Chimney with
        {
            AddedEvents = [new AddedEvent("Relapse", 300, found => found is { State: UnitState.MinorDefect, Repairs: > 0 })],
        };

    public static MaintenanceModel ChimneyWithDamage { get; } =
        Chimney with
        {
            ExtraCosts = [new ExtraCost("Damage", CycleEnding.Failure, run => 200 * run.SevereDefectDuration)],
        };

    public static MaintenanceModel ChimneyWithLocations { get; } =
        Chimney with
        {
            NormalStage = WeibullStage.FromScale(80, 1.3, location: 35),
            MinorDefectStage = WeibullStage.FromScale(50, 1.7, location: 12),
            SevereDefectStage = WeibullStage.FromScale(25, 0.8, location: 9),
        };

    public static MaintenanceModel ReplaceOnAnyDefect { get; } =
        new()
        {
            NormalStage = WeibullStage.FromScale(3, 2.5),
            MinorDefectStage = WeibullStage.FromScale(5, 5),
            SevereDefectStage = WeibullStage.FromScale(5, 5),
            Costs = new MaintenanceCosts
            {
                Inspection = 0.05,
                InspectionReplacement = 1,
                AgeReplacement = 1,
                Failure = 10,
            },
            AddedEvents = [new AddedEvent("Minor defect found", 1, found => found.State == UnitState.MinorDefect)],
        };
}

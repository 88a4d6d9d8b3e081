using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Samples;

/// <summary>The steel plant's chimney of the paper's Table 2.</summary>
internal static class PaperExample
{
    public static MaintenancePolicy Policy { get; } = new(inspectionInterval: 27, severeDefectLimit: 9, ageLimitIntervals: 6);

    /// <summary>A better repair costs more: 100ρ.</summary>
    public static MaintenanceModel Chimney(double improvementFactor = 0.5) =>
        new()
        {
            NormalStage = WeibullStage.FromRate(rate: 0.008, shape: 1.3),
            MinorDefectStage = WeibullStage.FromRate(rate: 0.013, shape: 1.7),
            SevereDefectStage = WeibullStage.FromRate(rate: 0.021, shape: 2.3),
            Repair = new ProportionalAgeReduction(improvementFactor),
            LeadTime = LeadTime.Normal(mean: 30, standardDeviation: 7),
            Costs = new MaintenanceCosts
            {
                Inspection = 20,
                Repair = 100 * improvementFactor,
                Failure = 6000,
                InspectionReplacement = 400,
                AgeReplacement = 1000,
                RegularSpare = 150,
                ExpeditedSpare = 600,
                ShortagePerTime = 10,
                HoldingPerTime = 4,
            },
        };
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Samples;

/// <summary>A plant's log, drawn from a known model: pumps inspected yearly, a third of them by the sea, with some wrong findings.</summary>
/// <remarks>Time is in days. The log starts when the pumps are already old, and has nothing of those that failed before.</remarks>
internal static class SimulatedLog
{
    public static DateTime From { get; } = new(2015, 1, 1);

    public static DateTime To { get; } = new(2025, 12, 31);

    /// <summary>The parameters, in the order of a fit's: stages, ρ, four errors, and the sea's effect on each stage.</summary>
    public static double[] Truth { get; } = [2200, 1.8, 900, 1.5, 400, 2, 0.7, 0.05, 0.2, 0.05, 0.15, -0.4, -0.2, 0];

    /// <summary>What the samples take a pump's upkeep to cost.</summary>
    public static MaintenanceCosts Costs { get; } =
        new()
        {
            Inspection = 400,
            Repair = 3000,
            Failure = 60_000,
            InspectionReplacement = 6000,
            AgeReplacement = 5000,
            RegularSpare = 9000,
            ExpeditedSpare = 16_000,
            ShortagePerTime = 150,
            HoldingPerTime = 2,
        };

    public static LeadTime LeadTime { get; } = LeadTime.Normal(mean: 90, standardDeviation: 20);

    public static MaintenanceModel Model(double coastal) =>
        new()
        {
            NormalStage = WeibullStage.FromScale(Truth[0] * Math.Exp(Truth[11] * coastal), Truth[1]),
            MinorDefectStage = WeibullStage.FromScale(Truth[2] * Math.Exp(Truth[12] * coastal), Truth[3]),
            SevereDefectStage = WeibullStage.FromScale(Truth[4] * Math.Exp(Truth[13] * coastal), Truth[5]),
            Repair = new ProportionalAgeReduction(Truth[6]),
            InspectionErrors = new()
            {
                NormalAsMinor = Truth[7],
                MinorAsNormal = Truth[8],
                MinorAsSevere = Truth[9],
                SevereAsMinor = Truth[10],
            },
            Costs = Costs,
        };

    public static MaintenanceLog Draw(int assets, int seed) => new(Entries(assets, seed)) { From = From, To = To };

    public static IEnumerable<LogEntry> Entries(int assets, int seed)
    {
        MaintenancePolicy yearly = new(365, severeDefectLimit: 3, ageLimitIntervals: null) { ShorteningDivisor = 1 };
        Random random = new(seed);
        for (int asset = 0; asset < assets; asset++)
        {
            Dictionary<string, double> covariates = new() { ["coastal"] = asset % 3 == 0 ? 1 : 0 };
            DateTime installed = From.AddDays(-random.Next(4000));
            foreach (
                UnitHistory life in new PolicySimulator(Model(covariates["coastal"])).SimulateHistories(yearly, cycles: 20, random.Next())
            )
            {
                DateTime DateOf(Observation entry) => installed.AddDays(Math.Ceiling(entry.Time));
                LogEntry Row(DateTime date, LogEntryKind kind) => new($"P-{101 + asset}", date, kind) { Covariates = covariates };
                IEnumerable<LogEntry> rows = life.Observations.Select(entry =>
                    Row(DateOf(entry), Enum.Parse<LogEntryKind>(entry.Kind.ToString()))
                );
                foreach (
                    LogEntry row in DateOf(life.Observations[^1]) > From
                        ? rows.Prepend(Row(installed, LogEntryKind.Installed)).Where(row => row.Date <= To)
                        : []
                )
                {
                    yield return row;
                }

                installed = DateOf(life.Observations[^1]);
            }
        }
    }
}

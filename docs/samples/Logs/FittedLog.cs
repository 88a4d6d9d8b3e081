using System.Data.Common;
using System.Globalization;
using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;
using ExcelDataReader.Exceptions;

namespace DelayTimeMaintenance.Samples;

/// <summary>The user's log, or a simulated one, with the stages fitted to it. It prints all that it leaves out or assumes.</summary>
internal sealed class FittedLog
{
    private const double DaysInYear = 365.25;
    private const int MostPrinted = 20;

    private FittedLog(LogOptions options)
    {
        (Options, Settings) = (options, options.Settings);
        if (options.Path is null && Settings.InYears)
        {
            throw new FormatException("InYears needs a log of your own: the simulated one is in days.");
        }

        IReadOnlyList<string> covariates = options.Path is null ? ["coastal"] : Settings.Layout.CovariateColumns;
        Entries = options.Path is null
            ? [.. SimulatedLog.Entries(assets: 120, seed: 1)]
            : LogFile.Read(options.Path, Settings.Layout, Settings.Query);
        Log = new(Entries)
        {
            From = Settings.From ?? (options.Path is null ? SimulatedLog.From : FirstRecord()?.AddDays(-1)),
            To = Settings.To ?? (options.Path is null ? SimulatedLog.To : Entries.Max(entry => entry.Date)),
            TimeUnit = TimeSpan.FromDays(Settings.InYears ? DaysInYear : 1),
            SkipsFaultyAssets = Settings.SkipsFaultyAssets,
            ReadsImprovementAsRepair = Settings.ReadsImprovementAsRepair,
        };
        Histories = Log.ToHistories();
        Console.WriteLine($"{Source}: {Histories.Count} units, from {Log.From:yyyy-MM-dd} to {Log.To:yyyy-MM-dd}. Times are in {Unit}s.");
        IReadOnlyList<LogRemark> warnings = Log.Warnings;
        IEnumerable<string> more = warnings
            .Skip(MostPrinted)
            .Take(1)
            .Select(_ => $"{warnings.Count - MostPrinted} more warnings are in FromRecords' report.");
        foreach (string line in Assumptions.Concat(warnings.Take(MostPrinted).Select(warning => $"{warning}")).Concat(more))
        {
            Console.WriteLine($"  {line}");
        }

        // A log that never tells two stages apart is fitted with fewer.
        bool Has(ObservationKind kind) => Histories.Any(history => history.Observations.Any(entry => entry.Kind == kind));
        (bool minor, bool severe) = (Has(ObservationKind.MinorDefect), Has(ObservationKind.SevereDefect));
        bool defects = minor || severe || Has(ObservationKind.Defective);
        Fit = new StageEstimator
        {
            MinorDefectFamily = minor && severe ? StageFamily.Weibull : StageFamily.None,
            SevereDefectFamily = defects ? StageFamily.Weibull : StageFamily.None,
            FitsInspectionErrors = defects,
            FitsShockRate = Settings.FitsShockRate,
            Covariates = covariates,
            InspectionMethods = Settings.InspectionMethods,
            KnownNormalStage = Settings.KnownNormalStage,
            KnownMinorDefectStage = Settings.KnownMinorDefectStage,
            KnownSevereDefectStage = Settings.KnownSevereDefectStage,
        }.Fit(Histories);
    }

    public LogOptions Options { get; }

    public LogSettings Settings { get; }

    public string Source => Path.GetFileName(Options.Path) ?? "A simulated log of pumps";

    public string Unit => Settings.InYears ? "year" : "day";

    /// <summary>A year in the unit of time.</summary>
    public double Year => Settings.InYears ? 1 : DaysInYear;

    public IReadOnlyList<LogEntry> Entries { get; }

    /// <summary>What was taken for want of a setting.</summary>
    public IEnumerable<string> Assumptions =>
        (
            (string?[])
                [
                    Settings is { From: null } or { To: null }
                        ? "The log is taken to run from its first finding or failure to its last row, unless From and To say otherwise."
                        : null,
                    Settings.Costs is null ? "No Costs were given, so these are an example pump's." : null,
                    Settings.LeadTime is null ? "No LeadTime was given, so it is an example pump's 90 days." : null,
                    Settings.FailureRepair is null && Histories.Any(HasRepairedFailure)
                        ? "The log has repaired failures, but with no FailureRepair the plan replaces a failed unit."
                        : null,
                ]
        )
            .OfType<string>()
            .Where(_ => Options.Path is not null);

    public MaintenanceLog Log { get; }

    public IReadOnlyList<UnitHistory> Histories { get; }

    public StageFit Fit { get; }

    /// <summary>The fit for a unit with the mean covariates.</summary>
    public StageFit Typical =>
        Fit.For(Fit.Covariates.ToDictionary(name => name, name => Histories.Average(history => history.Covariates[name])));

    /// <summary>Policies with up to two repairs, or with none if the log does not show what one does.</summary>
    public PolicySearch Search => new() { SevereDefectLimit = CountRange.Between(1, Fit.ImprovementFactor is null ? 1 : 3) };

    /// <summary>Runs a sample, and turns what is wrong with its input into a message and an exit code.</summary>
    public static int Run(string[] args, Action<FittedLog> sample)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (args.Contains("--help"))
        {
            Console.WriteLine(LogOptions.Usage);
            return 0;
        }

        try
        {
            sample(new(new LogOptions(args)));
            return 0;
        }
        catch (Exception fault)
            when (fault
                    is FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or IOException
                        or UnauthorizedAccessException
                        or JsonException
                        or DbException
                        or InvalidDataException
                        or ExcelReaderException
            )
        {
            Console.Error.WriteLine(
                fault is InvalidLogException ? $"{fault.Message}\nTo leave those assets out, give --skip-faulty." : fault.Message
            );
            return 1;
        }
    }

    public MaintenanceModel ModelOf(StageFit fit) =>
        fit.ToModel(
            Settings.Costs ?? SimulatedLog.Costs,
            Settings.LeadTime is { } time ? LeadTime.Fixed(time)
                : Settings.InYears ? LeadTime.Fixed(90 / DaysInYear)
                : SimulatedLog.LeadTime,
            Fit.ImprovementFactor is null ? new ProportionalAgeReduction(0) : null
        ) with
        {
            FailureRepair = Settings.FailureRepair,
        };

    /// <summary>Finds the best policy for a typical unit, and prints it.</summary>
    public MaintenancePolicy ChoosePolicy()
    {
        OptimizationResult best = new PolicyOptimizer(ModelOf(Typical)).Optimize(Search);
        Console.WriteLine($"\nThe best policy for a typical unit costs {best.Evaluation.CostRate:G4} a {Unit}:\n{best.ToInstructions()}");
        return best.Policy;
    }

    private static bool HasRepairedFailure(UnitHistory history) =>
        history.Observations.SkipLast(1).Any(entry => entry.Kind is ObservationKind.Failed or ObservationKind.FoundFailed);

    private DateTime? FirstRecord() =>
        Entries.Where(entry => entry.Kind != LogEntryKind.Installed && entry.Date != default).Min(entry => (DateTime?)entry.Date);
}

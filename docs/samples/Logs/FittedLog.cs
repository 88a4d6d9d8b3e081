using System.Text.Json;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Samples;

/// <summary>The user's log, or a simulated one, with the stages fitted to it. It prints all that it leaves out or assumes.</summary>
internal sealed class FittedLog
{
    private FittedLog(LogOptions options)
    {
        Options = options;
        IReadOnlyList<string> covariates = options.Path is null ? ["coastal"] : [.. options.Covariates.Distinct()];
        Log = options.Path is null ? SimulatedLog.Draw(assets: 120, seed: 1) : Read(options.Path, covariates);
        Histories = Log.ToHistories();
        Console.WriteLine(
            $"{options.Path ?? "A simulated log of pumps"}: {Histories.Count} units, from {Log.From:yyyy-MM-dd} to {Log.To:yyyy-MM-dd}. Times are in days."
        );
        foreach (LogRemark warning in Log.Warnings)
        {
            Console.WriteLine($"  {warning}");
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
            Covariates = covariates,
        }.Fit(Histories);
    }

    public LogOptions Options { get; }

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
            Options.Costs ?? SimulatedLog.Costs,
            Options.LeadTime ?? SimulatedLog.LeadTime,
            Fit.ImprovementFactor is null ? new ProportionalAgeReduction(0) : null
        );

    /// <summary>Finds the best policy for a typical unit, and prints it.</summary>
    public MaintenancePolicy ChoosePolicy()
    {
        OptimizationResult best = new PolicyOptimizer(ModelOf(Typical)).Optimize(Search);
        Console.WriteLine(
            $"\nThe best policy for a typical unit costs {best.Evaluation.CostRate:G4} a day:\n{best.ToInstructions()}"
        );
        if (Options is { Path: not null } and ({ Costs: null } or { LeadTime: null }))
        {
            Console.WriteLine("This takes an example pump's figures wherever --costs and --lead-time do not give yours.");
        }

        return best.Policy;
    }

    private MaintenanceLog Read(string path, IReadOnlyList<string> covariates)
    {
        LogFile file = new(File.ReadAllBytes(path));
        List<LogEntry> entries = file.Entries(Options.DateOrder, covariates);
        if (file.OtherColumns.Except(covariates, StringComparer.OrdinalIgnoreCase).ToArray() is [_, ..] ignored)
        {
            Console.WriteLine($"Not read: {string.Join(", ", ignored)}. To fit a column's effect, name it with --covariate.");
        }

        if (Options.From is null || Options.To is null)
        {
            Console.WriteLine(
                "The log is taken to run from its first finding or failure to its last row, unless --from and --to say otherwise."
            );
        }

        return new(entries)
        {
            From = Options.From
                ?? entries.Where(entry => entry.Kind != LogEntryKind.Installed).Min(entry => (DateTime?)entry.Date)?.AddDays(-1),
            To = Options.To ?? entries.Max(entry => entry.Date),
            SkipsFaultyAssets = Options.SkipsFaultyAssets,
        };
    }
}

using System.Text.Json.Serialization;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tool;

/// <summary>The grain of a strategy's calendar.</summary>
internal enum CalendarStep
{
    Week,
    Month,
    Quarter,
    Year,
}

/// <summary>All that a plan needs to know beside the export, for the whole plant or for one class. settings.schema.json describes each member.</summary>
internal sealed record Settings
{
    public const double DaysInYear = 365.25;

    public const int MostYears = 100;

    /// <summary>A higher yearly discount rate is taken for a yearly figure that was given where a daily one belongs.</summary>
    private const double HighestYearlyDiscount = 0.5;

    public string Title { get; init; } = "Maintenance plan";

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Guesses { get; init; } = [];

    public string? Currency { get; init; }

    public LogLayout Layout { get; init; } = new();

    public string? Culture { get; init; }

    public string? Query { get; init; }

    public string? ClassColumn { get; init; }

    public DateTime? From { get; init; }

    public DateTime? To { get; init; }

    public bool InYears { get; init; }

    public int Years { get; init; } = 10;

    public DateTime? Closes { get; init; }

    public IReadOnlyList<double>? Budgets { get; init; }

    public int? MostInspections { get; init; }

    public CalendarStep Step { get; init; } = CalendarStep.Month;

    public bool SkipsFaultyAssets { get; init; }

    public bool ReadsImprovementAsRepair { get; init; }

    public bool FitsShockRate { get; init; }

    public GivenCosts? Costs { get; init; }

    public ConsequenceCosts? Consequences { get; init; }

    public double? LeadTime { get; init; }

    public StageDistribution? KnownNormalStage { get; init; }

    public StageDistribution? KnownMinorDefectStage { get; init; }

    public StageDistribution? KnownSevereDefectStage { get; init; }

    public FailureRepair? FailureRepair { get; init; }

    public HiddenFailures? HiddenFailures { get; init; }

    public IReadOnlyList<InspectionMethod> InspectionMethods { get; init; } = [];

    public Downtimes Downtimes { get; init; } = new();

    public double DiscountRate { get; init; }

    public double? MaximumFailureRate { get; init; }

    public double? MinimumAvailability { get; init; }

    public double? LongestInspectionGap { get; init; }

    public MaintenancePolicy? Practice { get; init; }

    /// <summary>A year in the unit of time.</summary>
    [JsonIgnore]
    public double Year => InYears ? 1 : DaysInYear;

    [JsonIgnore]
    public double StepLength =>
        Step switch
        {
            CalendarStep.Week => 7 * Year / DaysInYear,
            CalendarStep.Month => Year / 12,
            CalendarStep.Quarter => Year / 4,
            _ => Year,
        };

    /// <summary>The dates of a work plan in each year.</summary>
    [JsonIgnore]
    public int StepsInYear => (int)Math.Round(Year / StepLength);

    /// <summary>Whether the work list is to come from a work plan, and not from the strategies.</summary>
    [JsonIgnore]
    public bool AsksForWorkPlan => Budgets is not null || MostInspections is not null || Closes is not null;

    /// <summary>A search with the limits on failures and availability.</summary>
    [JsonIgnore]
    public PolicySearch Limits => new() { MaximumFailureRate = MaximumFailureRate, MinimumAvailability = MinimumAvailability };

    /// <summary>Refuses a setting that is outside its range, before any work is done.</summary>
    public Settings Checked()
    {
        string unit = InYears ? "years" : "days";
        _ = Limits;
        Require(Years is >= 1 and <= MostYears, nameof(Years), Years, $"from 1 to {MostYears}");
        Require(
            Budgets?.Count is null or (>= 1 and <= MostYears),
            nameof(Budgets),
            $"a list of {Budgets?.Count}",
            $"a list of 1 to {MostYears} yearly sums"
        );
        Require(MostInspections is null or >= 0, nameof(MostInspections), MostInspections, "a number for each year, at least 0");
        Require(!(To < From), nameof(To), $"{To:yyyy-MM-dd}", $"no earlier than From, {From:yyyy-MM-dd}");
        Require(LeadTime is null or (>= 0 and < double.MaxValue), nameof(LeadTime), LeadTime, $"a number of {unit}, at least 0");
        Require(
            DiscountRate >= 0 && DiscountRate * Year <= HighestYearlyDiscount,
            nameof(DiscountRate),
            DiscountRate,
            $"from 0 to {HighestYearlyDiscount / Year:G3} (times are in {unit}, so 5% a year is {0.05 / Year:0.######})"
        );
        Require(
            !(LongestInspectionGap < StepLength * (1 - 1e-9)),
            nameof(LongestInspectionGap),
            LongestInspectionGap,
            $"at least one Step, which is {StepLength:G6} {unit}"
        );
        foreach (
            (string name, double? cost) in (Costs?.ByName() ?? [])
                .Select(each => ($"Costs.{each.Name}", each.Cost))
                .Concat(Consequences?.Costs.Select(each => ($"Consequences.Costs.{each.Key}", each.Value)) ?? [])
                .Concat(Budgets?.Select((sum, i) => ($"Budgets[{i}]", (double?)sum)) ?? [])
        )
        {
            Require(cost is null or (>= 0 and < double.MaxValue), name, cost, "a number, at least 0");
        }

        return this;
    }

    private static void Require(bool holds, string name, object? value, string allowed) =>
        _ = holds ? 0 : throw new FormatException($"{name} must be {allowed}, but was {value}.");
}

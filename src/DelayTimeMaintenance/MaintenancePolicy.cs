using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A rule and the paper's (T, M, N): how often to inspect, which repair becomes a replacement, and at what age to replace.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentOutOfRangeException"/> outside its range.</remarks>
[PolicyForm]
[JsonConverter(typeof(MaintenancePolicyJsonConverter))]
public sealed record MaintenancePolicy
{
    private readonly double interval;

    /// <summary>Creates a policy.</summary>
    /// <param name="inspectionInterval">T; finite and greater than 0.</param>
    /// <param name="severeDefectLimit">M, at least 1, or null for no limit.</param>
    /// <param name="ageLimitIntervals">N, at least 1, or null for no limit.</param>
    public MaintenancePolicy(double inspectionInterval, int? severeDefectLimit, int? ageLimitIntervals)
    {
        interval = Guard.Positive(inspectionInterval);
        SevereDefectLimit = Guard.CountOrNull(severeDefectLimit);
        AgeLimitIntervals = Guard.CountOrNull(ageLimitIntervals);
    }

    private MaintenancePolicy() => interval = double.PositiveInfinity;

    /// <summary>Never inspect, and replace only on failure.</summary>
    public static MaintenancePolicy RunToFailure { get; } = new();

    /// <summary>T: the time between inspections until a minor defect is found. It is infinite only in <see cref="RunToFailure"/>.</summary>
    public double InspectionInterval
    {
        get => interval;
        init => interval = Guard.Positive(value, nameof(InspectionInterval));
    }

    /// <summary>M: the repair that becomes a replacement, which for the paper's rule is the M-th severe finding. 1 means never repair, and null always.</summary>
    public int? SevereDefectLimit
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(SevereDefectLimit));
    }

    /// <summary>N: the unit is replaced at age N·T, with no inspection then. Null means no age limit.</summary>
    public int? AgeLimitIntervals
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(AgeLimitIntervals));
    }

    /// <summary>k, at least 1 and 2 by default. Rules count time in ticks of T/k: the paper's inspects on each, once a minor defect has been found.</summary>
    public int ShorteningDivisor
    {
        get;
        init => field = Guard.Count(value, name: nameof(ShorteningDivisor));
    } = 2;

    /// <summary>What the owner does at each visit; <see cref="MaintenanceRule.Paper"/> by default. Running to failure makes no visits.</summary>
    public MaintenanceRule Rule
    {
        get;
        init => field = Guard.NotNull(value, nameof(Rule));
    } = MaintenanceRule.Paper;

    /// <summary>Whether the policy never inspects and never replaces a working unit.</summary>
    public bool IsRunToFailure => double.IsInfinity(interval);

    /// <summary>Never inspect, and replace at a fixed age or on failure: (age, 1, 1).</summary>
    /// <param name="age">Finite and greater than 0.</param>
    /// <returns>The policy.</returns>
    public static MaintenancePolicy AgeReplacement(double age) => new(Guard.Positive(age), 1, 1);

    /// <summary>The policy as numbered steps that a technician could follow, the same in every culture.</summary>
    /// <returns>When to inspect, what to do on each finding, when to order and when to replace. A rule of your own is given by name.</returns>
    public string ToInstructions() => ToInstructions(default(ModelOutline));

    /// <summary>The same steps for one model: without the findings and the spares that it does not have, and with its way of dealing with failures.</summary>
    /// <param name="model">The unit.</param>
    /// <returns>The steps.</returns>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    public string ToInstructions(MaintenanceModel model) => ToInstructions(model, RuleWording.Time);

    /// <summary>The same steps, with each age and interval in your own words. A designed table keeps its bare numbers.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="timeWording">Puts a time into words that can follow "every" and "at age", such as "6 months".</param>
    /// <returns>The steps.</returns>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public string ToInstructions(MaintenanceModel model, Func<double, string> timeWording) =>
        ToInstructions(
            new ModelOutline(Guard.NotNull(model).Lacks, model.FailureRepair, model.HiddenFailures is not null)
            {
                TimeWording = Guard.NotNull(timeWording),
            }
        );

    /// <summary>A short description, the same in every culture.</summary>
    /// <returns>For example "T = 27, M = 9, no age limit".</returns>
    public override string ToString() =>
        IsRunToFailure
            ? "run to failure"
            : string.Concat(
                Guard.Text($"T = {interval:G6}, "),
                SevereDefectLimit is null ? "no limit on repairs, " : Guard.Text($"M = {SevereDefectLimit}, "),
                AgeLimitIntervals is null ? "no age limit" : Guard.Text($"N = {AgeLimitIntervals}"),
                ShorteningDivisor == 2 ? "" : Guard.Text($", k = {ShorteningDivisor}"),
                Rule == MaintenanceRule.Paper ? "" : $", rule '{Rule.Name}'"
            );

    /// <summary>A tick's time. Whole intervals come out as exact multiples of T, so that a rule can compare them.</summary>
    internal double TimeOf(double tick) => tick == 0 ? 0 : tick / ShorteningDivisor * interval;

    internal string ToInstructions(ModelOutline model) =>
        string.Join(
            Environment.NewLine,
            RuleWording.Instructions(IsRunToFailure ? RunToFailure : this, model).Select((step, i) => Guard.Text($"{i + 1}. {step}"))
        );
}

using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>One pass: a model, a rule on its ticks, and the largest limits that the pass must serve.</summary>
internal sealed record CyclePlan
{
    /// <summary>The hazard, in an interval, of a unit that is played as never failing.</summary>
    private const double NoHazard = 1e-25;

    /// <summary>No unit outlasts this gain in the cumulative hazard of shocks.</summary>
    private const double LastGain = 40;

    /// <param name="model">The unit.</param>
    /// <param name="policy">The rule, interval and divisor, with the largest M and N.</param>
    /// <param name="shared">A grid for the same model, to be used if it has the same ticks.</param>
    public CyclePlan(MaintenanceModel model, MaintenancePolicy policy, TickGrid? shared = null)
    {
        model.RequireAnEnd(policy);
        MinimalRepairs = PoissonFailures.Under(model, policy);
        model = MinimalRepairs is null
            ? model
            : model with
            {
                NormalStage = ExponentialStage.FromRate(NoHazard / policy.InspectionInterval),
            };
        (Model, Policy) = (model, policy);
        Played = policy.IsRunToFailure ? new MaintenancePolicy(LongestLife(model), 1, 1) : policy;

        // Where the paper's rule can find no minor defect, it orders nothing and acts on whole intervals only.
        bool idles = Played.Rule == MaintenanceRule.Paper && (Played.AgeLimitIntervals == 1 || !model.CanFind(UnitState.MinorDefect));
        Played = idles ? Played with { ShorteningDivisor = 1 } : Played;
        Parts = RepairedFailures.AreIn(model) ? RepairedFailures.PartsOfTick(model, Played) : 1;
        double tick = Played.InspectionInterval / TicksPerInterval;
        Grid =
            shared?.Tick == tick && shared.LeadTime == model.LeadTime
                ? shared
                : new TickGrid(tick, model, idles ? LeadTime.Fixed(0) : model.LeadTime);
        FirstLimitTick = LastTick = LastTickOf(Played, TicksPerInterval);
        RepairLimit = Played.SevereDefectLimit <= Math.Min(LastTick, Workload.MostTicks) ? Played.SevereDefectLimit : null;
        CountedRepairs = RepairLimit ?? 0;
        Answers = new RuleAnswers(model, Played);
    }

    public MaintenanceModel Model { get; }

    public MaintenancePolicy Policy { get; }

    /// <summary>If set, the failures of the cycle's one tick, through which the pass plays a unit that never fails.</summary>
    public PoissonFailures? MinimalRepairs { get; }

    /// <summary>The policy as it is played, which has the same cycles on as few ticks as may be.</summary>
    public MaintenancePolicy Played { get; }

    public RuleAnswers Answers { get; }

    public TickGrid Grid { get; }

    /// <summary>How many of the pass's ticks make one of the rule's.</summary>
    public int Parts { get; }

    public bool RepairsFailures => Model.RepairsFailureAfter(0);

    public int TicksPerInterval => (int)Math.Min((long)Played.ShorteningDivisor * Parts, int.MaxValue);

    /// <summary>N·k, or the largest number if there is no age limit.</summary>
    public int LastTick { get; }

    /// <summary>M, or null if there is none or it cannot be reached.</summary>
    public int? RepairLimit { get; }

    /// <summary>Cycles with at least this many repairs are not told apart.</summary>
    public int CountedRepairs { get; init; }

    /// <summary>Whether the pass prices one policy event by event. Otherwise it gives totals alone.</summary>
    public bool IsDetailed { get; init; }

    /// <summary>The lowest N that the pass prices too, with all above it; null if it prices only the policy's.</summary>
    public int? LowestAgeLimit
    {
        get;
        init => (field, FirstLimitTick) = (value, value is { } age ? (int)Math.Min((long)age * TicksPerInterval, LastTick) : LastTick);
    }

    /// <summary>The tick of the lowest age limit that it prices. What happens before that counts only by its total.</summary>
    public int FirstLimitTick { get; private init; }

    /// <summary>Whether orders are told apart even after the spare has surely come.</summary>
    public bool KeepsEveryOrder { get; init; }

    /// <summary>The ticks after an order for which its time is kept.</summary>
    public int LagsKept => KeepsEveryOrder ? int.MaxValue : Grid.LongestLag;

    /// <summary>How many moments of a tick stand for the times of repaired failures; if null, the engine's level decides.</summary>
    public int? Moments { get; init; }

    public StageSampling Sampling { get; init; }

    /// <summary>The work at which the pass is given up.</summary>
    public double MostSteps { get; init; } = Workload.MostSteps;

    /// <summary>Whether the pass prices an age limit on a tick.</summary>
    public bool MayBeAgeLimit(int tick) => tick >= FirstLimitTick && tick % TicksPerInterval == 0;

    /// <summary>Where in a tick runs start after failures that are repaired as they happen; null if none are.</summary>
    public FailureMoments? MomentsUnder(Approximation approximation) =>
        RepairedFailures.AreIn(Model) ? new(Grid, Moments ?? RepairedFailures.MomentsUnder(approximation)) : null;

    /// <summary>Running to failure is age replacement at an age that no unit reaches; infinite if there is none.</summary>
    public static double UnreachedAge(MaintenanceModel model) =>
        model.HiddenFailures is not null || model.FailureRepair is { Limit: null }
            ? double.PositiveInfinity
            : (1.0 + (model.FailureRepair?.Limit ?? 0))
                * Math.Min(StageProfile.LongestLife(model.StagesOfRun(0)), LastGain / model.ShockRate);

    private static int LastTickOf(MaintenancePolicy policy, long ticksPerInterval) =>
        (int)Math.Min((double)(policy.AgeLimitIntervals ?? int.MaxValue) * ticksPerInterval, int.MaxValue);

    private static double LongestLife(MaintenanceModel model) =>
        UnreachedAge(model) is var life && double.IsFinite(life)
            ? life
            : throw new ArgumentOutOfRangeException(
                nameof(model),
                "model must have a finite mean life to be run to failure, but a stage's tail is too heavy. Set an age limit."
            );
}

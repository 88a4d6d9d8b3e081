using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A unit: how it wears, what a repair does, how its spare is delivered, and what everything costs.</summary>
/// <remarks>
/// Use any one unit of time throughout. A model is immutable, and each property is checked as it is set, in a
/// <c>with</c> expression too. At least one stage must have a length; that is checked where the model is used.
/// </remarks>
[ModelForm]
[JsonConverter(typeof(MaintenanceModelJsonConverter))]
public sealed record MaintenanceModel
{
    private static readonly RepairEffect AsGoodAsNew = new ProportionalAgeReduction(1);
    private static readonly LeadTime AtOnce = LeadTime.Fixed(0);

    /// <summary>X1: the time from new until a defect begins.</summary>
    public required StageDistribution NormalStage
    {
        get;
        init => field = Guard.NotNull(value, nameof(NormalStage));
    }

    /// <summary>X2: how long a defect stays minor; <see cref="StageDistribution.None"/> if it is severe at once.</summary>
    public required StageDistribution MinorDefectStage
    {
        get;
        init => field = Guard.NotNull(value, nameof(MinorDefectStage));
    }

    /// <summary>X3: how long a severe defect lasts before failure; <see cref="StageDistribution.None"/> if it gives no warning.</summary>
    public required StageDistribution SevereDefectStage
    {
        get;
        init => field = Guard.NotNull(value, nameof(SevereDefectStage));
    }

    /// <summary>What a repair does. By default it makes the unit as good as new.</summary>
    public RepairEffect Repair
    {
        get;
        init => field = Guard.NotNull(value, nameof(Repair));
    } = AsGoodAsNew;

    /// <summary>L: the delivery time of the regular spare; 0 by default.</summary>
    public LeadTime LeadTime
    {
        get;
        init => field = Guard.NotNull(value, nameof(LeadTime));
    } = AtOnce;

    /// <summary>What each action costs.</summary>
    public required MaintenanceCosts Costs
    {
        get;
        init => field = Guard.NotNull(value, nameof(Costs));
    }

    /// <summary>The chances that an inspection reports the wrong state; none by default.</summary>
    public InspectionErrors InspectionErrors
    {
        get;
        init => field = InspectionErrors.Usable(value);
    } = InspectionErrors.None;

    /// <summary>The rate of sudden failures, which strike in any state with no warning; finite and at least 0, the default.</summary>
    public double ShockRate
    {
        get;
        init => field = Guard.NonNegative(value, nameof(ShockRate));
    }

    /// <summary>δ: the continuous rate at which each cost is discounted from when it falls; finite and at least 0, the default.</summary>
    public double DiscountRate
    {
        get;
        init => field = Guard.NonNegative(value, nameof(DiscountRate));
    }

    /// <summary>How long each action takes; no time by default.</summary>
    public Downtimes Downtimes
    {
        get;
        init => field = Guard.NotNull(value, nameof(Downtimes));
    } = Downtimes.None;

    /// <summary>If set, failures do not show until they are found. Null by default.</summary>
    public HiddenFailures? HiddenFailures { get; init; }

    /// <summary>If set, failures are repaired, and the cycle goes on. Null by default.</summary>
    public FailureRepair? FailureRepair { get; init; }

    /// <summary>Further ways to inspect, at most 8 and with different names; none by default.</summary>
    public IReadOnlyList<InspectionMethod> InspectionMethods
    {
        get;
        init => field = InspectionMethod.Usable(value, nameof(InspectionMethods));
    } = ValueList<InspectionMethod>.Empty;

    /// <summary>Renewal events beyond the paper's fourteen; none by default. No two may claim the same inspection.</summary>
    public IReadOnlyList<AddedEvent> AddedEvents
    {
        get;
        init => field = Guard.Items(value, nameof(AddedEvents));
    } = ValueList<AddedEvent>.Empty;

    /// <summary>Further costs on the paper's events; none by default.</summary>
    public IReadOnlyList<ExtraCost> ExtraCosts
    {
        get;
        init => field = Guard.Items(value, nameof(ExtraCosts));
    } = ValueList<ExtraCost>.Empty;

    /// <summary>Whether a run is known to change smoothly with the time at which it starts.</summary>
    internal bool IsSmooth => Repair is ProportionalAgeReduction && HasSmoothStages;

    internal bool HasSmoothStages => NormalStage.IsSmooth && MinorDefectStage.IsSmooth && SevereDefectStage.IsSmooth;

    /// <summary>The time after which a repair is known to leave every stage beyond its last kink.</summary>
    internal double PastKinksFrom =>
        HasSmoothStages ? 0
        : Repair is ProportionalAgeReduction { ImprovementFactor: var improvement }
            ? Math.Max(NormalStage.SmoothFrom, Math.Max(MinorDefectStage.SmoothFrom, SevereDefectStage.SmoothFrom)) / (1 - improvement)
        : double.PositiveInfinity;

    /// <summary>Whether every run is the first one again: repairs are perfect, or no stage changes with age.</summary>
    internal bool IsAgeless =>
        Repair is ProportionalAgeReduction { ImprovementFactor: 1 }
        || Enum.GetValues<WearStage>().All(stage => Stage(stage) is ExponentialStage or AbsentStage);

    /// <summary>1 for each true state that a unit can be in, and 0 for the others.</summary>
    internal ByState States =>
        new(NormalStage is AbsentStage ? 0 : 1, MinorDefectStage is AbsentStage ? 0 : 1, SevereDefectStage is AbsentStage ? 0 : 1);

    internal ModelParts Lacks =>
        (CanFind(UnitState.MinorDefect) ? 0 : ModelParts.MinorFindings)
        | (CanFind(UnitState.SevereDefect) ? 0 : ModelParts.SevereFindings)
        | (LeadTime.Longest + Costs.RegularSpare + Costs.ExpeditedSpare + Costs.HoldingPerTime > 0 ? 0 : ModelParts.Spares);

    /// <summary>Classical age replacement: one stage, which ends in failure without warning.</summary>
    /// <param name="life">The time from new to failure.</param>
    /// <param name="plannedCost">The whole cost of a planned replacement; finite and at least 0.</param>
    /// <param name="failureCost">The whole cost of a failure; finite and at least 0.</param>
    /// <returns>The model.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static MaintenanceModel AgeReplacement(StageDistribution life, double plannedCost, double failureCost) =>
        TwoStage(Guard.NotNull(life), StageDistribution.None, 0, plannedCost, failureCost);

    /// <summary>Christer's two-stage delay-time model: a defect, once begun, can be found until it turns into a failure.</summary>
    /// <param name="timeToDefect">The time from new until a defect begins.</param>
    /// <param name="delay">The time from then to failure.</param>
    /// <param name="inspectionCost">The cost of an inspection; finite and at least 0.</param>
    /// <param name="plannedCost">The whole cost of renewing the unit, on finding a defect or at the age limit; finite and at least 0.</param>
    /// <param name="failureCost">The whole cost of a failure; finite and at least 0.</param>
    /// <returns>The model. A repair in it is a renewal at the planned cost, so Christer's policies are those with M = 1.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static MaintenanceModel TwoStage(
        StageDistribution timeToDefect,
        StageDistribution delay,
        double inspectionCost,
        double plannedCost,
        double failureCost
    ) =>
        new()
        {
            NormalStage = Guard.NotNull(timeToDefect),
            MinorDefectStage = StageDistribution.None,
            SevereDefectStage = Guard.NotNull(delay),
            Costs = new MaintenanceCosts
            {
                Inspection = Guard.NonNegative(inspectionCost),
                Repair = Guard.NonNegative(plannedCost),
                InspectionReplacement = plannedCost,
                AgeReplacement = plannedCost,
                Failure = Guard.NonNegative(failureCost),
            },
        };

    /// <summary>Periodic replacement with minimal repair: each failure is mended to just as it was before, until the unit is replaced by age.</summary>
    /// <param name="life">The time from new to the first failure.</param>
    /// <param name="repairCost">The whole cost of a failure and its repair; finite and at least 0.</param>
    /// <param name="replacementCost">The whole cost of a replacement; finite and at least 0.</param>
    /// <returns>The model, for <see cref="MaintenancePolicy.AgeReplacement"/>.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static MaintenanceModel MinimalRepair(StageDistribution life, double repairCost, double replacementCost) =>
        AgeReplacement(life, Guard.NonNegative(replacementCost), replacementCost) with
        {
            Repair = new ProportionalAgeReduction(0),
            FailureRepair = new() { Cost = Guard.NonNegative(repairCost) },
        };

    /// <summary>A device that fails unseen, and is renewed when a proof test finds it failed.</summary>
    /// <param name="life">The time from new to failure.</param>
    /// <param name="testCost">The cost of a test; finite and at least 0.</param>
    /// <param name="replacementCost">The whole cost of renewing it, failed or not; finite and at least 0.</param>
    /// <param name="costPerTimeFailed">The cost of each unit of time for which it lies failed; finite and at least 0.</param>
    /// <returns>The model. A policy's T is the time between tests.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range.</exception>
    public static MaintenanceModel ProofTested(StageDistribution life, double testCost, double replacementCost, double costPerTimeFailed) =>
        TwoStage(
            Guard.NotNull(life),
            StageDistribution.None,
            Guard.NonNegative(testCost),
            Guard.NonNegative(replacementCost),
            replacementCost
        ) with
        {
            HiddenFailures = new() { CostPerTime = Guard.NonNegative(costPerTimeFailed) },
        };

    /// <summary>Whether the failure that follows some repaired ones is repaired too.</summary>
    internal bool RepairsFailureAfter(int repaired) => FailureRepair is { } repair && !(repaired >= repair.Limit);

    /// <summary>A way to inspect, by its number: 0 for the model's own, then the further methods.</summary>
    internal (double Cost, InspectionErrors Errors, double Downtime) Method(int method) =>
        method > 0 && InspectionMethods[method - 1] is var own
            ? (own.Cost, own.Errors, own.Downtime)
            : (Costs.Inspection, InspectionErrors, Downtimes.Inspection);

    /// <summary>The same unit with one way to inspect it, as its own.</summary>
    internal MaintenanceModel WithOnly(double cost, InspectionErrors errors, double downtime) =>
        this with
        {
            InspectionMethods = [],
            InspectionErrors = errors,
            Costs = Costs with { Inspection = cost },
            Downtimes = Downtimes with { Inspection = downtime },
        };

    /// <summary>Refuses a policy under which a cycle can be seen never to end.</summary>
    internal void RequireAnEnd(MaintenancePolicy policy)
    {
        if ((HiddenFailures is null && FailureRepair is null) || policy is { IsRunToFailure: false, AgeLimitIntervals: not null })
        {
            return;
        }

        bool isNeverFound =
            HiddenFailures is not null
            && (policy.IsRunToFailure || (HiddenFailures.MissChance == 1 && policy.Rule == MaintenanceRule.Paper));
        bool isNeverReplaced =
            policy.IsRunToFailure
            || (
                AddedEvents.Count == 0
                && policy.Rule == MaintenanceRule.Paper
                && (policy.SevereDefectLimit is null || !CanFind(UnitState.SevereDefect))
            );
        if (isNeverFound || (isNeverReplaced && FailureRepair is { Limit: null }))
        {
            throw new UnpriceablePolicyException(
                isNeverFound
                    ? $"one that finds the model's HiddenFailures, but under ({policy}) the unit lies failed for ever. Inspect it, or set an age limit."
                    : $"one that replaces the unit in the end, but under ({policy}) repaired failures pile up without end. Set an age limit, or a FailureRepair.Limit.",
                isWorkLimit: false
            );
        }
    }

    /// <summary>Refuses a model that is null or has no life at all.</summary>
    internal static MaintenanceModel Usable(MaintenanceModel model) =>
        Guard.NotNull(model) is { NormalStage: AbsentStage, MinorDefectStage: AbsentStage, SevereDefectStage: AbsentStage }
            ? throw new ArgumentException(
                "model must have at least one stage with a length, but all three were StageDistribution.None.",
                nameof(model)
            )
            : model;

    internal StageDistribution Stage(WearStage stage) =>
        stage switch
        {
            WearStage.Normal => NormalStage,
            WearStage.MinorDefect => MinorDefectStage,
            _ => SevereDefectStage,
        };

    internal MaintenanceModel With(WearStage stage, StageDistribution distribution) =>
        stage switch
        {
            WearStage.Normal => this with { NormalStage = distribution },
            WearStage.MinorDefect => this with { MinorDefectStage = distribution },
            _ => this with { SevereDefectStage = distribution },
        };

    /// <summary>The three stages of the run that starts at a time: new at 0, and otherwise as a repair leaves them.</summary>
    internal RunStages StagesOfRun(double startTime)
    {
        AgedStage Aged(WearStage stage) => new(Stage(stage), Repair.VirtualAgeOfRun(startTime, stage));

        return new(Aged(WearStage.Normal), Aged(WearStage.MinorDefect), Aged(WearStage.SevereDefect));
    }

    /// <summary>Whether an inspection can report a state, rightly or wrongly.</summary>
    internal bool CanFind(UnitState finding) =>
        (States * InspectionErrors.Chances(finding)).Sum > 0
        || InspectionMethods.Any(method => (States * method.Errors.Chances(finding)).Sum > 0);

    /// <summary>Runs work on this model. If a user's stage breaks its contract meanwhile, the error says which stage it is.</summary>
    internal T NamingFaults<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (StageFaultException fault)
        {
            IEnumerable<string> roles = Enum.GetValues<WearStage>()
                .Where(stage => Stage(stage) == fault.Stage)
                .Select(stage => $"{stage}Stage");
            throw new InvalidOperationException($"{string.Join(" and ", roles)}: {fault.Message}", fault);
        }
    }
}

using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>One pass of the recursion: a model, an interval, and the largest limits that the pass must serve.</summary>
internal sealed record CyclePlan
{
    /// <param name="model">The unit.</param>
    /// <param name="policy">The interval and divisor, with the largest M and N.</param>
    public CyclePlan(MaintenanceModel model, MaintenancePolicy policy)
    {
        (Model, Policy) = (model, policy);
        int? intervals = policy.IsRunToFailure ? 1 : policy.AgeLimitIntervals;

        // If no minor defect can be found, nothing is ordered and the interval is never shortened.
        bool orders = intervals != 1 && model.MinorDefectStage is not AbsentStage;
        Grid = new TickGrid(
            policy.IsRunToFailure ? LongestLife(model) : policy.InspectionInterval,
            orders ? policy.ShorteningDivisor : 1,
            orders ? model.LeadTime : LeadTime.Fixed(0)
        );
        LastTick = (int)Math.Min((long)(intervals ?? int.MaxValue) * Grid.TicksPerInterval, int.MaxValue);
        RepairLimit = policy.SevereDefectLimit < Math.Min(LastTick, Workload.MostTicks) ? policy.SevereDefectLimit : null;
        CountedRepairs = model.AddedEvents.Count > 0 ? int.MaxValue : RepairLimit ?? 0;
        KeepsEveryOrder = model.AddedEvents.Count > 0;
    }

    public MaintenanceModel Model { get; }

    public MaintenancePolicy Policy { get; }

    public TickGrid Grid { get; }

    /// <summary>N·k, or the largest number if there is no age limit.</summary>
    public int LastTick { get; }

    /// <summary>M, or null if there is none or it cannot be reached.</summary>
    public int? RepairLimit { get; }

    /// <summary>Cycles with at least this many repairs are not told apart.</summary>
    public int CountedRepairs { get; init; }

    /// <summary>Whether orders are told apart even after the spare has surely come.</summary>
    public bool KeepsEveryOrder { get; init; }

    public StageSampling Sampling { get; init; }

    /// <summary>Running to failure is age replacement at an age that no unit reaches.</summary>
    private static double LongestLife(MaintenanceModel model)
    {
        double life = StageProfile.LongestLife(model.StagesOfRun(0));
        return double.IsFinite(life)
            ? life
            : throw new ArgumentOutOfRangeException(
                nameof(model),
                "model must have a finite mean life to be run to failure, but a stage's tail is too heavy. Set an age limit."
            );
    }
}

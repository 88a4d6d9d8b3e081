using DelayTimeMaintenance.Runs;

namespace DelayTimeMaintenance.Recursion;

/// <summary>One run, from the cycle's start or a repair: what both ways of playing it need.</summary>
/// <param name="plan">The pass.</param>
/// <param name="start">The paper's T_p, in ticks.</param>
/// <param name="length">How many ticks it is followed for.</param>
/// <param name="negligible">A probability small enough to drop.</param>
/// <param name="integrals">Its integrals.</param>
/// <param name="workspace">Counts the work.</param>
internal sealed class Run(CyclePlan plan, int start, int length, double negligible, RunIntegrals integrals, Workspace workspace)
{
    /// <summary>A probability this small is the residue of an impossible state, which a user's function should not be asked about.</summary>
    private const double Impossible = 1e-60;

    private readonly Dictionary<ExtraCost, Func<LastRun, double>>? amounts = plan.Model.ExtraCosts.Count > 0 ? [] : null;

    public TickGrid Grid { get; } = plan.Grid;

    public int Start => start;

    public int Length => length;

    public double Negligible => negligible;

    public RunIntegrals Integrals => integrals;

    public bool HasAddedEvents { get; } = plan.Model.AddedEvents.Count > 0;

    public bool HasExtraCosts => amounts is not null;

    /// <summary>Counts the work of following some cohorts or branches over one tick, and stops if cancelled.</summary>
    public void Spend(int followed) => workspace.Spend(followed * (HasAddedEvents ? 4 : 1) * Workload.StepsPerBranch);

    /// <summary>Whether there is an inspection on a tick, rather than the last age limit.</summary>
    public bool Inspects(int tick) => tick < plan.LastTick;

    /// <summary>The added event, if any, that ends the cycle on finding a state. The cohort must be a single history.</summary>
    public int? Claim(UnitState state, double probability, Cohort cohort, int tick, int? orderInterval) =>
        !HasAddedEvents || probability < Impossible
            ? null
            : plan.Model.EventClaiming(
                new Inspection
                {
                    Time = TimeOf(tick),
                    State = state,
                    Repairs = cohort.Repairs,
                    OrderTime = orderInterval * plan.Policy.InspectionInterval,
                }
            );

    /// <summary>The user's further costs on an event, integrated over a region that has a given probability.</summary>
    public double ExtraCost(CycleEnding ending, SpareOrder order, Region region, double probability) =>
        amounts is null || probability < Impossible ? 0 : IntegrateExtraCosts(ending, order, region, probability);

    /// <summary>Whole intervals come out as exact multiples of T, so that a condition can compare them.</summary>
    private double TimeOf(int tick) => (double)tick / Grid.TicksPerInterval * plan.Policy.InspectionInterval;

    private double IntegrateExtraCosts(CycleEnding ending, SpareOrder order, Region region, double probability)
    {
        double sum = 0;
        foreach (ExtraCost cost in plan.Model.ExtraCosts.Where(cost => cost.AppliesTo(ending, order)))
        {
            if (!amounts!.TryGetValue(cost, out Func<LastRun, double>? amount))
            {
                double startTime = start * Grid.Tick;
                amount = amounts[cost] = run => cost.CheckedAmount(run with { StartTime = startTime });
            }

            sum += ending switch
            {
                CycleEnding.AgeLimitNormal => probability * amount(new LastRun { NormalDuration = region.End * Grid.Tick }),
                CycleEnding.AgeLimitMinorDefect => integrals.Expect(region, Fate.StillMinor, amount),
                CycleEnding.Failure => integrals.Expect(region, Fate.Failed, amount),
                _ => integrals.Expect(region, Fate.StillSevere, amount),
            };
        }

        return sum;
    }
}

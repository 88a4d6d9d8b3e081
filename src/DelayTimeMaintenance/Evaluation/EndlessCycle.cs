using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>Prices a policy that never replaces the unit. Its cycle has no end, so its rate is that of the time which a later age limit adds.</summary>
internal static class EndlessCycle
{
    /// <summary>A rate that changes by less than this share from one long stretch to the next has levelled off.</summary>
    public const double Level = 1e-4;

    /// <summary>The stretches that are priced.</summary>
    public const int Stretches = 3;

    /// <summary>Whether a cycle with no limits never ends: every failure is repaired or stays hidden, and the rule replaces nothing.</summary>
    public static bool IsUnder(MaintenanceModel model, MaintenancePolicy policy) =>
        policy.IsRunToFailure
            ? model.HiddenFailures is not null || model.FailureRepair is { Limit: null }
            : policy is { SevereDefectLimit: null, AgeLimitIntervals: null }
                && model is { FailureRepair.Limit: null, AddedEvents.Count: 0 }
                && policy.Rule.AsStandard() is { OnMinorStreak: MinorResponse.None or MinorResponse.Repair, AwaitsSpare: false };

    /// <summary>The whole intervals that cover a stretch.</summary>
    public static int IntervalsIn(double stretch, MaintenancePolicy policy) =>
        (int)Math.Min(Math.Ceiling(stretch / policy.InspectionInterval), int.MaxValue / Stretches);

    /// <summary>A figure's sum over the stretch between two age limits. Discounted money is instead summed over all time, with that stretch repeated.</summary>
    public static double Onward(Figure figure, double earlier, double later, double decay) =>
        figure is Figure.Cost or Figure.Annuity or >= Figure.SetUpCost && decay > 0
            ? later + ((later - earlier) / Numerics.Elementary.ExpM1(decay))
            : later - earlier;

    /// <summary>Prices the age limits at one, two and three stretches. The last stretch gives the figures, and the one before their error.</summary>
    /// <param name="evaluator">The model and the engine.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="stretch">A time in which the unit settles down.</param>
    /// <param name="weightOfLaterFall">The weight of the time after the last stretch, if the rate is known to fall then.</param>
    /// <param name="job">Cancellation and any limit on work.</param>
    public static (PolicyEvaluation Result, CycleAccount Account) Itemise(
        PolicyEvaluator evaluator,
        MaintenancePolicy policy,
        double stretch,
        double weightOfLaterFall,
        Job job
    )
    {
        MaintenanceModel model = evaluator.Model;
        int intervals = policy.IsRunToFailure ? 1 : IntervalsIn(stretch, policy);
        stretch = policy.IsRunToFailure ? stretch : intervals * policy.InspectionInterval;
        (PolicyEvaluation Result, CycleAccount Account)[] upTo = Array.ConvertAll(
            [.. Enumerable.Range(1, Stretches)],
            count =>
                evaluator.Itemise(
                    policy.IsRunToFailure
                        ? MaintenancePolicy.AgeReplacement(count * stretch)
                        : policy with
                        {
                            AgeLimitIntervals = count * intervals,
                        },
                    1,
                    job.Silent
                )
        );
        (CycleAccount account, CycleAccount before) = (
            Onward(upTo[1].Account, upTo[2].Account, model.DiscountRate * stretch),
            Onward(upTo[0].Account, upTo[1].Account, model.DiscountRate * stretch)
        );
        PolicyEvaluation result = RenewalReward.Evaluate(model, policy, account, []);

        // Where each repair leaves a lower hazard, the rate goes on falling, perhaps to 0. Otherwise a few times its last change are left.
        double drift = Math.Abs(result.CostRate - (before.Total.At(Figure.Cost) / before.Total.At(Figure.Annuity)));
        double size = Math.Abs(result.CostRate);
        bool settles = model.IsAgeless || model.HiddenFailures is not null || model.DiscountRate > 0 || drift <= Level * size;
        double unknown = settles ? weightOfLaterFall * size : size;
        double error = unknown + (5 * (drift + upTo[2].Result.CostRateError));
        return (
            result with
            {
                CostRateError = error,
                Converged = upTo[2].Result.Converged && settles && drift + unknown <= (evaluator.Engine as RefiningEngine)?.Tolerance * size,
                SampleSize = upTo[2].Result.SampleSize,
                Events = [.. upTo[2].Result.Events.Select(renewal => renewal with { Probability = 0, CostShare = 0, LengthShare = 0 })],
            },
            account
        );
    }

    private static CycleAccount Onward(CycleAccount earlier, CycleAccount later, double decay)
    {
        CycleAccount account = new();
        account.Event(0).Length = 1;
        for (int figure = 0; figure < Tally.Size; figure++)
        {
            account.Total[figure] = Onward((Figure)figure, earlier.Total[figure], later.Total[figure], decay);
        }

        return account;
    }
}

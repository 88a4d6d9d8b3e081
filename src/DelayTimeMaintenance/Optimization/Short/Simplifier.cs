using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds the better of a tuned <see cref="CalendarRule"/> and the catalogue's best, with times that its instructions state exactly.</summary>
/// <param name="model">The unit.</param>
/// <param name="search">The constraints and the threads.</param>
/// <param name="tick">If given, the rule acts only on its multiples.</param>
/// <param name="limits">What the rule may not do.</param>
internal sealed class Simplifier(MaintenanceModel model, PolicySearch search, double? tick, ShortRuleLimits limits)
{
    public PolicyEvaluation Of(MaintenancePolicy designed, Job job)
    {
        MaintenancePolicy? ready = new ReadyRules(model, search, limits).Best(tick, job.Part(0, 0.5));
        double life = CycleInduction.LifeOf(model);
        UnitState firstFinding = model.CanFind(UnitState.MinorDefect) ? UnitState.MinorDefect : UnitState.SevereDefect;
        CalendarDraft[] starts =
        [
            .. designed.Rule is TableRule table
                ? [CalendarDraft.Like(table, designed.TimeOf(1), 1.5 * life, firstFinding)]
                : (CalendarDraft[])[],
            CalendarDraft.Every(Math.Min(life, (ready ?? designed).InspectionInterval)),
            CalendarDraft.OverhaulingEvery(life / 2),
        ];
        bool mayOverhaul = limits is { AllowsRepairs: true, AllowsSevereRepairs: true, LongestInspectionGap: null };
        starts = Array.FindAll(starts, start => mayOverhaul || !start.Overhauls);

        // Of two that cost the same, the ready rule is the simpler.
        PolicyEvaluation[] priced = [.. Rounded(ready, job.Silent), .. Tuned(starts, (designed.Rule as TableRule)?.Method, job.Part(0.5, 0.95))];
        return priced.MinBy(Rank) ?? throw Guard.OutOfRange(nameof(RuleDesigner.Tick), tick, "one on which some short rule can be priced");
    }

    /// <summary>Constraints bar many of the steps that lead to a good rule. So it is also tuned without them, and then moved within them.</summary>
    private List<PolicyEvaluation> Tuned(CalendarDraft[] starts, string? method, Job job)
    {
        (MaintenancePolicy Policy, CalendarDraft Draft)? Tune(PolicySearch under, CalendarDraft[] from, Job part) =>
            new CalendarTuner(model, under, tick, method, limits, part).Tune(from);
        if (!search.IsConstrained)
        {
            return Priced([Tune(search, starts, job)?.Policy], job.Silent);
        }

        List<PolicyEvaluation> results = Priced([Tune(search, starts, job.Part(0, 0.4))?.Policy], job.Silent);
        if (Tune(new(), starts, job.Part(0.4, 0.7)) is var (free, draft))
        {
            List<PolicyEvaluation> meeting = Priced([free], job.Silent).FindAll(result => Rank(result).Item1 <= 1);
            results.AddRange(meeting.Count > 0 ? meeting : Priced([Tune(search, [draft], job.Part(0.7, 1))?.Policy], job.Silent));
        }

        return results;
    }

    private (double, float) Rank(PolicyEvaluation result) =>
        (Math.Max(1, Merit.Of(result, search).ConstraintRatio), (float)result.CostRate);

    /// <summary>A policy with a free interval, on ticks of three digits or else of five, whichever way is better, unless that costs too much.</summary>
    private PolicyEvaluation[] Rounded(MaintenancePolicy? policy, Job job)
    {
        PolicyEvaluation[] exact = [.. Priced([policy], job)];
        if (exact is not [{ } best] || tick is not null || best.Policy.IsRunToFailure)
        {
            return exact;
        }

        IEnumerable<MaintenancePolicy> To(int digits)
        {
            double own = best.Policy.TimeOf(1);
            double unit = Math.Pow(10, Math.Floor(Math.Log10(own)) + 1 - digits);
            return ((double[])[Math.Floor(own / unit), Math.Ceiling(own / unit)])
                .Select(count => best.Policy with { InspectionInterval = count * unit * best.Policy.ShorteningDivisor })
                .Where(round => limits.TicksInGap(round.InspectionInterval) > 0);
        }

        return
        [
            ((int[])[3, 5])
                .Select(digits => Priced(To(digits), job).MinBy(Rank))
                .FirstOrDefault(round =>
                    round is not null
                    && Rank(round).Item1 <= Rank(best).Item1
                    && round.CostRate < (1 + SearchContext.Margin) * best.CostRate
                )
                ?? best,
        ];
    }

    /// <summary>Prices those that can be priced.</summary>
    private List<PolicyEvaluation> Priced(IEnumerable<MaintenancePolicy?> policies, Job job)
    {
        List<PolicyEvaluation> results = [];
        foreach (MaintenancePolicy policy in policies.OfType<MaintenancePolicy>())
        {
            try
            {
                results.Add(new PolicyEvaluator(model).Evaluate(policy, search.MaxDegreeOfParallelism, job));
            }
            catch (UnpriceablePolicyException)
            {
                // Rounding down can leave too little time for an inspection's downtime.
            }
        }

        return results;
    }
}

using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tool;

/// <summary>The main numbers of a policy under a calendar or a ready rule, as times.</summary>
internal sealed record RuleOutline
{
    /// <summary>The times between inspections, or between overhauls, while no defect is known. There are none if the policy makes no visits.</summary>
    public double[] Intervals { get; private init; } = [];

    /// <summary>The age at the first of those visits.</summary>
    public double First { get; private init; }

    /// <summary>Whether each visit is an overhaul, with no inspection.</summary>
    public bool Overhauls { get; private init; }

    /// <summary>Whether a defect may lead to a repair.</summary>
    public bool Repairs { get; private init; }

    /// <summary>Whether a defect may lead to a replacement.</summary>
    public bool Replaces { get; private init; }

    /// <summary>Whether a severe defect is always replaced, though a minor one may be repaired.</summary>
    public bool RepairsOnlyMinor { get; private init; }

    /// <summary>The time between inspections once a minor defect is known, if that is not the usual one.</summary>
    public double? Watch { get; private init; }

    /// <summary>The times from a minor finding to the work for it; none if a minor defect is left until it is severe.</summary>
    public double[] MinorDelays { get; private init; } = [];

    /// <summary>The time from a severe finding to the replacement.</summary>
    public double SevereDelay { get; private init; }

    public double? AgeLimit { get; private init; }

    /// <summary>The longest time for which a sound unit goes uninspected.</summary>
    public double LongestGap => Intervals is [] || Overhauls ? AgeLimit ?? double.PositiveInfinity : Math.Max(First, Intervals.Max());

    public static RuleOutline Of(MaintenancePolicy policy, MaintenanceModel model)
    {
        (double interval, double tick) = (policy.InspectionInterval, policy.InspectionInterval / policy.ShorteningDivisor);
        RuleOutline bare = new() { AgeLimit = policy.IsRunToFailure ? null : policy.AgeLimitIntervals * interval };
        (bool hasMinor, bool hasDefects) = (
            model.MinorDefectStage != StageDistribution.None,
            model.SevereDefectStage != StageDistribution.None
        );
        if (policy.IsRunToFailure || (policy.Rule as CalendarRule)?.FirstInspection * tick >= bare.AgeLimit)
        {
            return bare;
        }

        if (policy.Rule is CalendarRule calendar)
        {
            // A practice that leaves minor defects alone is stated with a delay that no unit outlives.
            const int Never = 1_000_000;
            bool finds = hasDefects && !calendar.RepairsWithoutInspecting;
            bool repairs = finds && !(calendar.RepairsBeforeAge <= calendar.FirstInspection) && policy.SevereDefectLimit != 1;
            bool replaces = finds && calendar.RepairsBeforeAge is { } age && !(age * tick >= bare.AgeLimit);
            int?[] delays = [repairs ? calendar.RepairDelay : null, replaces ? calendar.ReplacementDelay : null];
            return bare with
            {
                Intervals =
                [
                    tick * (calendar.Bands.LastOrDefault(band => band.FromAge <= calendar.FirstInspection)?.Interval ?? calendar.Interval),
                    .. calendar
                        .Bands.Where(band => band.FromAge > calendar.FirstInspection && !(band.FromAge * tick >= bare.AgeLimit))
                        .Select(band => tick * band.Interval),
                ],
                First = tick * calendar.FirstInspection,
                Overhauls = calendar.RepairsWithoutInspecting,
                Repairs = repairs,
                RepairsOnlyMinor = repairs && calendar.ReplacesSevereDefects,
                Replaces = replaces || (finds && (calendar.ReplacesSevereDefects || policy.SevereDefectLimit is not null)),
                Watch =
                    hasMinor && calendar.WatchInterval != calendar.Interval && calendar.WatchInterval < delays.Max()
                        ? tick * calendar.WatchInterval
                        : null,
                MinorDelays = [.. delays.OfType<int>().Where(delay => hasMinor && delay < Never).Select(delay => delay * tick)],
                SevereDelay = replaces || calendar.ReplacesSevereDefects ? tick * calendar.SevereDelay : 0,
            };
        }

        StandardRule rule = policy.Rule as StandardRule ?? new();
        bool actsOnMinor = hasMinor && rule.OnMinorStreak != MinorResponse.None;
        bool asksRepair = actsOnMinor
            ? rule.OnMinorStreak == MinorResponse.Repair
            : rule.OnSevereFinding != SevereResponse.ReplaceOnceSpareArrives;
        bool replacesSevere = rule.OnSevereFinding == SevereResponse.ReplaceOnceSpareArrives;
        bool watches = hasMinor && rule.TightensAfterMinorFinding && tick < interval && !(actsOnMinor && rule.MinorStreak == 1);
        return policy.AgeLimitIntervals == 1
            ? bare
            : bare with
            {
                Intervals = [interval],
                First = interval,
                Repairs = hasDefects && asksRepair && policy.SevereDefectLimit != 1,
                RepairsOnlyMinor = asksRepair && replacesSevere && policy.SevereDefectLimit != 1,
                Watch = watches ? tick : null,
                Replaces = hasDefects && (!asksRepair || replacesSevere || policy.SevereDefectLimit is not null),
                MinorDelays = actsOnMinor ? [(rule.MinorStreak - 1) * (rule.TightensAfterMinorFinding ? tick : interval)] : [],
            };
    }
}

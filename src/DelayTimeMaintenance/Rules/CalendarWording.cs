namespace DelayTimeMaintenance;

/// <summary>Puts a <see cref="CalendarRule"/> into at most seven steps, without those that the model or the age limit keep from happening.</summary>
internal sealed class CalendarWording(CalendarRule rule, MaintenancePolicy policy, ModelOutline model)
{
    private readonly long end = (long?)policy.AgeLimitIntervals * policy.ShorteningDivisor ?? long.MaxValue;
    private readonly bool hasMinor = !model.Lacking.HasFlag(ModelParts.MinorFindings);
    private readonly bool hasSevere = !model.Lacking.HasFlag(ModelParts.SevereFindings);

    /// <summary>Even a spare that is free must be told of if the response to a severe finding depends on its order.</summary>
    private readonly bool hasSpares = !model.Lacking.HasFlag(ModelParts.Spares) || rule.SevereDelay > 0;

    /// <summary>Whether the unit is ever repaired.</summary>
    public bool EverRepairs =>
        Repairs && (rule.RepairsWithoutInspecting || !hasMinor || FallsDue(0, rule.RepairDelay) || (hasSevere && !ReplacesSevere));

    /// <summary>Whether some finding calls for a repair.</summary>
    private bool Repairs =>
        rule.RepairsWithoutInspecting
            ? rule.FirstInspection < end
            : Finds && !(rule.RepairsBeforeAge <= rule.FirstInspection) && (hasMinor || !ReplacesSevere);

    /// <summary>Whether a severe finding leads to a replacement even where a minor one leads to a repair.</summary>
    private bool ReplacesSevere => rule.ReplacesSevereDefects && Finds && hasSevere;

    /// <summary>Whether a replacement after a severe finding may wait for the spare.</summary>
    private bool AwaitsSpare => rule.SevereDelay > 0 && (ReplacesSevere ? !(rule.OrderAge < rule.FirstInspection) : MayOrder);

    private bool Finds => rule.FirstInspection < end && (hasMinor || hasSevere) && !rule.RepairsWithoutInspecting;

    private bool Replaces => Finds && rule.RepairsBeforeAge < end;

    /// <summary>Whether the spare may yet be ordered once a defect that leads to a replacement is found.</summary>
    private bool MayOrder => !(rule.OrderAge < Math.Max(rule.FirstInspection, rule.RepairsBeforeAge ?? 0));

    private string Severe => hasMinor ? "a severe defect" : "a defect";

    private string Minor => hasSevere ? "a minor defect" : "a defect";

    public IEnumerable<string> Steps()
    {
        string?[] steps =
            rule.RepairsWithoutInspecting && Repairs
                ?
                [
                    "Do not inspect.",
                    $"Repair the unit first at age {Time(rule.FirstInspection)}.",
                    $"After each of these repairs, repair it again {Intervals()}.",
                    hasSpares ? Spare() : null,
                ]
                :
                [
                    rule.FirstInspection >= end
                        ? "Do not inspect."
                        : $"Inspect first at age {Time(rule.FirstInspection)}{(rule.Method is null ? "" : $", and make every inspection by {rule.Method}")}.",
                    rule.FirstInspection < end ? AfterNormal() : null,
                    Repairs ? Repair() : null,
                    EverRepairs
                        ? $"After a repair, {(rule.IntervalAfterRepair is { } gap ? $"inspect again {Later(gap)}" : "go on as in step 2")}."
                        : null,
                    Replaces && hasMinor ? ReplacementAfterMinor() : null,
                    (ReplacesSevere && (Repairs || !hasMinor)) || (Replaces && hasSevere && (!hasMinor || !ReplacesAnyAtOnce()))
                        ? ReplacementAfterSevere()
                        : null,
                    hasSpares ? Spare() : null,
                ];
        return steps.OfType<string>();
    }

    private string AfterNormal()
    {
        bool watches = hasMinor && ((Repairs && Looks(rule.RepairDelay)) || (Replaces && Looks(rule.ReplacementDelay)));
        string opening =
            !watches ? "After a normal finding,"
            : !rule.NormalFindingCancelsWork ? "After a normal finding with no work planned,"
            : $"After a normal finding, drop what was planned for a defect{(hasSpares ? ", keep any spare already ordered," : "")} and";
        return $"{opening} inspect again {Intervals()}.";
    }

    private string Intervals() =>
        Later(rule.Bands.LastOrDefault(band => band.FromAge <= rule.FirstInspection)?.Interval ?? rule.Interval)
        + string.Concat(
            rule.Bands.Where(band => band.FromAge > rule.FirstInspection && band.FromAge < end)
                .Select(band => $"; from age {Time(band.FromAge)} on, {Later(band.Interval)}")
        );

    private string Repair()
    {
        string when = Replaces ? $" before age {Time(rule.RepairsBeforeAge!.Value)}" : "";
        return !hasMinor || (rule.RepairDelay == 0 && !ReplacesSevere)
            ? $"If a defect is found{when}, repair the unit at once."
            : $"If {Minor} is first found{when}, {AfterMinor(0, rule.RepairDelay, $"repair the unit {Later(rule.RepairDelay)}")}."
                + (hasSevere && !ReplacesSevere ? $" A severe defect{SevereWhen(when)} is repaired at once." : "");
    }

    private string SevereWhen(string beforeAge) =>
        beforeAge.Length == 0 ? "" : $" that is found{beforeAge}{(Looks(rule.RepairDelay) ? " or during that wait" : "")}";

    private string ReplacementAfterMinor()
    {
        string when = Repairs ? $" at age {Time(rule.RepairsBeforeAge!.Value)} or later" : "";
        string order =
            hasSpares && MayOrder && rule.OrderDelay < rule.ReplacementDelay
                ? $"order the spare {Later(rule.OrderDelay!.Value)}, and "
                : "";
        string work = $"replace the unit {(rule.ReplacementDelay == 0 ? "at once" : $"{Time(rule.ReplacementDelay)} after that finding")}";
        return $"{(Repairs ? "If" : "When")} {(ReplacesAnyAtOnce() ? "a defect" : Minor)} is first found{when}, {order}"
            + $"{AfterMinor(rule.RepairsBeforeAge!.Value, rule.ReplacementDelay, work)}.";
    }

    private string ReplacementAfterSevere() =>
        $"{(!Repairs || ReplacesSevere ? $"If {Severe} is found" : hasMinor ? "At any other severe finding" : "If a defect is found later")}, replace the unit at once"
        + (
            AwaitsSpare
                ? $" if the spare has been ordered. If it has not, order it, stop inspecting, and replace the unit {Later(rule.SevereDelay)}."
                : "."
        );

    private bool ReplacesAnyAtOnce() => rule.ReplacementDelay == 0 && !(rule.SevereDelay > 0 && MayOrder);

    private string Spare()
    {
        bool isOrderedAfterFinding =
            (Replaces && MayOrder && hasMinor && rule.OrderDelay < rule.ReplacementDelay)
            || ((Replaces || ReplacesSevere) && hasSevere && AwaitsSpare);
        return rule.OrderAge == 0 ? "Order the spare when the unit is installed."
            : rule.OrderAge < end
                ? $"Order the spare at age {Time(rule.OrderAge!.Value)}, if the unit runs on and none has been ordered. For a replacement with none ordered, expedite one."
            : isOrderedAfterFinding ? "Order only one spare for each unit. For a replacement with none ordered, expedite one."
            : "Order no spare ahead: expedite one for each replacement.";
    }

    private bool Looks(int delay) => rule.WatchInterval < delay;

    /// <summary>Whether work that waits so long after a finding, made at some age or later, can come before the age limit.</summary>
    private bool FallsDue(int fromAge, int delay) => (long)Math.Max(fromAge, rule.FirstInspection) + delay < end;

    /// <summary>The work that a minor finding brings, and the inspections until then.</summary>
    private string AfterMinor(int fromAge, int delay, string work)
    {
        bool fallsDue = FallsDue(fromAge, delay);
        string watch =
            delay == 0 ? ""
            : Looks(delay)
                ? $"; until then, inspect every {Time(rule.WatchInterval!.Value)}{(fallsDue && delay % rule.WatchInterval == 0 ? ", but not when that work is due" : "")}"
            : "; until then, do not inspect";
        return (fallsDue ? work : "plan to keep the unit until it is replaced for its age") + watch;
    }

    private string Later(int ticks) => ticks == 0 ? "at once" : $"{Time(ticks)} later";

    private string Time(int ticks) => model.Time(policy.TimeOf(ticks));
}

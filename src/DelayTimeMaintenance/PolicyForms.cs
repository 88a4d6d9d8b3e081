using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>The JSON of a policy, with a null interval for running to failure, since JSON has no infinity.</summary>
internal sealed class PolicyForm : JsonForm<MaintenancePolicy>
{
    public override string Title => "Policy";

    protected override MaintenancePolicy Map(JsonMap json, MaintenancePolicy? x)
    {
        const string Interval = nameof(x.InspectionInterval);
        double? interval =
            json.IsReading && !json.Has(Interval) ? throw json.Missing(Interval)
            : x is { IsRunToFailure: true } ? json.Null(Interval)
            : json.ScalarOrNull(Interval, x?.InspectionInterval);
        return (
            interval is { } given ? MaintenancePolicy.RunToFailure with { InspectionInterval = given } : MaintenancePolicy.RunToFailure
        ) with
        {
            SevereDefectLimit = json.ScalarOrNull(nameof(x.SevereDefectLimit), x?.SevereDefectLimit),
            AgeLimitIntervals = json.ScalarOrNull(nameof(x.AgeLimitIntervals), x?.AgeLimitIntervals),
            ShorteningDivisor = json.Scalar(
                nameof(x.ShorteningDivisor),
                x?.ShorteningDivisor,
                MaintenancePolicy.RunToFailure.ShorteningDivisor
            ),
            Rule = json.Value(nameof(x.Rule), x?.Rule, MaintenanceRule.Paper, sparse: true),
        };
    }
}

/// <summary>The JSON of a rule that is a value: the paper's by its name, a table by its lines, and any other by its choices or numbers.</summary>
internal sealed class RuleForm : JsonForm<MaintenanceRule>
{
    protected override MaintenanceRule Map(JsonMap json, MaintenanceRule? x)
    {
        string? name = json.Text(nameof(x.Name), x == MaintenanceRule.Paper || x is CalendarRule ? x.Name : null, sparse: true);
        if (name == MaintenanceRule.Paper.Name)
        {
            return MaintenanceRule.Paper;
        }

        if (name == new CalendarRule().Name)
        {
            return Map(json, x as CalendarRule);
        }

        if (json.Scalars("Table", (x as TableRule)?.Lines) is { } table)
        {
            double ageCost = json.Scalar(nameof(TableRule.AgeCost), (x as TableRule)?.AgeCost);
            string? method = json.Text(nameof(TableRule.Method), (x as TableRule)?.Method, sparse: true);
            return x ?? new TableRule(TableText.Read(table), Guard.NonNegative(ageCost), method is null ? null : Guard.NotBlank(method));
        }

        (StandardRule? own, StandardRule usual) = (
            x is null or StandardRule ? (StandardRule?)x : throw json.NotStorable($" is '{x.Name}'"),
            new()
        );
        StandardRule rule = new()
        {
            Ordering = json.Scalar(nameof(own.Ordering), own?.Ordering, usual.Ordering, byName: true),
            TightensAfterMinorFinding = json.Scalar(nameof(own.TightensAfterMinorFinding), own?.TightensAfterMinorFinding, true),
            OnMinorStreak = json.Scalar(nameof(own.OnMinorStreak), own?.OnMinorStreak, usual.OnMinorStreak, byName: true),
            MinorStreak = json.Scalar(nameof(own.MinorStreak), own?.MinorStreak, usual.MinorStreak),
            OnSevereFinding = json.Scalar(nameof(own.OnSevereFinding), own?.OnSevereFinding, usual.OnSevereFinding, byName: true),
            ConfirmsWith = json.Text(nameof(own.ConfirmsWith), own?.ConfirmsWith, sparse: true),
        };
        return (name ?? rule.Name) == rule.Name
            ? rule
            : throw Guard.OutOfRange(nameof(x.Name), $"'{name}'", "left out, 'Paper', 'Calendar', or that of the choices given");
    }

    private static CalendarRule Map(JsonMap json, CalendarRule? x) =>
        new()
        {
            FirstInspection = json.Scalar(nameof(x.FirstInspection), x?.FirstInspection),
            Interval = json.Scalar(nameof(x.Interval), x?.Interval),
            Bands = json.Values(nameof(x.Bands), x?.Bands) ?? [],
            RepairsBeforeAge =
                json.IsReading && !json.Has(nameof(x.RepairsBeforeAge))
                    ? 0
                    : json.ScalarOrNull(nameof(x.RepairsBeforeAge), x?.RepairsBeforeAge),
            RepairDelay = json.Scalar(nameof(x.RepairDelay), x?.RepairDelay, 0),
            IntervalAfterRepair = json.ScalarOrNull(nameof(x.IntervalAfterRepair), x?.IntervalAfterRepair),
            ReplacementDelay = json.Scalar(nameof(x.ReplacementDelay), x?.ReplacementDelay, 0),
            OrderDelay = json.ScalarOrNull(nameof(x.OrderDelay), x?.OrderDelay),
            WatchInterval = json.ScalarOrNull(nameof(x.WatchInterval), x?.WatchInterval),
            NormalFindingCancelsWork = json.Scalar(nameof(x.NormalFindingCancelsWork), x?.NormalFindingCancelsWork, false),
            SevereDelay = json.Scalar(nameof(x.SevereDelay), x?.SevereDelay, 0),
            OrderAge = json.ScalarOrNull(nameof(x.OrderAge), x?.OrderAge),
            ReplacesSevereDefects = json.Scalar(nameof(x.ReplacesSevereDefects), x?.ReplacesSevereDefects, false, sparse: true),
            RepairsWithoutInspecting = json.Scalar(nameof(x.RepairsWithoutInspecting), x?.RepairsWithoutInspecting, false, sparse: true),
            Method = json.Text(nameof(x.Method), x?.Method, sparse: true),
        };
}

/// <summary>The JSON of a band of age.</summary>
internal sealed class CalendarBandForm : JsonForm<CalendarBand>
{
    protected override CalendarBand Map(JsonMap json, CalendarBand? x) =>
        new(json.Scalar(nameof(x.FromAge), x?.FromAge), json.Scalar(nameof(x.Interval), x?.Interval));
}

/// <summary>The JSON of a decision: a choice between two, a replacement, or the ticks to the next visit.</summary>
internal sealed class DecisionForm : JsonForm<Decision>
{
    protected override Decision Map(JsonMap json, Decision? x)
    {
        if (json.ValueOrNull("First", x?.Choice?.First, sparse: true) is { } first)
        {
            Decision second = json.Value("Second", x?.Choice?.Second);
            return json.ScalarOrNull("Probability", x?.Choice?.Probability, sparse: true) is { } chance
                ? Decision.Either(chance, first, second)
                : Decision.IfSpareArrived(first, second);
        }

        Decision decision =
            json.Text("Replace", x?.Replacement?.Name, sparse: true) is { } name
                ? Decision.Replace(name, json.ScalarOrNull("Cost", x?.Replacement?.Cost, sparse: true))
            : json.Scalar("Inspects", x?.Inspects) ? Decision.InspectIn(json.Scalar("Ticks", x?.Ticks))
            : Decision.ReturnIn(json.Scalar("Ticks", x?.Ticks));
        decision = json.Text("Method", x?.Method, sparse: true) is { } method ? decision.Using(method) : decision;
        decision = json.Scalar("Orders", x?.Orders, false, sparse: true) ? decision.OrderingSpare() : decision;
        decision = json.Scalar("Repairs", x?.Repairs, false, sparse: true) ? decision.Repairing() : decision;
        return json.ScalarOrNull("Memory", x?.Memory, sparse: true) is { } memory ? decision.Remembering(memory) : decision;
    }
}

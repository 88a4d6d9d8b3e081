using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>The practice that was read for some assets of one duty, on the calendar, where it can be compared with that of others.</summary>
internal sealed class CalendarPractice
{
    /// <summary>Two intervals, or two ages, are different ones if they lie this share apart.</summary>
    private const double Distinct = 0.15;

    private readonly double? interval;
    private readonly double? replacementAge;
    private readonly double oldest;
    private readonly bool hasFindings;

    public CalendarPractice(MaintenanceLog log, DutyGroup duty)
    {
        (ObservedPractice read, IReadOnlyList<UnitHistory> histories) = (log.ReadPractice(), log.ToHistories());
        (Policy, interval, replacementAge) = (
            duty.OnCalendar(read.Policy),
            read.InspectionInterval / duty.UseRate,
            read.ReplacementAge / duty.UseRate
        );
        oldest = histories.Select(history => history.Observations[^1].Time).DefaultIfEmpty().Max() / duty.UseRate;
        hasFindings = histories.Any(history => history.Observations.Any(entry => entry.Kind <= ObservationKind.SevereDefect));
    }

    public MaintenancePolicy Policy { get; }

    /// <summary>Whether another practice has a habit that these assets may share, though their records are too few to show it.</summary>
    public bool IsTooShortToShow(CalendarPractice other) =>
        (replacementAge is null && oldest < (1 + Distinct) * other.replacementAge && !AreApart(interval, other.interval))
        || (interval is null && other.interval is not null && hasFindings);

    public bool DiffersFrom(CalendarPractice other) =>
        !IsTooShortToShow(other)
        && !other.IsTooShortToShow(this)
        && (AreApart(interval, other.interval) || AreApart(replacementAge, other.replacementAge));

    private static bool AreApart(double? one, double? other) =>
        one is null != other is null || Math.Abs(Math.Log(one / other ?? 1)) > Distinct;
}

using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>The assets of a class that have one duty and are maintained in one way today.</summary>
/// <param name="Duty">Their duty.</param>
/// <param name="DutyName">What the report calls that; null if the whole class has it.</param>
/// <param name="Ranks">Their ranks of consequence, if they are not all that the duty has.</param>
/// <param name="Log">Their records.</param>
/// <param name="Practice">Today's policy, by the calendar.</param>
internal sealed record Cohort(DutyGroup Duty, string? DutyName, string[] Ranks, MaintenanceLog Log, MaintenancePolicy Practice)
{
    /// <summary>Assets that run for this share of the time are on full duty, and those under the second are on standby.</summary>
    private const double FullDuty = 0.85;
    private const double Standby = 0.4;

    /// <summary>One rank's practice counts as its own if this many assets show an interval or an age that differs by this share.</summary>
    private const int FewestAssets = 5;
    private const double Distinct = 0.15;

    /// <summary>Splits a class by duty, and then by rank where a rank is maintained in a way of its own.</summary>
    public static IEnumerable<Cohort> Of(AssetClass assets, Consequences consequences)
    {
        IReadOnlyList<DutyGroup> duties = assets.Log.SplitByDuty();
        foreach (DutyGroup duty in duties)
        {
            string? name = duties.Count == 1 ? null : NameOf(duty, isOnlyStandby: duties.Count(each => each.UseRate < Standby) == 1);
            Cohort Made(IEnumerable<string> own, string[] ranks)
            {
                MaintenanceLog log = assets.Log.OfAssets(own);
                return new(duty, name, ranks, log, assets.Settings.Practice ?? duty.OnCalendar(log.ReadPractice().Policy));
            }

            // The largest rank is the measure, since a mixture of two practices is like neither.
            IGrouping<string?, string>[] ranks = [.. duty.Assets.GroupBy(consequences.RankOf).OrderByDescending(rank => rank.Count())];
            ObservedPractice usual = assets.Log.OfAssets(ranks[0]).ReadPractice();
            IGrouping<string?, string>[] apart =
            [
                .. ranks
                    .Skip(1)
                    .Where(rank =>
                        assets.Settings.Practice is null
                        && rank.Count() >= FewestAssets
                        && Differs(assets.Log.OfAssets(rank).ReadPractice(), usual)
                    ),
            ];
            IGrouping<string?, string>[] rest = [.. ranks.Except(apart)];
            yield return Made(rest.SelectMany(rank => rank), apart is [] ? [] : [.. rest.Select(rank => rank.Key!)]);
            foreach (IGrouping<string?, string> rank in apart)
            {
                yield return Made(rank, [rank.Key!]);
            }
        }
    }

    /// <summary>Words such as "standby, criticality A and B".</summary>
    public string Trait(Settings settings, IEnumerable<string> ranks) =>
        string.Join(
            ", ",
            new[]
            {
                DutyName,
                ranks.Order(StringComparer.OrdinalIgnoreCase).ToArray() is [_, ..] some
                    ? $"{settings.Consequences!.Column.ToLowerInvariant()} {Words.List(some)}"
                    : null,
            }.OfType<string>()
        );

    private static string NameOf(DutyGroup duty, bool isOnlyStandby) =>
        duty.UseRate is >= FullDuty and <= 1 / FullDuty ? "full duty"
        : duty.UseRate < Standby && isOnlyStandby ? "standby"
        : $"running {100 * duty.UseRate:F0}% of the time";

    private static bool Differs(ObservedPractice one, ObservedPractice other)
    {
        static bool AreApart(double? first, double? second) =>
            first is null != second is null || Math.Abs(Math.Log(first / second ?? 1)) > Distinct;
        return AreApart(one.InspectionInterval, other.InspectionInterval) || AreApart(one.ReplacementAge, other.ReplacementAge);
    }
}

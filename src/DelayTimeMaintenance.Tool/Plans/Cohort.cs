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

    /// <summary>A rank needs this many assets for a practice of its own.</summary>
    private const int FewestAssets = 5;

    /// <summary>Splits a class by duty, and then by rank where a rank is maintained in a way of its own.</summary>
    public static IEnumerable<Cohort> Of(AssetClass assets, Consequences consequences)
    {
        IReadOnlyList<DutyGroup> duties = assets.Log.SplitByDuty();
        DutyGroup largest = duties.MaxBy(duty => duty.Assets.Count)!;
        CalendarPractice commonest = new(assets.Log.OfAssets(largest.Assets), largest);
        foreach (DutyGroup duty in duties)
        {
            string? name = duties.Count == 1 ? null : NameOf(duty, isOnlyStandby: duties.Count(each => each.UseRate < Standby) == 1);
            CalendarPractice PracticeOf(IEnumerable<string> some) => new(assets.Log.OfAssets(some), duty);
            Cohort Made(string[] some, string[] ranks)
            {
                CalendarPractice own = PracticeOf(some);
                MaintenancePolicy read = (own.IsTooShortToShow(commonest) ? commonest : own).Policy;
                return new(duty, name, ranks, assets.Log.OfAssets(some), assets.Settings.Practice ?? read);
            }

            // The largest rank is the measure, since a mixture of two practices is like neither.
            IGrouping<string?, string>[] ranks = [.. duty.Assets.GroupBy(consequences.RankOf).OrderByDescending(rank => rank.Count())];
            CalendarPractice usual = PracticeOf(ranks[0]);
            IGrouping<string?, string>[] apart =
            [
                .. ranks
                    .Skip(1)
                    .Where(rank => assets.Settings.Practice is null && rank.Count() >= FewestAssets && PracticeOf(rank).DiffersFrom(usual)),
            ];
            IGrouping<string?, string>[] rest = [.. ranks.Except(apart)];
            yield return Made([.. rest.SelectMany(rank => rank)], apart is [] ? [] : [.. rest.Select(rank => rank.Key!)]);
            foreach (IGrouping<string?, string> rank in apart)
            {
                yield return Made([.. rank], [rank.Key!]);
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
}

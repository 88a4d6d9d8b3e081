using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The product-limit estimate of survival, which takes the records as they are and assumes no family of distributions.</summary>
public static class KaplanMeier
{
    /// <summary>Estimates the share of units that last beyond each age, from left-truncated and right-censored records.</summary>
    /// <param name="spells">For each unit, the ages between which it was watched, and whether the event ended that. A spell of no length is passed over.</param>
    /// <returns>A step for each age with an event, ascending: the share that lasts beyond it.</returns>
    /// <exception cref="ArgumentException">The list is null, or an age is negative or not finite.</exception>
    public static IReadOnlyList<(double Age, double Survival)> Estimate(IEnumerable<(double From, double To, bool EndsInEvent)> spells)
    {
        (double From, double To, bool EndsInEvent)[] watched =
        [
            .. Guard
                .NotNull(spells)
                .Where(spell => Guard.NonNegative(spell.From, nameof(spells)) < Guard.NonNegative(spell.To, nameof(spells))),
        ];
        double[] entries = [.. watched.Select(spell => spell.From).Order()];
        (List<(double, double)> steps, double survival, int entered, int left) = ([], 1, 0, 0);
        foreach (IGrouping<double, bool> leaving in watched.GroupBy(spell => spell.To, spell => spell.EndsInEvent).OrderBy(age => age.Key))
        {
            while (entered < entries.Length && entries[entered] < leaving.Key)
            {
                entered++;
            }

            if (leaving.Count(isEvent => isEvent) is > 0 and int events)
            {
                steps.Add((leaving.Key, survival *= 1 - ((double)events / (entered - left))));
            }

            left += leaving.Count();
        }

        return steps;
    }
}

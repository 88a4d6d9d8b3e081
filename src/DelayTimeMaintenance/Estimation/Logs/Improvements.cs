using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Finds the traces that repairs leave when they are missing from the records: findings that get better, and stay so.</summary>
internal static class Improvements
{
    /// <summary>An excess of lasting improvements is believed from this many standard deviations.</summary>
    private const double Significance = 3;

    /// <summary>The positions of the findings that are better than the one just before, as the one just after is too.</summary>
    public static IEnumerable<int> LastingSteps(IReadOnlyList<Observation> entries) =>
        Enumerable
            .Range(1, Math.Max(0, entries.Count - 2))
            .Where(i =>
                entries[i - 1].Time < entries[i].Time && IsBetter(entries[i], entries[i - 1]) && IsBetter(entries[i + 1], entries[i - 1])
            );

    /// <summary>The units with a lasting improvement, if there are more of those than any chances of wrong findings explain.</summary>
    /// <remarks>
    /// Wrong findings are independent, and wear only gets worse. So "bad, bad, good, good" is no likelier than "bad, good, bad, good", and a
    /// sign test on the two needs no fitted chances, which the missing repairs would themselves have raised.
    /// </remarks>
    public static string[] Unexplained(IReadOnlyList<UnitHistory> histories)
    {
        (List<string> units, double lasting, double flickering) = ([], 0, 0);
        foreach ((int unit, UnitHistory history) in histories.Index())
        {
            Observation[] entries = [.. history.Observations.OrderBy(entry => entry.Time)];
            for (int i = 0; i + 3 < entries.Length; i++)
            {
                bool Has(int bad, int good) =>
                    ((int[])[0, bad]).All(worse =>
                        IsBetter(entries[i + good], entries[i + worse]) && IsBetter(entries[i + 3], entries[i + worse])
                    );
                flickering += Has(bad: 2, good: 1) ? history.Count : 0;
                if (Has(bad: 1, good: 2))
                {
                    lasting += history.Count;
                    units.Add(history.Name ?? Guard.Text($"histories[{unit}]"));
                }
            }
        }

        return lasting - flickering > Significance * Math.Sqrt(lasting + flickering) ? [.. units.Distinct()] : [];
    }

    private static bool IsBetter(Observation one, Observation other) =>
        one.Method == other.Method
        && (one.Kind, other.Kind)
            is
                (ObservationKind.Normal, ObservationKind.MinorDefect or ObservationKind.SevereDefect or ObservationKind.Defective)
                or
                (ObservationKind.MinorDefect, ObservationKind.SevereDefect);
}

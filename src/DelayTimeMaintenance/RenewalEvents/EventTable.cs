namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The renewal events by number: five endings by three states of the order, then those with names of their own.</summary>
/// <remarks>
/// The paper's Table 1 has fourteen of the fifteen, here with their equations. A run that ordered the spare ends normal only after a false
/// alarm, or under another rule. An event's region is every cell of onsets in which the rule leads to it, and <see cref="Tariff"/> has its prices.
/// <code>
/// Ending                        No order         Ordered in the last run   Ordered before the last repair
/// Failure                        1: (1)–(3)       2: (4)–(6)                3: (7)–(9)
/// Age limit, normal              4: (10)–(12)                               5: (13)–(14)
/// Age limit, minor defect        6: (15)–(17)     7: (18)–(20)              8: (21)–(23)
/// Age limit, severe defect       9: (24)–(26)    10: (27)–(29)             11: (30)–(32)
/// Last severe finding allowed   12: (33)–(35)    13: (36)–(38)             14: (39)–(41)
/// </code>
/// </remarks>
internal static class EventTable
{
    public const int PaperEventCount = 14;

    /// <summary>The first of the model's added events, after which come the rule's own endings.</summary>
    public const int FirstNamed = PaperEventCount + 1;

    private static readonly RenewalEvent[] Table =
    [
        .. from ending in Enum.GetValues<CycleEnding>()
        from order in Enum.GetValues<SpareOrder>()
        let index = IndexOf(ending, order)
        orderby index
        select new RenewalEvent
        {
            Name = $"{NameOf(ending)}, {NameOf(order)}",
            Number = index < PaperEventCount ? index + 1 : null,
            Ending = ending,
            Order = order,
        },
    ];

    /// <summary>The name of one of the paper's events, by its number.</summary>
    public static string NameOf(int number) => Table[number - 1].Name;

    /// <summary>The paper's number less one.</summary>
    public static int IndexOf(CycleEnding ending, SpareOrder order)
    {
        int cell = (3 * (int)ending) + (int)order;
        return cell < 4 ? cell
            : cell == 4 ? PaperEventCount
            : cell - 1;
    }

    /// <summary>The events of a result, without their figures: the paper's, the added ones, then any others that happen, by name.</summary>
    public static List<(RenewalEvent Event, EventTally Tally)> Describe(
        MaintenanceModel model,
        IReadOnlyList<string> ruleEndings,
        ReadOnlySpan<EventTally> tallies
    )
    {
        int listed = PaperEventCount + model.AddedEvents.Count;
        List<(RenewalEvent Event, EventTally Tally)> events = new(listed + 1);
        for (int i = 0; i < listed; i++)
        {
            int index = i < PaperEventCount ? i : i + 1;
            events.Add(
                (
                    i < PaperEventCount ? Table[i] : new() { Name = model.AddedEvents[i - PaperEventCount].Name },
                    index < tallies.Length ? tallies[index] : default
                )
            );
        }

        for (int index = PaperEventCount; index < tallies.Length; index = Math.Max(index, listed) + 1)
        {
            if (tallies[index].Probability != 0)
            {
                events.Add((index == PaperEventCount ? Table[index] : new() { Name = ruleEndings[index - listed - 1] }, tallies[index]));
            }
        }

        events.Sort(
            listed,
            events.Count - listed,
            Comparer<(RenewalEvent Event, EventTally)>.Create((x, y) => string.CompareOrdinal(x.Event.Name, y.Event.Name))
        );
        return events;
    }

    private static string NameOf(CycleEnding ending) =>
        ending switch
        {
            CycleEnding.Failure => "Failure",
            CycleEnding.AgeLimitNormal => "Age limit while normal",
            CycleEnding.AgeLimitMinorDefect => "Age limit with a minor defect",
            CycleEnding.AgeLimitSevereDefect => "Age limit with a severe defect",
            _ => "Last severe finding allowed",
        };

    private static string NameOf(SpareOrder order) =>
        order switch
        {
            SpareOrder.None => "no spare ordered",
            SpareOrder.InLastRun => "spare ordered in the last run",
            _ => "spare ordered before the last repair",
        };
}

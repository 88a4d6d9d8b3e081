namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The paper's Table 1: five endings by three states of the order, less the one pair that cannot happen.</summary>
internal static class EventTable
{
    public const int PaperEvents = 14;

    private static readonly RenewalEvent[] Paper =
    [
        .. from ending in Enum.GetValues<CycleEnding>()
        from order in Enum.GetValues<SpareOrder>()
        where (ending, order) != (CycleEnding.AgeLimitNormal, SpareOrder.InLastRun)
        select new RenewalEvent
        {
            Name = $"{NameOf(ending)}, {NameOf(order)}",
            Number = IndexOf(ending, order) + 1,
            Ending = ending,
            Order = order,
        },
    ];

    /// <summary>The paper's number less one. A run that ordered the spare has a defect, so it cannot end normal.</summary>
    public static int IndexOf(CycleEnding ending, SpareOrder order)
    {
        int cell = (3 * (int)ending) + (int)order;
        return cell > 4 ? cell - 1 : cell;
    }

    public static int Count(MaintenanceModel model) => PaperEvents + model.AddedEvents.Count;

    /// <summary>An event without its figures: the paper's come first, then the model's added ones.</summary>
    public static RenewalEvent Describe(MaintenanceModel model, int index) =>
        index < PaperEvents ? Paper[index] : new RenewalEvent { Name = model.AddedEvents[index - PaperEvents].Name };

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

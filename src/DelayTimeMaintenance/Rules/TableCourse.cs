namespace DelayTimeMaintenance;

/// <summary>What a <see cref="TableRule"/> does from one finding on, for as long as later ones are the same. Ticks count from that finding.</summary>
/// <param name="Inspections">The ticks of its inspections.</param>
/// <param name="Order">The tick of the order, if it makes one. The spare is taken to have come by the next finding.</param>
/// <param name="End">The repair or replacement that ends it; an inspection if it was cut off.</param>
/// <param name="SoonestWithSpare">If the spare's coming brings the replacement forward: the tick before which it does not, or 0 for any.</param>
internal sealed record TableCourse(List<int> Inspections, int? Order, Move End, int? SoonestWithSpare)
{
    /// <summary>Follows a run's plans for at most some inspections.</summary>
    public static TableCourse From(RunTable run, TableRule.Known known, int mostInspections)
    {
        (int origin, List<int> inspections, int? order) = (known.Tick, [], null);
        for (; ; )
        {
            Plan plan = TableRule.PlanOf(run, known);
            (Move move, bool orders) = (order is null ? plan.Unordered : plan.Here, order is null && plan.Order is not null);
            order ??= known.Tick - origin + plan.Order;
            if (move.Kind != MoveKind.Inspect || inspections.Count == mostInspections)
            {
                bool isSooner = orders && plan.Here.Kind == MoveKind.Replace && plan.Here.Ticks < move.Ticks;
                int soonest = plan.Here.Ticks > 0 ? known.Tick - origin + plan.Here.Ticks : 0;
                return new(inspections, order, move with { Ticks = known.Tick - origin + move.Ticks }, isSooner ? soonest : null);
            }

            known = known.After(known.Finding, known.Tick + move.Ticks);
            inspections.Add(known.Tick - origin);
        }
    }

    /// <summary>What is known after each inspection of a run in which all is well, from its start on.</summary>
    public static List<TableRule.Known> Calendar(RunTable run)
    {
        List<TableRule.Known> calendar = [default];
        while (calendar[^1].Tick < run.Normal.Count && TableRule.PlanOf(run, calendar[^1]).Unordered is { Kind: MoveKind.Inspect } move)
        {
            calendar.Add(new(UnitState.Normal, calendar[^1].Tick + move.Ticks, 0));
        }

        return calendar;
    }
}

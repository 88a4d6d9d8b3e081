namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>The rules that the reference figures are for, written as a user would.</summary>
internal static class Rules
{
    /// <summary>The paper's rule, but reading the tick, so that no two runs look alike to it.</summary>
    public static MaintenanceRule PaperByTick { get; } = MaintenanceRule.From("Paper by tick", visit =>
        {
            bool minor = visit.Finding == UnitState.MinorDefect;
            Decision next = Decision.InspectIn(
                visit.SpareOrdered || minor ? 1 : visit.TicksPerInterval - (visit.Tick % visit.TicksPerInterval)
            );
            return visit.Finding == UnitState.SevereDefect ? next.Repairing()
                : minor ? next.OrderingSpare()
                : next;
        });

    public static MaintenanceRule Stock { get; } = MaintenanceRule.From("Stock", visit => visit.Finding == UnitState.SevereDefect
                ? Decision.InspectIn(visit.TicksPerInterval).Repairing().Remembering(0)
            : visit.Finding == UnitState.MinorDefect || visit.Memory == 1 ? Decision.InspectIn(1).Remembering(1)
            : Decision.InspectIn(visit.TicksPerInterval).OrderingSpare());

    public static MaintenanceRule Postpone { get; } =
        MaintenanceRule.From("Postpone", visit =>
            visit.Finding == UnitState.SevereDefect || visit.Memory == 1
                ? Decision.IfSpareArrived(Decision.Replace("Spare is here"), Decision.ReturnIn(1).OrderingSpare().Remembering(1))
                : MaintenanceRule.Paper.Decide(visit)
        );

    public static MaintenanceRule Streak(int length, double cost) => MaintenanceRule.From("Streak", visit =>
        {
            int streak = visit.Finding == UnitState.MinorDefect ? visit.Memory + 1 : 0;
            return streak == length
                ? Decision.Replace("Streak of minor findings", cost)
                : MaintenanceRule.Paper.Decide(visit).Remembering(streak);
        });

    public static MaintenanceRule Skip(double chance) => MaintenanceRule.From("Skip", visit =>
        {
            bool minor = visit.Finding == UnitState.MinorDefect;
            Decision next = Sometimes(chance, visit.SpareOrdered || minor ? 1 : visit.TicksToNextInterval);
            return visit.Finding == UnitState.SevereDefect ? next.Repairing()
                : minor ? next.OrderingSpare()
                : next;
        });

    public static MaintenanceRule AnyDefect(double skipped) =>
        MaintenanceRule.From("Any defect", visit =>
            visit.Finding > UnitState.Normal ? Decision.Replace("Defect found") : Sometimes(skipped, visit.TicksPerInterval)
        );

    public static MaintenanceRule Schedule(int[] ticks) => MaintenanceRule.From("Schedule", visit => visit.Finding > UnitState.Normal
                ? Decision.Replace("Defect found")
            : ticks.FirstOrDefault(tick => tick > visit.Tick) is > 0 and int next ? Decision.InspectIn(next - visit.Tick)
            : Decision.ReturnIn(int.MaxValue));

    private static Decision Sometimes(double skipped, int ticks) =>
        Decision.Either(skipped, Decision.ReturnIn(ticks), Decision.InspectIn(ticks));
}

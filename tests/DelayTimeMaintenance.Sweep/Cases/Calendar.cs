namespace DelayTimeMaintenance.Sweep;

/// <summary>A sensible rule of a few whole numbers of ticks, which makes only the designer's choices, at the designer's prices.</summary>
/// <param name="Gap">The ticks between inspections while all is well.</param>
/// <param name="GapAfterMinor">The ticks between them after a minor finding.</param>
/// <param name="OrderBy">The tick from which the spare is ordered, if no defect has ordered it before.</param>
/// <param name="RepairUntil">The tick up to which a defect is repaired.</param>
/// <param name="ReplaceAt">The tick on which the unit is replaced for its age.</param>
/// <param name="Patience">The minor findings that are let pass before the unit is replaced.</param>
/// <param name="Method">The further method of every inspection, if any.</param>
/// <param name="OrdersAtDefect">Whether a defect that is let pass orders the spare.</param>
internal sealed record Calendar(
    int Gap,
    int GapAfterMinor,
    int OrderBy,
    int RepairUntil,
    int ReplaceAt,
    int Patience,
    string? Method,
    bool OrdersAtDefect
)
{
    public static Calendar Draw(MaintenanceModel model, int life, Draws draws) =>
        new(
            draws.Whole(1, Math.Max(2, life / 2)),
            draws.Whole(1, 3),
            draws.Whole(0, 3 * life),
            draws.Chance(0.5) ? 0 : draws.Whole(0, 2 * life),
            draws.Whole(1, 3 * life),
            draws.Whole(0, 2),
            draws.OneOf([null, .. model.InspectionMethods.Select(method => method.Name)]),
            draws.Chance(0.7)
        );

    /// <summary>A policy that follows one calendar with some chance, drawn at each cycle's start, and otherwise another.</summary>
    public static MaintenancePolicy Mixed(double chance, Calendar first, Calendar second, MaintenanceModel model, double tick) =>
        Policy(tick, $"{first} with chance {chance}, else {second}", visit =>
            visit.Tick == 0 ? Decision.Either(chance, first.Decide(visit, model, 0), second.Decide(visit, model, 1))
            : (visit.Memory % 2 == 0 ? first : second).Decide(visit, model, visit.Memory % 2)
        );

    /// <summary>This calendar with some of another's numbers.</summary>
    public Calendar CrossedWith(Calendar other, Draws draws)
    {
        T Either<T>(T own, T others) => draws.Chance(0.3) ? others : own;
        return new(
            Either(Gap, other.Gap),
            Either(GapAfterMinor, other.GapAfterMinor),
            Either(OrderBy, other.OrderBy),
            Either(RepairUntil, other.RepairUntil),
            Either(ReplaceAt, other.ReplaceAt),
            Either(Patience, other.Patience),
            Either(Method, other.Method),
            Either(OrdersAtDefect, other.OrdersAtDefect)
        );
    }

    public MaintenancePolicy ToPolicy(MaintenanceModel model, double tick) => Policy(tick, ToString(), visit => Decide(visit, model, 0));

    private static MaintenancePolicy Policy(double tick, string name, Func<Visit, Decision> decide) =>
        new(tick, null, null) { ShorteningDivisor = 1, Rule = MaintenanceRule.From(name, decide) };

    /// <summary>The memory holds the minor findings in a row, above a bit that says which calendar of a mixture is being followed.</summary>
    private Decision Decide(Visit visit, MaintenanceModel model, int side)
    {
        int minors = visit.Finding is null ? visit.Memory / 2 : visit.Finding == UnitState.Normal ? 0 : (visit.Memory / 2) + 1;
        bool repairs = visit.Finding > UnitState.Normal && visit.Tick <= RepairUntil;
        if (visit.Tick >= ReplaceAt || (!repairs && (visit.Finding == UnitState.SevereDefect || minors > Patience)))
        {
            return minors > 0 ? Decision.Replace("Defect") : Decision.Replace("Age", model.Costs.AgeReplacement);
        }

        minors = repairs ? 0 : minors;
        (int gap, int left) = (minors > 0 ? GapAfterMinor : Gap, ReplaceAt - visit.Tick);
        Decision next = gap < left ? Decision.InspectIn(gap) : Decision.ReturnIn(left);
        next = (Method is null ? next : next.Using(Method)).Remembering((2 * minors) + side);
        next = visit.Tick >= OrderBy || (minors > 0 && OrdersAtDefect) ? next.OrderingSpare() : next;
        return repairs ? next.Repairing() : next;
    }
}

using System.Globalization;

namespace DelayTimeMaintenance;

/// <summary>Puts a <see cref="TableRule"/> into words: the calendar while all is well, and what follows each finding, by age.</summary>
internal sealed class TableWording(TableRule table, double tick, ModelParts lacking)
{
    /// <summary>A list of times is cut off after this many, and a story after this many inspections.</summary>
    private const int Longest = 12;

    /// <summary>The words cover the first of the later runs, every so many.</summary>
    private const int LaterRunsTold = 3;

    public IEnumerable<string> Steps()
    {
        RunTable first = table.Runs[0];
        List<TableRule.Known> calendar = Calendar(first);
        if (table.Method is not null)
        {
            yield return $"Make every inspection by {table.Method}.";
        }

        yield return $"While all is well: {Story(first, default, "at age")}.";
        foreach (
            (UnitState finding, ModelParts part) in (IEnumerable<(UnitState, ModelParts)>)
                [(UnitState.MinorDefect, ModelParts.MinorFindings), (UnitState.SevereDefect, ModelParts.SevereFindings)]
        )
        {
            string what =
                lacking.HasFlag(ModelParts.MinorFindings) ? "A defect"
                : finding == UnitState.MinorDefect ? "A minor defect"
                : "A severe defect";
            (int Tick, string Story)[] stories =
            [
                .. calendar
                    .Zip(calendar.Skip(1), (before, now) => (now.Tick, Story(first, before.After(finding, now.Tick), "after")))
                    .Take(lacking.HasFlag(part) ? 0 : Longest),
            ];
            for (int from = 0, to = 0; from < stories.Length; from = ++to)
            {
                for (; to + 1 < stories.Length && stories[to + 1].Story == stories[from].Story; to++) { }
                string ages =
                    from == to ? $"age {Time(stories[from].Tick)}" : $"ages {Time(stories[from].Tick)} to {Time(stories[to].Tick)}";
                yield return $"{what} first found at {ages}: {stories[from].Story}.";
            }
        }

        bool repairs = first
            .Minor.Concat(first.Severe)
            .SelectMany(each => each.Plans)
            .Concat(first.Normal)
            .Any(plan => plan.Unordered.Kind == MoveKind.Repair);
        foreach (RunTable run in table.Runs.Where((run, i) => repairs && i % LaterRunsTold == 0 && i > 0 && run.Start < calendar[^1].Tick))
        {
            yield return $"After a repair at about age {Time(run.Start)}, while all is well: {Story(run, default, "after")}.";
        }

        yield return table.Runs.Length == 1 && repairs
            ? "After a repair, start again as with a new unit."
            : "For any other case, ask UnitAdvisor.NextInspection, which reads the whole table.";
    }

    private static List<TableRule.Known> Calendar(RunTable run)
    {
        List<TableRule.Known> calendar = [default];
        while (calendar[^1].Tick < run.Normal.Count && TableRule.PlanOf(run, calendar[^1]).Unordered is { Kind: MoveKind.Inspect } move)
        {
            calendar.Add(new(UnitState.Normal, calendar[^1].Tick + move.Ticks, 0));
        }

        return calendar;
    }

    /// <summary>What is done from a finding on, for as long as later ones are the same. A spare that is ordered is taken to have come by the next.</summary>
    private string Story(RunTable run, TableRule.Known known, string at)
    {
        (int origin, List<int> inspections, List<string> steps, bool hasOrdered) = (known.Tick, [], [], false);
        string When(int tick) => tick == origin ? "now" : $"{at} {Time(tick - origin)}";
        for (; ; )
        {
            Plan plan = TableRule.PlanOf(run, known);
            Move move = hasOrdered ? plan.Here : plan.Unordered;
            bool orders = !hasOrdered && plan.Order is not null;
            steps.AddRange(
                orders && !lacking.HasFlag(ModelParts.Spares) ? [$"order the spare {When(known.Tick + plan.Order!.Value)}"] : []
            );
            if (move.Kind != MoveKind.Inspect || inspections.Count == Longest)
            {
                steps.AddRange(
                    inspections.Count > 0
                        ?
                        [
                            $"inspect {at} {string.Join(", ", inspections.Select(each => Time(each - origin)))}{(move.Kind == MoveKind.Inspect ? " and so on" : "")}",
                        ]
                        : []
                );
                string work =
                    $"{(inspections.Count > 0 ? "if nothing changes, " : "")}{(move.Kind == MoveKind.Repair ? "repair" : "replace")} {When(known.Tick + move.Ticks)}";
                string sooner =
                    orders && plan.Here.Kind == MoveKind.Replace && plan.Here.Ticks < move.Ticks
                        ? $", or once the spare is here{(plan.Here.Ticks > 0 ? $", but not before {Time(known.Tick + plan.Here.Ticks - origin)}" : "")}"
                        : "";
                return string.Join("; ", move.Kind == MoveKind.Inspect ? steps : [.. steps, work + sooner]);
            }

            (hasOrdered, known) = (hasOrdered || orders, known.After(known.Finding, known.Tick + move.Ticks));
            inspections.Add(known.Tick);
        }
    }

    private string Time(int ticks) => (ticks * tick).ToString(ticks * tick < 1000 ? "G4" : "F0", CultureInfo.InvariantCulture);
}

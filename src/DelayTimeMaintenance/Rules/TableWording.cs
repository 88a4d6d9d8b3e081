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
        List<TableRule.Known> calendar = TableCourse.Calendar(first);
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

    /// <summary>What is done from a finding on, for as long as later ones are the same.</summary>
    private string Story(RunTable run, TableRule.Known known, string at)
    {
        (List<int> inspections, int? order, Move end, int? soonest) = TableCourse.From(run, known, Longest);
        string When(int ticks) => ticks == 0 ? "now" : $"{at} {Time(ticks)}";
        string sooner = soonest is { } from ? $", or once the spare is here{(from > 0 ? $", but not before {Time(from)}" : "")}" : "";
        string?[] steps =
        [
            order is { } ticks && !lacking.HasFlag(ModelParts.Spares) ? $"order the spare {When(ticks)}" : null,
            inspections.Count > 0
                ? $"inspect {at} {string.Join(", ", inspections.Select(Time))}{(end.Kind == MoveKind.Inspect ? " and so on" : "")}"
                : null,
            end.Kind == MoveKind.Inspect
                ? null
                : $"{(inspections.Count > 0 ? "if nothing changes, " : "")}{(end.Kind == MoveKind.Repair ? "repair" : "replace")} {When(end.Ticks)}{sooner}",
        ];
        return string.Join("; ", steps.OfType<string>());
    }

    private string Time(int ticks) => (ticks * tick).ToString(ticks * tick < 1000 ? "G4" : "F0", CultureInfo.InvariantCulture);
}

using System.Globalization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A <see cref="TableRule"/>'s entries as lines of text, which is how they are stored and compared.</summary>
/// <remarks>
/// A line is a heading (<c>run</c>, <c>minor</c> or <c>severe</c>, with its tick) or a plan: the ticks to the order or a dash, then the moves
/// with the spare unordered, here, and out for 0, 1, … ticks. A move is its ticks and I, R or X: inspect, repair or replace.
/// A star and a count repeat a line.
/// </remarks>
internal static class TableText
{
    private const string Kinds = "IRX";

    public static ValueList<string> Write(RunTable[] runs) =>
        new([
            .. runs.SelectMany(run =>
                (IEnumerable<string>)
                    [
                        .. Block("run", run.Start, run.Normal),
                        .. run.Minor.SelectMany(each => Block("minor", each.Onset, each.Plans)),
                        .. run.Severe.SelectMany(each => Block("severe", each.Onset, each.Plans)),
                    ]
            ),
        ]);

    public static RunTable[] Read(IReadOnlyList<string> lines)
    {
        List<(string Heading, int Tick, List<Plan> Plans)> blocks = [];
        foreach (string line in lines)
        {
            int Number(string word, int most = TableRule.MostTicks) =>
                int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= most
                    ? number
                    : throw Unreadable(line);
            Move MoveOf(string word) =>
                word is [.., char kind] && Kinds.Contains(kind)
                    ? new(Number(word[..^1]), (MoveKind)Kinds.IndexOf(kind))
                    : throw Unreadable(line);
            string[] parts = line.Split('*');
            switch (parts[0].Split(' '))
            {
                case [("run" or "minor" or "severe") and var heading, var tick]:
                    blocks.Add((heading, Number(tick, int.MaxValue / 2), []));
                    break;
                case [var order, var unordered, var here, _, ..] words when blocks.Count > 0:
                    Plan plan = new(MoveOf(unordered), order == "-" ? null : Number(order), MoveOf(here), [.. words[3..].Select(MoveOf)]);
                    blocks[^1].Plans.AddRange(Enumerable.Repeat(plan, parts.Length > 1 ? Number(parts[1]) : 1));
                    break;
                default:
                    throw Unreadable(line);
            }
        }

        List<RunTable> runs = [];
        foreach ((string heading, int tick, List<Plan> plans) in blocks)
        {
            if (plans.Count == 0 || (runs.Count == 0 && heading != "run"))
            {
                throw Unreadable(Guard.Text($"{heading} {tick}"));
            }

            runs.AddRange(heading == "run" ? [new(tick, plans, [], [])] : []);
            (
                heading == "minor" ? runs[^1].Minor
                : heading == "severe" ? runs[^1].Severe
                : null
            )?.Add(new(tick, [.. plans]));
        }

        return runs.Count > 0 && runs.TrueForAll(run => run is { Minor.Count: > 0, Severe.Count: > 0 })
            ? [.. runs]
            : throw Unreadable("cut short");
    }

    private static ArgumentOutOfRangeException Unreadable(string line) =>
        Guard.OutOfRange("Table", $"'{line}'", "whole, with each line as a rule designer wrote it");

    private static IEnumerable<string> Block(string heading, int tick, IReadOnlyList<Plan> plans)
    {
        yield return Guard.Text($"{heading} {tick}");
        string[] lines = [.. plans.Select(Line)];
        for (int first = 0, end = 1; first < lines.Length; first = end)
        {
            for (end = first + 1; end < lines.Length && lines[end] == lines[first]; end++) { }
            yield return end - first > 1 ? Guard.Text($"{lines[first]}*{end - first}") : lines[first];
        }
    }

    private static string Line(Plan plan)
    {
        Move[] whileOut = plan.Out[..(Array.FindLastIndex(plan.Out, move => move != plan.Out[^1]) + 2)];
        IEnumerable<string> moves = ((Move[])[plan.Unordered, plan.Here, .. whileOut]).Select(move =>
            Guard.Text($"{move.Ticks}{Kinds[(int)move.Kind]}")
        );
        return string.Join(' ', moves.Prepend(plan.Order is null ? "-" : Guard.Text($"{plan.Order}")));
    }
}

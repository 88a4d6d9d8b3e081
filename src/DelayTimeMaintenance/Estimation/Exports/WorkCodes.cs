using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The entries that each work code stands for: none, one or several.</summary>
internal sealed class WorkCodes
{
    private readonly Dictionary<string, LogEntryKind[]> meanings = new(StringComparer.OrdinalIgnoreCase)
    {
        ["minor"] = [LogEntryKind.MinorDefect],
        ["severe"] = [LogEntryKind.SevereDefect],
        ["repair"] = [LogEntryKind.Repaired],
        ["failure"] = [LogEntryKind.Failed],
        ["replaced"] = [LogEntryKind.Installed],
    };

    public WorkCodes(LogLayout layout)
    {
        Array.ForEach(Enum.GetValues<LogEntryKind>(), kind => meanings[$"{kind}"] = [kind]);
        foreach ((string code, LogEntryKind? kind) in layout.Kinds)
        {
            meanings[code.Trim()] = kind is { } one ? [one] : [];
        }

        foreach ((string code, IReadOnlyList<LogEntryKind> kinds) in layout.CompoundKinds)
        {
            meanings[code.Trim()] = layout.Kinds.Keys.Any(other => Cells.Same(other.Trim(), code.Trim()))
                ? throw Guard.OutOfRange(nameof(layout.CompoundKinds), $"given '{code}'", "without the codes that are among the Kinds")
                : [.. kinds];
        }
    }

    /// <summary>A code's entries, or null if it is not known.</summary>
    /// <remarks>The user's own codes must match as they are, since punctuation may tell them apart. Ours may be spelt freely.</remarks>
    public LogEntryKind[]? Of(string code) =>
        meanings.GetValueOrDefault(code)
        ?? meanings.GetValueOrDefault(
            code.Length > 2 && code.All(letter => char.IsLetter(letter) || letter is ' ' or '_' or '-')
                ? Cells.Key(code)
                : Cells.Whole(code)
        );
}

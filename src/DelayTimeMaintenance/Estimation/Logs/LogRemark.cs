using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Something in a <see cref="MaintenanceLog"/> that was left out, or that cannot be resolved.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record LogRemark
{
    /// <summary>The asset; empty for a remark on the whole log, or on the table that it was read from.</summary>
    public required string Asset { get; init; }

    /// <summary>The date of the entry; the default if there is none.</summary>
    public DateTime Date { get; init; }

    /// <summary>What is wrong, and what became of it.</summary>
    public required string Message { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The asset, the date and the message.</returns>
    public override string ToString() =>
        Asset.Length == 0 ? Message
        : Date == default ? $"{Asset}: {Message}"
        : Guard.Text($"{Asset}, {Date:yyyy-MM-dd}{(Date.TimeOfDay == TimeSpan.Zero ? "" : Guard.Text($" {Date:HH:mm:ss}"))}: {Message}");
}

using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>What the owner knows when a <see cref="MaintenanceRule"/> is asked: never the true state, unless inspections are always right.</summary>
/// <remarks>Pricing tells apart only the histories that differ in what the rule reads, so a rule that reads less is priced faster.</remarks>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public readonly record struct Visit
{
    private readonly long tick;
    private readonly double time;
    private readonly int repairs;

    // Nullable fields would make each of a simulation's millions of visits much slower to build.
    private readonly double orderTime;
    private readonly double lastRepairTime;
    private readonly bool hasOrderTime;
    private readonly bool hasLastRepairTime;

    internal Visit(long tick, double time, VisitReads? reads) => (this.tick, this.time, Reads) = (tick, time, reads);

    /// <summary>The ticks, of T/k each, since the cycle began.</summary>
    public int Tick
    {
        get => (int)Math.Min(VisitReads.Note(Reads, VisitFacts.Tick, tick), int.MaxValue);
        init => tick = value;
    }

    /// <summary>The time since the cycle began.</summary>
    public double Time
    {
        get => VisitReads.Note(Reads, VisitFacts.Tick, time);
        init => time = value;
    }

    /// <summary>k: the policy's <see cref="MaintenancePolicy.ShorteningDivisor"/>.</summary>
    public int TicksPerInterval { get; init; }

    /// <summary>The ticks from now to the next multiple of T, from 1 to k. Prefer it to <see cref="Tick"/>: runs can then share their work.</summary>
    public int TicksToNextInterval =>
        TicksPerInterval <= 1 ? 1 : TicksPerInterval - (int)(VisitReads.Note(Reads, VisitFacts.Phase, tick) % TicksPerInterval);

    /// <summary>What the inspection reported; null at tick 0 and on a visit without one.</summary>
    public UnitState? Finding { get; init; }

    /// <summary>A whole number that the rule keeps with <see cref="Decision.Remembering"/>; 0 at tick 0. Repairs leave it alone.</summary>
    public int Memory { get; init; }

    /// <summary>Whether the regular spare was ordered before this visit.</summary>
    public bool SpareOrdered { get; init; }

    /// <summary>When it was ordered, or null if it was not.</summary>
    public double? OrderTime
    {
        get => VisitReads.Note(Reads, VisitFacts.OrderTime, hasOrderTime) ? orderTime : null;
        init => (hasOrderTime, orderTime) = (value.HasValue, value.GetValueOrDefault());
    }

    /// <summary>The repairs made in the cycle before this visit.</summary>
    public int Repairs
    {
        get => VisitReads.Note(Reads, VisitFacts.Repairs, repairs);
        init => repairs = value;
    }

    /// <summary>When the last of them was made, or null if there was none.</summary>
    public double? LastRepairTime
    {
        get => VisitReads.Note(Reads, VisitFacts.LastRepairTime, hasLastRepairTime) ? lastRepairTime : null;
        init => (hasLastRepairTime, lastRepairTime) = (value.HasValue, value.GetValueOrDefault());
    }

    /// <summary>The tick on which the run began, and the ticks since.</summary>
    internal (int Start, int Ticks) PlaceInRun =>
        VisitReads.Note(Reads, VisitFacts.PlaceInRun, TickOf(lastRepairTime)) is var start
            ? (start, (int)Math.Min(tick - start, int.MaxValue))
            : default;

    internal int TicksSinceOrder =>
        VisitReads.Note(
            Reads,
            VisitFacts.Lag | VisitFacts.Arrival,
            Lag ?? (int)Math.Min(tick - TickOf(hasOrderTime ? orderTime : time), int.MaxValue)
        );

    /// <summary>The ticks since the order, where they are known and its time is not.</summary>
    internal int? Lag { get; init; }

    private VisitReads? Reads { get; }

    private (int, double, int, UnitState?, int, bool, double?, int, double?) Facts =>
        (Tick, Time, TicksPerInterval, Finding, Memory, SpareOrdered, OrderTime, Repairs, LastRepairTime);

    /// <summary>Compares every fact of two visits.</summary>
    /// <param name="other">The other visit.</param>
    /// <returns>Whether all are the same.</returns>
    public bool Equals(Visit other) => Facts.Equals(other.Facts);

    /// <inheritdoc/>
    public override int GetHashCode() => Facts.GetHashCode();

    /// <summary>The visit in words, the same in every culture.</summary>
    /// <returns>For example "tick 4 (time 54), finding MinorDefect, memory 0, no spare ordered, 0 repairs".</returns>
    public override string ToString() =>
        Guard.Text(
            $"tick {Tick} (time {Time:G10}), {(Finding is null ? "no finding" : $"finding {Finding}")}, memory {Memory}, {(SpareOrdered ? Guard.Text($"spare ordered at {OrderTime:G10}") : "no spare ordered")}, {Repairs} repairs"
        );

    /// <summary>The visit as an added event sees it. What the event reads counts as read here.</summary>
    internal Inspection ToInspection(UnitState finding) =>
        new(Reads)
        {
            Time = time,
            State = finding,
            Repairs = repairs,
            OrderTime = hasOrderTime ? orderTime : null,
        };

    private int TickOf(double earlier) =>
        time > 0 ? (int)Math.Clamp(Math.Round(earlier / time * tick), 0, Math.Min(tick, int.MaxValue)) : 0;
}

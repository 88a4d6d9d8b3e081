using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A rule that looks its decisions up, by the age at the last repair, the findings since, and the spare. A rule designer makes one.</summary>
/// <remarks>It is a plain value: it compares by its entries, and is stored in JSON with its policy. It is meant for ticks of the length that it was made for.</remarks>
[JsonConverter(typeof(ValueJsonConverter<TableRule>))]
public sealed class TableRule : MaintenanceRule, IEquatable<TableRule>
{
    /// <summary>The ticks of a run that the memory can tell apart. It holds the last finding, its tick, and that of the onset.</summary>
    internal const int MostTicks = 1 << 14;

    /// <summary>A defect is taken to have begun this far through the time in which it can have. A little early is safer than the middle.</summary>
    private const double OnsetShare = 0.4;

    private readonly Lazy<ValueList<string>> lines;
    private readonly Decision forAge;
    private readonly Decision afterDefect = Decision.Replace("Replaced after a defect");

    internal TableRule(RunTable[] runs, double ageCost, string? method) =>
        (Runs, AgeCost, Method, forAge, lines) = (
            runs,
            ageCost,
            method,
            Decision.Replace("Replaced for age", ageCost),
            new(() => TableText.Write(runs))
        );

    /// <inheritdoc/>
    public override string Name => "Designed table";

    /// <summary>Ascending by start, from 0.</summary>
    internal RunTable[] Runs { get; }

    /// <summary>C_age in the model that it was made for. The library's own calls put that of their model in its place.</summary>
    internal double AgeCost { get; }

    /// <summary>The further method by which it inspects; null for the model's own.</summary>
    internal string? Method { get; }

    internal ValueList<string> Lines => lines.Value;

    /// <inheritdoc/>
    public override Decision Decide(Visit visit)
    {
        (int start, int now) = visit.PlaceInRun;
        (RunTable run, now) = (RunAt(start), Math.Min(now, MostTicks - 1));
        Known known = Known.From(visit.Memory);
        known = visit.Finding is { } finding ? known.After(finding, now) : known;
        Decision decision = Follow(
            run,
            known,
            now,
            visit.SpareOrdered ? visit.TicksSinceOrder : null,
            mayStop: now > 0 || visit.Finding is not null
        );
        decision = Method is null ? decision : decision.Using(Method);
        return known.Memory == visit.Memory ? decision : Remembered(decision, known);
    }

    /// <inheritdoc/>
    public bool Equals(TableRule? other) =>
        ReferenceEquals(this, other) || (AgeCost == other?.AgeCost && Method == other.Method && Lines.Equals(other.Lines));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as TableRule);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AgeCost, Runs.Length, Runs[0].Normal.Count);

    /// <summary>The plans for a run that starts on a tick. Only the first run has those of a new unit, if there are any others.</summary>
    internal RunTable RunAt(int start) => start == 0 ? Runs[0] : Nearest(Runs.Length > 1 ? Runs.AsSpan(1) : Runs, run => run.Start, start);

    internal static Plan PlanOf(RunTable run, Known known)
    {
        if (known.Finding == UnitState.Normal)
        {
            return run.Normal[Math.Min(known.Tick, run.Normal.Count - 1)];
        }

        // A defect reached its grade no later than the stages before it can last, which matters if they are short or absent.
        (bool isMinor, DefectPlans latest) = (known.Finding == UnitState.MinorDefect, run.Minor[^1]);
        int onset = Math.Min(known.Onset, latest.Onset + (isMinor ? 0 : latest.Plans.Length - 1));
        Plan[] plans = Nearest<DefectPlans>(CollectionsMarshal.AsSpan(isMinor ? run.Minor : run.Severe), each => each.Onset, onset).Plans;
        return plans[Math.Clamp(known.Tick - onset - 1, 0, plans.Length - 1)];
    }

    private static T Nearest<T>(ReadOnlySpan<T> ascending, Func<T, int> tickOf, int tick)
    {
        int at = 0;
        while (at + 1 < ascending.Length && tickOf(ascending[at + 1]) - tick < tick - tickOf(ascending[at]))
        {
            at++;
        }

        return ascending[at];
    }

    /// <summary>A repair has set the memory for its own run already.</summary>
    private static Decision Remembered(Decision decision, Known known) =>
        decision.Choice?.Apply(each => Remembered(each, known)) ?? (decision.Repairs ? decision : decision.Remembering(known.Memory));

    private Decision Follow(RunTable run, Known known, int now, int? lag, bool mayStop)
    {
        (Plan plan, int since) = (PlanOf(run, known), Math.Max(0, now - known.Tick));
        Decision Make(Move move, int? lagNow, int wakeAt) =>
            wakeAt < move.Ticks - (move.Kind == MoveKind.Inspect ? 1 : 0) && since + 1 < move.Ticks
                ? Decision.ReturnIn(Math.Max(1, wakeAt - since))
            : move.Kind == MoveKind.Inspect ? Decision.InspectIn(Math.Max(1, move.Ticks - since))
            : move.Ticks > since || !mayStop ? Decision.ReturnIn(Math.Max(1, move.Ticks - since))
            : move.Kind == MoveKind.Replace ? (known.Finding == UnitState.Normal ? forAge : afterDefect)
            : Repair(run.Start + now, lagNow);

        // While the spare is out, the rule looks for it on each tick from that on which its coming could change the move.
        Decision Awaiting(Move move, int lagNow) =>
            Make(move, lagNow, move == plan.Here ? int.MaxValue : Math.Min(move.Ticks, plan.Here.Ticks) - 1);
        if (lag is not { } ticks)
        {
            return since >= plan.Order
                ? Awaiting(plan.Unordered, 0) is { Replacement: null } ordering
                    ? ordering.OrderingSpare()
                    : Decision.ReturnIn(1).OrderingSpare()
                : plan.Order is { } order && order < plan.Unordered.Ticks
                    ? Decision.ReturnIn(order - since)
                    : Make(plan.Unordered, null, int.MaxValue);
        }

        Move whileOut =
            ticks < since || (ticks == since && plan.Order == 0) ? plan.Unordered : plan.Out[Math.Min(ticks - since, plan.Out.Length - 1)];
        return Decision.IfSpareArrived(Make(plan.Here, int.MaxValue, int.MaxValue), Awaiting(whileOut, ticks));
    }

    /// <summary>A repair comes with the first step of the run that it starts. A lag of the largest number stands for a spare that has come.</summary>
    private Decision Repair(int start, int? lag)
    {
        Decision first = Follow(RunAt(start), default, 0, lag, mayStop: false);
        return (
            first.Choice is not { } fork ? first
            : lag == int.MaxValue ? fork.First
            : fork.Second
        ).Repairing().Remembering(0);
    }

    /// <summary>What the rule keeps of a run's findings.</summary>
    /// <param name="Finding">The last; a run starts as if found normal.</param>
    /// <param name="Tick">Its tick of the run.</param>
    /// <param name="Onset">For a defect, the tick in which it is taken to have reached its grade.</param>
    internal readonly record struct Known(UnitState Finding, int Tick, int Onset)
    {
        public int Memory => (((Onset * MostTicks) + Tick) * 4) + (int)Finding;

        public static Known From(int memory) =>
            new((UnitState)Math.Min(memory & 3, 2), (memory >> 2) & (MostTicks - 1), (memory >> 2) / MostTicks & (MostTicks - 1));

        public Known After(UnitState finding, int now) =>
            new(
                finding,
                now,
                finding == UnitState.Normal ? 0
                    : finding == Finding ? Onset
                    : Math.Max(0, Math.Min(now - 1, Tick + (int)(OnsetShare * (now - Tick))))
            );
    }
}

using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>A ready rule, made of a few independent choices. The defaults are those of the paper.</summary>
/// <remarks>It is a plain value: it compares by its choices, and is stored in JSON with its policy.</remarks>
[JsonConverter(typeof(ValueJsonConverter<StandardRule>))]
public sealed class StandardRule : MaintenanceRule, IEquatable<StandardRule>
{
    private const int LongestStreak = 4;

    // What the rule keeps in its memory, above the count of minor findings in a row.
    private const int Tightened = 4;
    private const int LookingAgain = 8;
    private const int WaitingAfterMinor = 16;
    private const int WaitingAfterSevere = 32;
    private const int Confirming = 64;

    private static readonly Decision ReplaceAfterMinor = Decision.Replace("Replaced after a minor finding");
    private static readonly Decision ReplaceAfterSevere = Decision.Replace("Replaced after a severe finding");

    /// <summary>When the spare is ordered; by default at the first minor finding.</summary>
    public SpareOrdering Ordering
    {
        get;
        init => field = Guard.Defined(value, nameof(Ordering));
    } = SpareOrdering.AtMinorFinding;

    /// <summary>Whether a minor finding brings an inspection on every tick, for the rest of the cycle; true by default.</summary>
    public bool TightensAfterMinorFinding { get; init; } = true;

    /// <summary>What a streak of minor findings leads to; by default nothing.</summary>
    public MinorResponse OnMinorStreak
    {
        get;
        init => field = Guard.Defined(value, nameof(OnMinorStreak));
    }

    /// <summary>How many minor findings in a row make a streak, from 1, the default, to 4.</summary>
    public int MinorStreak
    {
        get;
        init => field = Guard.Count(value, 1, LongestStreak, nameof(MinorStreak));
    } = 1;

    /// <summary>What a severe finding leads to; by default a repair.</summary>
    public SevereResponse OnSevereFinding
    {
        get;
        init => field = Guard.Defined(value, nameof(OnSevereFinding));
    }

    /// <summary>The further method by which a defect is checked on the next tick, before anything is done about it; null, the default, for none.</summary>
    /// <remarks>The other choices then go by that method's findings. A confirmed minor defect tightens inspections, by that method, only for as long as it is found.</remarks>
    public string? ConfirmsWith
    {
        get;
        init => field = value is null ? null : Guard.NotBlank(value, nameof(ConfirmsWith));
    }

    /// <inheritdoc/>
    public override string Name => RuleWording.NameOf(this);

    internal static IReadOnlyList<MaintenanceRule> All { get; } =
        new ValueList<MaintenanceRule>([
            .. (
                from ordering in Enum.GetValues<SpareOrdering>()
                from tightens in (bool[])[true, false]
                from minor in Enum.GetValues<MinorResponse>()
                from streak in Enumerable.Range(1, minor == MinorResponse.None ? 1 : LongestStreak)
                from severe in Enum.GetValues<SevereResponse>()
                select Of((ordering, tightens, minor, streak, severe)).Simplest(findsMinor: true, findsSevere: true)
            )
                .Prepend(Paper)
                .Distinct(),
        ]);

    /// <summary>Whether some finding ends the inspections until the spare is there.</summary>
    internal bool AwaitsSpare =>
        OnMinorStreak == MinorResponse.ReplaceOnceSpareArrives || OnSevereFinding == SevereResponse.ReplaceOnceSpareArrives;

    private (SpareOrdering Ordering, bool Tightens, MinorResponse Minor, int Streak, SevereResponse Severe) Choices =>
        (Ordering, TightensAfterMinorFinding, OnMinorStreak, OnMinorStreak == MinorResponse.None ? 1 : MinorStreak, OnSevereFinding);

    /// <inheritdoc/>
    public override Decision Decide(Visit visit)
    {
        (bool minor, bool severe) = (visit.Finding == UnitState.MinorDefect, visit.Finding == UnitState.SevereDefect);
        if (ConfirmsWith is not null && (minor || severe) && (visit.Memory & Confirming) == 0)
        {
            return Decision.InspectIn(1).Using(ConfirmsWith).Remembering(visit.Memory | Confirming);
        }

        int streak = minor && OnMinorStreak != MinorResponse.None ? (visit.Memory % LongestStreak) + 1 : 0;
        MinorResponse onMinor = streak == MinorStreak ? OnMinorStreak : MinorResponse.None;
        if (onMinor == MinorResponse.Replace)
        {
            return ReplaceAfterMinor;
        }

        if (onMinor == MinorResponse.ReplaceOnceSpareArrives || visit.Memory == WaitingAfterMinor)
        {
            return OnceSpareArrives(ReplaceAfterMinor, WaitingAfterMinor);
        }

        if ((severe && OnSevereFinding == SevereResponse.ReplaceOnceSpareArrives) || visit.Memory == WaitingAfterSevere)
        {
            return OnceSpareArrives(ReplaceAfterSevere, WaitingAfterSevere);
        }

        bool tightened = (visit.Memory & Tightened) != 0 || (minor && TightensAfterMinorFinding);
        bool looksAgain = severe && OnSevereFinding == SevereResponse.LookAgain && (visit.Memory & LookingAgain) == 0;
        bool orders =
            Ordering == SpareOrdering.AtStart
            || (Ordering != SpareOrdering.Never && minor)
            || (Ordering == SpareOrdering.AtAnyDefect && severe);
        int memory = (streak % MinorStreak) | (tightened && ConfirmsWith is null ? Tightened : 0) | (looksAgain ? LookingAgain : 0);
        Decision next = Decision.InspectIn(tightened || looksAgain ? 1 : visit.TicksToNextInterval);
        if (ConfirmsWith is not null && (tightened || looksAgain) && onMinor != MinorResponse.Repair)
        {
            (next, memory) = (next.Using(ConfirmsWith), memory | Confirming);
        }

        next = memory != visit.Memory ? next.Remembering(memory) : next;
        next = orders && !visit.SpareOrdered ? next.OrderingSpare() : next;
        return onMinor == MinorResponse.Repair || (severe && !looksAgain) ? next.Repairing() : next;
    }

    /// <inheritdoc/>
    public bool Equals(StandardRule? other) => other is not null && Choices == other.Choices && ConfirmsWith == other.ConfirmsWith;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as StandardRule);

    /// <inheritdoc/>
    public override int GetHashCode() => Choices.GetHashCode();

    /// <summary>The ready rules that confirm a finding by a method.</summary>
    internal static IEnumerable<StandardRule> AllConfirmingWith(string method) =>
        from ordering in (SpareOrdering[])[SpareOrdering.AtMinorFinding, SpareOrdering.AtStart]
        from minor in Enum.GetValues<MinorResponse>()
        from tightens in minor == MinorResponse.None ? (bool[])[true, false] : [false]
        from severe in (SevereResponse[])[SevereResponse.Repair, SevereResponse.ReplaceOnceSpareArrives]
        select new StandardRule
        {
            Ordering = ordering,
            TightensAfterMinorFinding = tightens,
            OnMinorStreak = minor,
            OnSevereFinding = severe,
            ConfirmsWith = method,
        };

    /// <summary>One rule for all those that act alike where only some findings are possible.</summary>
    internal MaintenanceRule Simplest(bool findsMinor, bool findsSevere)
    {
        if (ConfirmsWith is not null)
        {
            return this;
        }

        (SpareOrdering ordering, bool tightens, MinorResponse minor, int streak, SevereResponse severe) = Choices;
        (tightens, minor, streak) = findsMinor ? (tightens, minor, streak) : (true, MinorResponse.None, 1);
        severe = findsSevere ? severe : SevereResponse.Repair;
        minor = (ordering, minor) is (SpareOrdering.Never, MinorResponse.ReplaceOnceSpareArrives) ? MinorResponse.Replace : minor;
        tightens |= streak == 1 && minor is MinorResponse.Replace or MinorResponse.ReplaceOnceSpareArrives;

        // Waiting for the spare orders it, whichever finding was meant to.
        bool severeOrdersAnyway = !findsSevere || severe == SevereResponse.ReplaceOnceSpareArrives;
        bool minorNeverOrders = !findsMinor || (streak == 1 && minor == MinorResponse.Replace);
        ordering =
            ordering == SpareOrdering.AtAnyDefect && severeOrdersAnyway ? SpareOrdering.AtMinorFinding
            : ordering == SpareOrdering.Never && minorNeverOrders && severe != SevereResponse.ReplaceOnceSpareArrives
                ? SpareOrdering.AtMinorFinding
            : ordering;
        StandardRule simplest = Of((ordering, tightens, minor, streak, severe));
        return simplest.Equals(new StandardRule()) ? Paper : simplest;
    }

    private static StandardRule Of((SpareOrdering, bool, MinorResponse, int, SevereResponse) choices) =>
        new()
        {
            Ordering = choices.Item1,
            TightensAfterMinorFinding = choices.Item2,
            OnMinorStreak = choices.Item3,
            MinorStreak = choices.Item4,
            OnSevereFinding = choices.Item5,
        };

    private Decision OnceSpareArrives(Decision replace, int waiting) =>
        Ordering == SpareOrdering.Never
            ? replace
            : Decision.IfSpareArrived(replace, Decision.ReturnIn(1).OrderingSpare().Remembering(waiting));
}

using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>The chance of each wrong finding, true state first. Each is from 0 to 1, and 0 unless given.</summary>
/// <remarks>
/// Findings are independent given the true states, and failures always show. The two chances of one state may sum to 1 at
/// most; that is checked where they are given to a model or an estimator.
/// </remarks>
[ErrorsForm]
[JsonConverter(typeof(ValueJsonConverter<InspectionErrors>))]
public sealed record InspectionErrors
{
    /// <summary>A normal unit is reported to have a minor defect.</summary>
    public double NormalAsMinor
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(NormalAsMinor));
    }

    /// <summary>A normal unit is reported to have a severe defect.</summary>
    public double NormalAsSevere
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(NormalAsSevere));
    }

    /// <summary>A minor defect is missed.</summary>
    public double MinorAsNormal
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(MinorAsNormal));
    }

    /// <summary>A minor defect is reported as severe.</summary>
    public double MinorAsSevere
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(MinorAsSevere));
    }

    /// <summary>A severe defect is missed.</summary>
    public double SevereAsNormal
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(SevereAsNormal));
    }

    /// <summary>A severe defect is reported as minor.</summary>
    public double SevereAsMinor
    {
        get;
        init => field = Guard.Between(value, 0, 1, nameof(SevereAsMinor));
    }

    internal static InspectionErrors None { get; } = new();

    /// <summary>The six errors, each with its true state and its finding.</summary>
    internal static (string Name, UnitState State, UnitState Finding)[] Kinds =>
        [
            (nameof(NormalAsMinor), UnitState.Normal, UnitState.MinorDefect),
            (nameof(NormalAsSevere), UnitState.Normal, UnitState.SevereDefect),
            (nameof(MinorAsNormal), UnitState.MinorDefect, UnitState.Normal),
            (nameof(MinorAsSevere), UnitState.MinorDefect, UnitState.SevereDefect),
            (nameof(SevereAsNormal), UnitState.SevereDefect, UnitState.Normal),
            (nameof(SevereAsMinor), UnitState.SevereDefect, UnitState.MinorDefect),
        ];

    /// <summary>The chance of a finding in a true state.</summary>
    internal double Chance(UnitState state, UnitState finding) =>
        (state, finding) switch
        {
            (UnitState.Normal, UnitState.MinorDefect) => NormalAsMinor,
            (UnitState.Normal, UnitState.SevereDefect) => NormalAsSevere,
            (UnitState.MinorDefect, UnitState.Normal) => MinorAsNormal,
            (UnitState.MinorDefect, UnitState.SevereDefect) => MinorAsSevere,
            (UnitState.SevereDefect, UnitState.Normal) => SevereAsNormal,
            (UnitState.SevereDefect, UnitState.MinorDefect) => SevereAsMinor,
            _ => Math.Max(0, 1 - Wrong(state)),
        };

    /// <summary>The finding that a uniform number gives in a true state.</summary>
    internal UnitState Finding(UnitState state, double draw) =>
        (draw -= Chance(state, UnitState.Normal)) < 0 ? UnitState.Normal
        : draw < Chance(state, UnitState.MinorDefect) ? UnitState.MinorDefect
        : UnitState.SevereDefect;

    /// <summary>The chance of a finding in each true state.</summary>
    internal ByState Chances(UnitState finding) =>
        new(Chance(UnitState.Normal, finding), Chance(UnitState.MinorDefect, finding), Chance(UnitState.SevereDefect, finding));

    /// <summary>The chance of any wrong finding in a true state.</summary>
    internal double Wrong(UnitState state) =>
        state switch
        {
            UnitState.Normal => NormalAsMinor + NormalAsSevere,
            UnitState.MinorDefect => MinorAsNormal + MinorAsSevere,
            _ => SevereAsNormal + SevereAsMinor,
        };

    /// <summary>The errors with these chances, in the order of <see cref="Kinds"/>.</summary>
    internal static InspectionErrors From(double[] chances) =>
        new()
        {
            NormalAsMinor = chances[0],
            NormalAsSevere = chances[1],
            MinorAsNormal = chances[2],
            MinorAsSevere = chances[3],
            SevereAsNormal = chances[4],
            SevereAsMinor = chances[5],
        };

    internal static InspectionErrors Usable(InspectionErrors? errors)
    {
        InspectionErrors given = Guard.NotNull(errors, nameof(InspectionErrors));
        foreach (UnitState state in Enum.GetValues<UnitState>().Where(state => given.Wrong(state) > 1 + 1e-12))
        {
            string sum = string.Join(" + ", Kinds.Where(kind => kind.State == state).Select(kind => kind.Name));
            throw Guard.OutOfRange(nameof(InspectionErrors), Guard.Text($"{given.Wrong(state):G12}"), $"such that {sum} is at most 1");
        }

        return given;
    }
}

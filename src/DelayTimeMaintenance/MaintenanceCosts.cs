using System.Text.Json.Serialization;
using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance;

/// <summary>What each action costs, in any one currency. Each cost is finite and at least 0, and 0 unless given.</summary>
/// <remarks>Setting a cost outside that range throws an <see cref="ArgumentOutOfRangeException"/>.</remarks>
[CostsForm]
[JsonConverter(typeof(ValueJsonConverter<MaintenanceCosts>))]
public sealed record MaintenanceCosts
{
    /// <summary>C_I: one inspection.</summary>
    public double Inspection
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Inspection));
    }

    /// <summary>C_P: one imperfect repair.</summary>
    public double Repair
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Repair));
    }

    /// <summary>C_F: a failure and the replacement after it, without the spare.</summary>
    public double Failure
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Failure));
    }

    /// <summary>C_PM: the replacement in place of the M-th repair, or at a rule's word, without the spare.</summary>
    public double InspectionReplacement
    {
        get;
        init => field = Guard.NonNegative(value, nameof(InspectionReplacement));
    }

    /// <summary>C_age: the replacement at the age limit, without the spare.</summary>
    public double AgeReplacement
    {
        get;
        init => field = Guard.NonNegative(value, nameof(AgeReplacement));
    }

    /// <summary>C_R: the spare, if it was ordered ahead.</summary>
    public double RegularSpare
    {
        get;
        init => field = Guard.NonNegative(value, nameof(RegularSpare));
    }

    /// <summary>C_ER: the spare, if none was ordered; it then comes at once.</summary>
    public double ExpeditedSpare
    {
        get;
        init => field = Guard.NonNegative(value, nameof(ExpeditedSpare));
    }

    /// <summary>C_s: each unit of time spent waiting for the regular spare.</summary>
    public double ShortagePerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(ShortagePerTime));
    }

    /// <summary>C_h: each unit of time that the regular spare is held in stock.</summary>
    public double HoldingPerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(HoldingPerTime));
    }

    /// <summary>Each unit of time that the unit runs with a minor defect, found or not.</summary>
    public double MinorDefectPerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(MinorDefectPerTime));
    }

    /// <summary>Each unit of time that the unit runs with a severe defect, found or not.</summary>
    public double SevereDefectPerTime
    {
        get;
        init => field = Guard.NonNegative(value, nameof(SevereDefectPerTime));
    }

    internal bool ChargesForDefects => MinorDefectPerTime > 0 || SevereDefectPerTime > 0;

    /// <summary>The cost of a planned replacement: C_PM after a defect was found, and C_age otherwise.</summary>
    internal double Replacement(bool isForDefect) => isForDefect ? InspectionReplacement : AgeReplacement;

    /// <summary>The cost of one of the model's own endings.</summary>
    internal double Of(CycleEnding ending) =>
        ending switch
        {
            CycleEnding.Failure => Failure,
            CycleEnding.SevereDefectLimit => InspectionReplacement,
            _ => AgeReplacement,
        };
}

using System.ComponentModel;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>What a policy costs in the long run, and why. Expected values are per cycle, from one renewal to the next.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PolicyEvaluation
{
    /// <summary>The policy that was priced.</summary>
    public required MaintenancePolicy Policy { get; init; }

    /// <summary>The long-run cost per unit of time: the paper's equation (42). With discounting, the steady rate of the same present value.</summary>
    public double CostRate { get; init; }

    /// <summary>The true rate lies within ± this: a 95% interval for sampling and simulation, an error estimate otherwise.</summary>
    public double CostRateError { get; init; }

    /// <summary>False if a tolerance was asked for and the engine reached its finest level or its budget without meeting it.</summary>
    public bool Converged { get; init; }

    /// <summary>The points spent on each integral, or the cycles simulated; null for a deterministic engine.</summary>
    public int? SampleSize { get; init; }

    /// <summary>The expected cost of a cycle, discounted to its start if the model is.</summary>
    public double CycleCost { get; init; }

    /// <summary>The expected length of a cycle, any wait for the spare and the replacement's downtime included.</summary>
    public double CycleLength { get; init; }

    /// <summary>Failures per unit of time.</summary>
    public double FailureRate { get; init; }

    /// <summary>The share of the failures that are shocks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double ShockShare { get; init; }

    /// <summary>The present value of all future cost, from a new unit: the cost rate over δ. Null without discounting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? PresentValue { get; init; }

    /// <summary>The expected time out of service for the replacement, the inspections, the repairs and any hidden failure: all but the wait.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double ExpectedDowntime { get; init; }

    /// <summary>The share of all time that the unit is in service.</summary>
    [JsonIgnore]
    public double Availability => ExpectedDowntime > 0 ? Math.Max(0, 1 - WaitShare - (ExpectedDowntime / CycleLength)) : 1 - WaitShare;

    /// <summary>The expected number of inspections.</summary>
    public double ExpectedInspections { get; init; }

    /// <summary>The part of those that is made by each of the model's further methods, by its name.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, double> InspectionsByMethod => ByMethod ?? NamedValues.Empty;

    /// <summary>The same as it is stored: null if the model has no further methods.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyDictionary<string, double>? ByMethod
    {
        get;
        init => field = value is { Count: > 0 } ? NamedValues.Of(value, nameof(ByMethod)) : null;
    }

    /// <summary>The expected number of failures that are repaired. They count in <see cref="FailureRate"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double ExpectedRepairedFailures { get; init; }

    /// <summary>The share of all time that is spent failed unseen: the probability of failure on demand.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double HiddenFailureShare { get; init; }

    /// <summary>The expected number of imperfect repairs.</summary>
    public double ExpectedRepairs { get; init; }

    /// <summary>The expected time spent waiting for the spare.</summary>
    public double ExpectedWaitTime { get; init; }

    /// <summary>The expected time for which the spare is held in stock.</summary>
    public double ExpectedHoldTime { get; init; }

    /// <summary>The probability that a cycle ends with no spare ordered, so that one is expedited.</summary>
    public double ExpeditedSpareProbability { get; init; }

    /// <summary>The share of all time that is spent waiting for the spare.</summary>
    public double WaitShare => ExpectedWaitTime > 0 ? ExpectedWaitTime / CycleLength : 0;

    /// <summary>The cycle's cost by kind.</summary>
    public required CostBreakdown Costs { get; init; }

    /// <summary>The paper's fourteen events in its order, then the model's added events, then by name any other endings that happen.</summary>
    public required IReadOnlyList<RenewalEvent> Events
    {
        get;
        init => field = Guard.Items(value, nameof(Events));
    }

    /// <summary>The parts that the model lacks, which <see cref="ToInstructions"/> leaves out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ModelParts ModelLacks { get; init; }

    /// <summary>The model's <see cref="MaintenanceModel.FailureRepair"/>, which <see cref="ToInstructions"/> tells of; null if failures end the cycle.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FailureRepair? FailureRepair { get; init; }

    /// <summary>The model's <see cref="MaintenanceModel.HiddenFailures"/>, likewise; null if failures show.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HiddenFailures? HiddenFailures { get; init; }

    internal double AgeLimitProbability =>
        ProbabilityOf(CycleEnding.AgeLimitNormal)
        + ProbabilityOf(CycleEnding.AgeLimitMinorDefect)
        + ProbabilityOf(CycleEnding.AgeLimitSevereDefect);

    /// <summary>The probability that a cycle ends in one way, whatever became of the spare.</summary>
    /// <param name="ending">The ending.</param>
    /// <returns>The sum over that ending's events.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The ending is not one of the five.</exception>
    public double ProbabilityOf(CycleEnding ending)
    {
        Guard.Defined(ending);
        return Events.Where(renewal => renewal.Ending == ending).Sum(renewal => renewal.Probability);
    }

    /// <inheritdoc cref="MaintenancePolicy.ToInstructions()"/>
    /// <remarks>For a result stored in format 3, the figures show whether failures hide, and whether all of them are repaired.</remarks>
    public string ToInstructions() =>
        Policy.ToInstructions(
            new ModelOutline(
                ModelLacks,
                FailureRepair ?? (ExpectedRepairedFailures > 0 && ProbabilityOf(CycleEnding.Failure) == 0 ? new() : null),
                HiddenFailures is not null || HiddenFailureShare > 0
            )
        );

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The rate, the cycle, and where the money goes.</returns>
    public override string ToString() => ToString("cycle");

    /// <summary>The same, with another name for the time that the figures cover.</summary>
    internal string ToString(string cycle)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        StringBuilder text = new();
        text.AppendLine(culture, $"{Policy}: cost rate {CostRate:G9} ± {CostRateError:G2}{(Converged ? "" : " (NOT converged)")}");
        if (PresentValue is not null)
        {
            text.AppendLine(
                culture,
                $"  Costs are discounted to the {cycle}'s start, and times are not: the rate is the steady one of the same present value."
            );
        }

        text.AppendLine(
            culture,
            $"  A {cycle} lasts {CycleLength:G6} and costs {CycleCost:G6}{(PresentValue is null ? "" : " (discounted)")}, with {ExpectedInspections:G3} inspections and {ExpectedRepairs:G3} repairs."
        );
        text.Append(culture, $"  Failures per unit of time: {FailureRate:G3}");
        text.Append(ShockShare > 0 ? Guard.Text($", {100 * ShockShare:F1}% of them shocks") : "");
        text.Append(ExpectedRepairedFailures > 0 ? Guard.Text($", {ExpectedRepairedFailures:G4} a {cycle} repaired") : "");
        text.Append(HiddenFailureShare > 0 ? Guard.Text($"; failed unseen for {HiddenFailureShare:G3} of the time") : "");
        text.Append(ExpectedDowntime > 0 ? Guard.Text($"; availability {100 * Availability:F3}%") : "");
        text.Append(PresentValue is null ? "" : Guard.Text($"; present value {PresentValue:G6}"));
        (string Name, double Cost)[] kinds =
        [
            ("inspections", Costs.Inspections),
            ("repairs", Costs.Repairs),
            ("failures", Costs.Failures),
            ("failure repairs", Costs.RepairedFailures),
            ("lying failed", Costs.HiddenFailures),
            ("replacements", Costs.Replacements),
            ("spares", Costs.Spares),
            ("holding", Costs.Holding),
            ("shortage", Costs.Shortage),
            ("minor wear", Costs.MinorDefects),
            ("severe wear", Costs.SevereDefects),
            ("extra", Costs.Extra),
        ];
        foreach (
            (string name, double cost) in kinds
                .Where(kind => Math.Abs(kind.Cost) > 1e-12 * Math.Abs(CycleCost))
                .OrderByDescending(kind => kind.Cost)
        )
        {
            text.AppendLine().Append(culture, $"  {name} {cost.ToString("G6", culture).PadLeft(23 - name.Length)}{100 * cost / CycleCost,7:F1}%");
        }

        return text.ToString();
    }
}

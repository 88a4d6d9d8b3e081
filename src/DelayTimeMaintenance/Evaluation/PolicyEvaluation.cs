using System.Globalization;
using System.Text;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Evaluation;

/// <summary>What a policy costs in the long run, and why. Expected values are per cycle, from one renewal to the next.</summary>
public sealed record PolicyEvaluation
{
    /// <summary>The policy that was priced.</summary>
    public required MaintenancePolicy Policy { get; init; }

    /// <summary>The long-run cost per unit of time: the paper's equation (42).</summary>
    public double CostRate { get; init; }

    /// <summary>The true rate lies within ± this: a 95% interval for sampling and simulation, an error estimate otherwise.</summary>
    public double CostRateError { get; init; }

    /// <summary>False if a tolerance was asked for and the engine reached its finest level or its budget without meeting it.</summary>
    public bool Converged { get; init; }

    /// <summary>The points spent on each integral, or the cycles simulated; null for a deterministic engine.</summary>
    public int? SampleSize { get; init; }

    /// <summary>The expected cost of a cycle.</summary>
    public double CycleCost { get; init; }

    /// <summary>The expected length of a cycle, any wait for the spare included.</summary>
    public double CycleLength { get; init; }

    /// <summary>Failures per unit of time.</summary>
    public double FailureRate { get; init; }

    /// <summary>The expected number of inspections.</summary>
    public double ExpectedInspections { get; init; }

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

    /// <summary>The paper's fourteen events in its order, then the model's added events.</summary>
    public required IReadOnlyList<RenewalEvent> Events
    {
        get;
        init => field = Guard.Items(value, nameof(Events));
    }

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

    /// <summary>A summary of a few lines, the same in every culture.</summary>
    /// <returns>The rate, the cycle, and where the money goes.</returns>
    public override string ToString()
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        StringBuilder text = new();
        text.AppendLine(culture, $"{Policy}: cost rate {CostRate:G9} ± {CostRateError:G2}{(Converged ? "" : " (NOT converged)")}");
        text.AppendLine(
            culture,
            $"  A cycle lasts {CycleLength:G6} and costs {CycleCost:G6}, with {ExpectedInspections:G3} inspections and {ExpectedRepairs:G3} repairs."
        );
        text.Append(culture, $"  Failures per unit of time: {FailureRate:G3}");
        (string Name, double Cost)[] kinds =
        [
            ("inspections", Costs.Inspections),
            ("repairs", Costs.Repairs),
            ("failures", Costs.Failures),
            ("replacements", Costs.Replacements),
            ("spares", Costs.Spares),
            ("holding", Costs.Holding),
            ("shortage", Costs.Shortage),
            ("extra", Costs.Extra),
        ];
        foreach (
            (string name, double cost) in kinds
                .Where(kind => Math.Abs(kind.Cost) > 1e-12 * Math.Abs(CycleCost))
                .OrderByDescending(kind => kind.Cost)
        )
        {
            text.AppendLine().Append(culture, $"  {name,-13}{cost,11:G6}{100 * cost / CycleCost,7:F1}%");
        }

        return text.ToString();
    }

    /// <summary>Renewal-reward: adds the events up and divides. The error is left to the caller.</summary>
    internal static PolicyEvaluation FromEvents(MaintenanceModel model, MaintenancePolicy policy, ReadOnlySpan<Tally> events)
    {
        Tally total = Tally.Sum(events);
        Tally failures = Tally.Sum(events[..(EventTable.IndexOf(CycleEnding.Failure, SpareOrder.InEarlierRun) + 1)]);
        MaintenanceCosts costs = model.Costs;
        double cost = total.Cost(costs);
        if (!double.IsFinite(cost / total.Length))
        {
            throw Guard.OutOfRange(
                nameof(policy),
                policy,
                Guard.Text(
                    $"one whose cost rate a double can hold, not {cost} in a time of {total.Length}; change the units, or the engine if it found no cycles"
                )
            );
        }

        RenewalEvent[] described = new RenewalEvent[events.Length];
        for (int i = 0; i < events.Length; i++)
        {
            described[i] = EventTable.Describe(model, i) with
            {
                Probability = events[i].Probability,
                CostShare = cost == 0 ? 0 : events[i].Cost(costs) / cost,
                LengthShare = events[i].Length / total.Length,
            };
        }

        // Both of these come from differences, which rounding can take just below zero.
        double hold = Math.Max(0, total.Hold);
        double inspections = Math.Max(0, total.Inspections);
        return new PolicyEvaluation
        {
            Policy = policy,
            CostRate = cost / total.Length,
            CycleCost = cost,
            CycleLength = total.Length,
            FailureRate = failures.Probability / total.Length,
            ExpectedInspections = inspections,
            ExpectedRepairs = total.Repairs,
            ExpectedWaitTime = total.Wait,
            ExpectedHoldTime = hold,
            ExpeditedSpareProbability = total.Expedited,
            Events = described,
            Costs = new CostBreakdown
            {
                Inspections = inspections * costs.Inspection,
                Repairs = total.Repairs * costs.Repair,
                Failures = failures.EndingCost,
                Replacements = Tally.Sum(events[EventTable.IndexOf(CycleEnding.AgeLimitNormal, SpareOrder.None)..]).EndingCost,
                Spares = total.SpareCost(costs),
                Holding = hold * costs.HoldingPerTime,
                Shortage = total.Wait * costs.ShortagePerTime,
                Extra = total.ExtraCost,
            },
        };
    }
}

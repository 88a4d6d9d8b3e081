using System.Text.Json.Serialization;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>A log's own counts, beside those of a policy played on a model for the same assets and times.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record LogComparison
{
    /// <summary>The simulated logs, which give a standard deviation to about 5%.</summary>
    private const int Futures = 200;

    private const double Deviations = 3;

    /// <summary>No plant keeps to a policy exactly, and a large log would show that. A difference of this share is let pass.</summary>
    private const double Irregularity = 0.05;

    /// <summary>Failures, shown or found.</summary>
    public required ComparedFigure Failures { get; init; }

    /// <summary>Replacements of units that had not failed.</summary>
    public required ComparedFigure PlannedReplacements { get; init; }

    /// <summary>Repairs of units that had not failed.</summary>
    public required ComparedFigure Repairs { get; init; }

    /// <summary>Inspections. Under a policy that inspects, each failure that was found counts as one.</summary>
    public required ComparedFigure Inspections { get; init; }

    /// <summary>Those four counts at the model's prices, with any spare. A planned replacement is priced at the mean of its two costs.</summary>
    public required ComparedFigure Cost { get; init; }

    /// <summary>Whether the failures, the replacements, the repairs and the cost are all as expected. Inspections count through their cost.</summary>
    [JsonIgnore]
    public bool Agrees => !(Failures.Differs || PlannedReplacements.Differs || Repairs.Differs || Cost.Differs);

    internal static LogComparison Of(IEnumerable<AssetReader> log, MaintenanceModel model, MaintenancePolicy policy, int seed, Job job)
    {
        AssetReader[] assets = [.. log.Where(asset => asset is { TimeWatched: > 0, Histories.Count: > 0 })];
        MaintenanceCosts own = model.Costs;
        double planned = own.RegularSpare + ((own.AgeReplacement + own.InspectionReplacement) / 2);
        double failure = model.FailureRepair?.Cost ?? (own.Failure + own.ExpeditedSpare);
        MaintenanceModel priced = model with
        {
            Costs = new()
            {
                Inspection = own.Inspection,
                Repair = own.Repair,
                AgeReplacement = planned,
                InspectionReplacement = planned,
                Failure = failure,
            },
            HiddenFailures = model.HiddenFailures is { } hidden ? hidden with { CostPerTime = 0 } : null,
            InspectionMethods = [.. model.InspectionMethods.Select(method => method with { Cost = own.Inspection })],
            ExtraCosts = [],
        };
        ForecastPeriod expected = new FleetForecaster(priced, policy) { Futures = Futures }
            .Forecast(
                Array.ConvertAll(assets, AsFirstMet),
                position => assets[position].TimeWatched,
                periodLength: 1,
                periods: 1,
                seed,
                job
            )
            .Total;

        int Count(Func<Observation, bool> counts) =>
            assets
                .SelectMany(asset => asset.Histories)
                .Sum(history => history.Observations.Count(entry => entry.Time >= history.EntryAge && counts(entry)));
        int failures = Count(entry => entry.IsFailure);
        int replacements = assets.Sum(asset => asset.Histories.SkipLast(1).Count(history => !history.Observations[^1].IsFailure));
        int inspections = Count(entry =>
            entry.Kind is <= ObservationKind.SevereDefect or ObservationKind.Defective
            || (entry.Kind == ObservationKind.FoundFailed && expected.Inspections.Mean > 0)
        );
        int repairs = assets.SelectMany(asset => asset.Histories).Sum(PlannedRepairs);
        double cost = (failures * failure) + (replacements * planned) + (repairs * own.Repair) + (inspections * own.Inspection);
        return new()
        {
            Failures = Compare(failures, expected.Failures),
            PlannedReplacements = Compare(replacements, expected.PlannedReplacements),
            Repairs = Compare(repairs, expected.Repairs),
            Inspections = Compare(inspections, expected.Inspections),
            Cost = Compare(cost, expected.Cost, oneEvent: Math.Max(planned, failure)),
        };
    }

    private static int PlannedRepairs(UnitHistory history) =>
        history
            .Observations.Where(
                (entry, at) => entry.Kind == ObservationKind.Repaired && (at == 0 || !history.Observations[at - 1].IsFailure)
            )
            .Count(entry => entry.Time >= history.EntryAge);

    /// <summary>The asset's first unit as it stood when the log met it. A failure that was still to be repaired then is left out.</summary>
    private static UnitInService AsFirstMet(AssetReader asset)
    {
        UnitHistory first = asset.Histories[0];
        IEnumerable<Observation> earlier = first.Observations.Where(entry => entry.Time < first.EntryAge).Reverse();
        return new(new([.. earlier.SkipWhile(entry => entry.IsFailure).Reverse()]) { Name = first.Name }, first.EntryAge)
        {
            UseRate = asset.UseRate,
        };
    }

    private static ComparedFigure Compare(double observed, ForecastFigure expected, double oneEvent = 1)
    {
        double deviation = Math.Sqrt(expected.Futures.Sum(each => Math.Pow(each - expected.Mean, 2)) / (Futures - 1));
        return new()
        {
            Observed = observed,
            Expected = expected.Mean,
            Allowance = (Deviations * deviation) + (Irregularity * expected.Mean) + oneEvent,
        };
    }
}

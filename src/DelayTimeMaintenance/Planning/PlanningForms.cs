using DelayTimeMaintenance.Json;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>The JSON of a unit in service.</summary>
internal sealed class UnitInServiceForm : JsonForm<UnitInService>
{
    protected override UnitInService Map(JsonMap json, UnitInService? x)
    {
        UnitInService unit = new(json.Value(nameof(x.History), x?.History), json.Scalar(nameof(x.Age), x?.Age, json.OmitsZeros ? 0 : null))
        {
            SpareOrderTime = json.ScalarOrNull(nameof(x.SpareOrderTime), x?.SpareOrderTime),
            SpareHasArrived = json.Scalar(nameof(x.SpareHasArrived), x?.SpareHasArrived, false),
            Model = json.ValueOrNull(nameof(x.Model), x?.Model),
            UseRate = json.Scalar(nameof(x.UseRate), x?.UseRate, 1, sparse: true),
        };

        // Format 2 wrote a memory of 0 for every unit that had none set.
        int memory = json.Scalar(nameof(x.RuleMemory), x?.RuleMemory, 0);
        return json.Scalar<bool>("RuleMemoryIsZero", x?.GivenMemory == 0, false, sparse: true) || memory != 0
            ? unit with
            {
                RuleMemory = memory,
            }
            : unit;
    }
}

/// <summary>The JSON of a forecast's figure: each value that its futures took, with how many did.</summary>
internal sealed class ForecastFigureForm : JsonForm<ForecastFigure>
{
    protected override ForecastFigure Map(JsonMap json, ForecastFigure? x)
    {
        KeyValuePair<double, int>[]? own = x?.Futures.CountBy(value => value).ToArray();
        (double mean, double error) = (json.Scalar(nameof(x.Mean), x?.Mean, 0), json.Scalar(nameof(x.Error), x?.Error, 0));
        IReadOnlyList<double> values = json.Scalars("Values", own?.Select(each => each.Key).ToArray()) ?? [];
        IReadOnlyList<int> counts = json.Scalars("Counts", own?.Select(each => each.Value).ToArray()) ?? [];
        Guard.Count(counts.Count, values.Count, values.Count, "Counts.Count");
        Guard.Between(counts.Sum(count => (double)Guard.Count(count, name: "Counts")), 0, FleetForecaster.MostFuturePeriods, "Counts.Sum");
        return x ?? new(mean, Guard.NonNegative(error), [.. values.Zip(counts, Enumerable.Repeat).SelectMany(alike => alike)]);
    }
}

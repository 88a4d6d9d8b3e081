using DelayTimeMaintenance.Json;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The JSON of a search.</summary>
internal sealed class SearchForm : JsonForm<PolicySearch>
{
    protected override PolicySearch Map(JsonMap json, PolicySearch? x) =>
        new()
        {
            InspectionInterval = json.ValueOrNull(nameof(x.InspectionInterval), x?.InspectionInterval),
            SevereDefectLimit = json.ValueOrNull(nameof(x.SevereDefectLimit), x?.SevereDefectLimit),
            AgeLimitIntervals = json.ValueOrNull(nameof(x.AgeLimitIntervals), x?.AgeLimitIntervals),
            ShorteningDivisor = json.ValueOrNull(nameof(x.ShorteningDivisor), x?.ShorteningDivisor),
            MaximumFailureRate = json.ScalarOrNull(nameof(x.MaximumFailureRate), x?.MaximumFailureRate),
            MaximumWaitShare = json.ScalarOrNull(nameof(x.MaximumWaitShare), x?.MaximumWaitShare),
            MinimumAvailability = json.ScalarOrNull(nameof(x.MinimumAvailability), x?.MinimumAvailability),
            MaximumHiddenFailureShare = json.ScalarOrNull(nameof(x.MaximumHiddenFailureShare), x?.MaximumHiddenFailureShare, sparse: true),
            Effort = json.Scalar(nameof(x.Effort), x?.Effort, 1, sparse: true),
            MaxDegreeOfParallelism = json.ScalarOrNull(nameof(x.MaxDegreeOfParallelism), x?.MaxDegreeOfParallelism),
            Rules = json.Values(nameof(x.Rules), x?.Rules) ?? [MaintenanceRule.Paper],
        };
}

/// <summary>The JSON of a range of intervals.</summary>
internal sealed class IntervalRangeForm : JsonForm<IntervalRange>
{
    protected override IntervalRange Map(JsonMap json, IntervalRange? x)
    {
        (double minimum, double maximum) = (json.Scalar(nameof(x.Minimum), x?.Minimum), json.Scalar(nameof(x.Maximum), x?.Maximum));
        return json.ScalarOrNull(nameof(x.Step), x?.Step) is { } step
            ? IntervalRange.Grid(minimum, maximum, step)
            : IntervalRange.Continuous(minimum, maximum);
    }
}

/// <summary>The JSON of a range of counts. "No limit" alone has no numbers.</summary>
internal sealed class CountRangeForm : JsonForm<CountRange>
{
    protected override CountRange Map(JsonMap json, CountRange? x)
    {
        bool allowsNoLimit = json.Scalar(nameof(x.AllowsNoLimit), x?.AllowsNoLimit, false);
        if (allowsNoLimit && !(x?.HasNumbers ?? (json.Has(nameof(x.Minimum)) || json.Has(nameof(x.Maximum)))))
        {
            return CountRange.NoLimit;
        }

        CountRange numbers = CountRange.Between(json.Scalar(nameof(x.Minimum), x?.Minimum), json.Scalar(nameof(x.Maximum), x?.Maximum));
        return allowsNoLimit ? numbers.OrNoLimit() : numbers;
    }
}

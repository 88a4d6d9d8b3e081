using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Why a search stopped looking for a better policy.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SearchStop>))]
public enum SearchStop
{
    /// <summary>Nothing was left: at each interval scanned, every pair of limits was priced or is ruled out by a proved bound, as are all shorter intervals.</summary>
    Bound,

    /// <summary>
    /// The scan was complete: at the last intervals and limits priced, no cost was falling fast enough to reach the best. No bound rules
    /// out the policies beyond them, so the search went on among those until its budget for that was spent.
    /// </summary>
    BudgetAfterScan,

    /// <summary>The budget of work ran out before the scan was complete. A cheaper policy may well exist, with a shorter interval or higher limits.</summary>
    BudgetDuringScan,

    /// <summary>The scan was complete, but the budget ran out while small gains were followed or its dips were refined. A nearby interval or a higher limit may be a little cheaper.</summary>
    BudgetDuringRefinement,

    /// <summary>
    /// The scan was complete up to the greatest age at which repaired failures are followed, but a later age limit may be cheaper: the best
    /// lies at that age, or failures come much less often at some later one. More effort does not move it; a longer range for T does.
    /// </summary>
    GreatestAge,
}

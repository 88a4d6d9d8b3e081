using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The rough prices under one rule and k, on the rungs of the ladder. Each sweep down the ladder adds what its agenda wants by then.</summary>
internal sealed class Scan(SearchContext context, MaintenancePolicy template)
{
    private readonly List<PricedRung> rungs = [];

    public MaintenancePolicy Template => template;

    public Agenda Agenda => field ??= new(context, this);

    /// <summary>The best figures here, running to failure included.</summary>
    public Incumbent Least { get; } = context.NewRoughIncumbent();

    /// <summary>The best figures on any rung so far.</summary>
    public Merit? Leader { get; private set; }

    /// <summary>Whether having no limit on repairs has been tried in place of the higher values of M, and cannot stand for them.</summary>
    public bool DoesRepairLimitPay { get; private set; }

    /// <summary>The priced rungs, ascending in T.</summary>
    public List<LimitSurface> Surfaces =>
        [.. rungs.Select(rung => rung.Surface).OfType<LimitSurface>().Where(surface => surface.Merits.Length > 0).Reverse()];

    /// <summary>What a rung has so far; the default if it has nothing, or there is no such rung.</summary>
    public PricedRung this[int rung] => rungs.ElementAtOrDefault(rung);

    /// <summary>Whether the budget left out something that was wanted at some depth, or a lesser one.</summary>
    public bool IsCutShort(ScanDepth depth) => rungs.Exists(rung => rung.CutAt <= depth);

    /// <returns>
    /// Whether more repairs have lowered the best cost by much. Longer intervals may then want those repairs too. They are less work, and
    /// may show that the shorter ones are not needed.
    /// </returns>
    public bool Price(int rung, Reach reach, ScanDepth depth, TableSource? shared, Job job)
    {
        (double interval, bool isCorner) = context.Ladder.Rungs[rung];
        MaintenancePolicy policy = template with { InspectionInterval = interval };
        LimitSurface surface = Price(policy, reach, shared, job);
        (Reach had, LimitSurface? old, ScanDepth? cutAt) = this[rung];
        bool isTrial = reach.SkipsRepairLimits && !had.SkipsRepairLimits && surface is { IsCutShort: false, Merits.Length: > 0 };

        // A pass that was thinned or cut short may lack prices that the one before it had. A sweep of less depth may still want some of it.
        bool isMarked = surface.IsCutShort && depth != ScanDepth.Everything;
        LimitSurface kept =
            reach.SkipsAgeLimits && !surface.IsCutShort ? surface.With(old ?? Price(policy, Reach.Lowest, shared, job))
            : old is null ? surface
            : !surface.IsCutShort ? (reach.SkipsRepairLimits ? surface.With(old) : surface)
            : had == Reach.Lowest && surface.Merits.Length > 0 && isMarked ? surface.With(old)
            : old.With(surface);
        DoesRepairLimitPay |= isTrial && !StandsForHigherRepairLimits(kept);
        cutAt = isMarked && !(cutAt < depth) ? depth : cutAt;
        rungs.AddRange(new PricedRung[Math.Max(0, rung + 1 - rungs.Count)]);
        rungs[rung] = new(surface.IsCutShort && depth != ScanDepth.ClearGains ? had : reach, kept, cutAt);
        (kept.IsCorner, kept.IsCutShort) = (isCorner, cutAt is not null);
        double before = Least.CostRate;
        Least.Add(kept);
        Leader = kept.Best?.Merit is { } merit && !(Leader?.Rank.CompareTo(merit.Rank) <= 0) ? merit : Leader;
        return had.Repairs > 1 && (reach.Repairs > had.Repairs || isTrial) && Least.CostRate < (1 - Trend.Near) * before;
    }

    /// <summary>A short range that the user gave is priced whole.</summary>
    private static CountRange Within(CountRange range, double count) =>
        range.Count <= SurfacePricer.ListedWhole + 1 || count >= range.Count ? range : range.Lowest((int)Math.Max(1, count));

    private LimitSurface Price(MaintenancePolicy policy, Reach reach, TableSource? shared, Job job)
    {
        CountRange ages =
            reach == Reach.Lowest ? context.Ages.Lowest(1)
            : reach.SkipsAgeLimits ? CountRange.NoLimit
            : Within(context.Ages, Math.Ceiling(reach.Age / policy.InspectionInterval));
        bool neverRepairs =
            reach == Reach.Lowest
            || (ages.Largest == 1 && template.Rule.AsStandard() is not null && context.Search.SevereDefectLimit is null);
        CountRange repairs =
            neverRepairs ? context.Repairs.Lowest(1)
            : reach.SkipsRepairLimits ? Within(context.Repairs, reach.Repairs).OrNoLimit()
            : Within(context.Repairs, reach.Repairs);
        LimitSurface surface = context.Rough.Price(policy, repairs, ages, job, shared);
        return
            (repairs.Count > 1 || (reach != Reach.Lowest && context.Search.InspectionInterval is not null))
            && surface is { IsCutShort: false, Merits.Length: > 0 }
            ? context.Rough.WithUnlimited(surface, job, shared)
            : surface;
    }

    /// <summary>After many repairs, a limit on them ends a cycle at much the same age every time. It then gains little but its cheaper replacement.</summary>
    private bool StandsForHigherRepairLimits(LimitSurface surface) =>
        Trend.NeedsNoRepairLimit(surface)
        && surface.Best!.Value.Merit is var best
        && context.Model.Costs.AgeReplacement - context.Model.Costs.InspectionReplacement < Trend.Near * best.CostRate * best.Annuity;
}

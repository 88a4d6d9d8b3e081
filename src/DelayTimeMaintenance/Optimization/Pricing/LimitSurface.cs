using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The cost surface over (M, N) at one rule, k and T: all priced from one pass.</summary>
/// <param name="policy">The rule, k and T.</param>
/// <param name="repairLimits">The values of M: consecutive numbers, then perhaps null.</param>
/// <param name="ageLimits">The values of N, likewise.</param>
/// <param name="merits">Each pair's figures, with N varying fastest; then perhaps those of no limit at all.</param>
internal sealed class LimitSurface(MaintenancePolicy policy, int?[] repairLimits, int?[] ageLimits, Merit[] merits)
{
    private readonly int best = IndexOfBest(merits);

    public MaintenancePolicy Policy => policy;

    public double Interval => policy.InspectionInterval;

    public double LogInterval { get; } = Math.Log(policy.InspectionInterval);

    public int?[] RepairLimits => repairLimits;

    public int?[] AgeLimits => ageLimits;

    public Merit[] Merits => merits;

    /// <summary>Whether the last M, and the last N, are so high that any higher costs the same.</summary>
    public (bool Repairs, bool Age) StandsForHigher { get; init; }

    /// <summary>Whether the limit on work left out pairs that were wanted.</summary>
    public bool IsCutShort { get; set; }

    /// <summary>Whether the cost still fell at the oldest age, or the most repairs, that cycles were followed to.</summary>
    public bool IsStillFalling { get; set; }

    public bool Converged { get; init; } = true;

    /// <summary>The level of a refining engine that it came from, if that was checked against the one before.</summary>
    public int? Level { get; init; }

    /// <summary>Whether cost curves may bend or jump at this T.</summary>
    public bool IsCorner { get; set; }

    public IEnumerable<Candidate> Candidates => merits.Select((merit, index) => new Candidate(this, LimitsAt(index), merit));

    /// <summary>The best pair; of equals, the first.</summary>
    public Candidate? Best => merits.Length == 0 ? null : new(this, LimitsAt(best), merits[best]);

    private int PairCount => repairLimits.Length * ageLimits.Length;

    public Limits LimitsAt(int index) =>
        index == PairCount ? default : new(repairLimits[index / ageLimits.Length], ageLimits[index % ageLimits.Length]);

    public Merit? MeritOf(Limits limits) =>
        limits == default && merits.Length > PairCount ? merits[^1]
        : (IndexOf(repairLimits, limits.Repairs, StandsForHigher.Repairs), IndexOf(ageLimits, limits.Age, StandsForHigher.Age))
            is ( >= 0 and int row, >= 0 and int column)
            ? merits[(row * ageLimits.Length) + column]
        : null;

    /// <summary>The same with one more policy, that with no limit at all.</summary>
    public LimitSurface With(LimitSurface unlimited) =>
        new(policy, repairLimits, ageLimits, [.. merits, .. unlimited.Merits])
        {
            StandsForHigher = StandsForHigher,
            IsCutShort = IsCutShort,
            Converged = Converged && unlimited.Converged,
        };

    /// <summary>The same with one more N, no limit, for each M that both have.</summary>
    public LimitSurface WithAgesOf(LimitSurface unlimited)
    {
        int?[] both = [.. repairLimits.Where(limit => unlimited.MeritOf(new(limit, null)) is not null)];
        Merit[] rows =
        [
            .. both.SelectMany(limit =>
                ageLimits.Select(age => MeritOf(new(limit, age))!.Value).Append(unlimited.MeritOf(new(limit, null))!.Value)
            ),
        ];
        return new(policy, both, [.. ageLimits, null], rows) { Converged = Converged && unlimited.Converged };
    }

    /// <summary>The position of the best of some policies; of equals, the first.</summary>
    [MethodImpl(Hot.Path)]
    public static int IndexOfBest(ReadOnlySpan<Merit> merits)
    {
        (int best, double ratio, double rate) = (0, double.PositiveInfinity, double.PositiveInfinity);
        for (int i = 0; i < merits.Length; i++)
        {
            double own = merits[i].ConstraintRatio > 1 ? merits[i].ConstraintRatio : 1;
            (best, ratio, rate) =
                own < ratio || (own == ratio && merits[i].CostRate < rate) ? (i, own, merits[i].CostRate) : (best, ratio, rate);
        }

        return best;
    }

    private static int IndexOf(int?[] values, int? limit, bool lastStandsForHigher)
    {
        int last = values.Length - 1;
        if (last < 0 || limit is not { } number || values[0] is not { } lowest)
        {
            return last >= 0 && values[last] is null && limit is null ? last : -1;
        }

        return number - lowest < (values[last] is null ? last : last + 1) ? Math.Max(number - lowest, -1)
            : lastStandsForHigher ? last
            : -1;
    }
}

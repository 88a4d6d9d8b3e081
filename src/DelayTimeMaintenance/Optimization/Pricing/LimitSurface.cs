using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Optimization;

/// <summary>The cost surface over (M, N) at one rule, k and T: all priced from one pass.</summary>
/// <param name="policy">The rule, k and T.</param>
/// <param name="repairLimits">The values of M: consecutive numbers, then perhaps null.</param>
/// <param name="ageLimits">The values of N, likewise.</param>
/// <param name="merits">Each pair's figures, with N varying fastest.</param>
internal sealed class LimitSurface(MaintenancePolicy policy, int?[] repairLimits, int?[] ageLimits, Merit[] merits)
{
    private readonly int best = IndexOfBest(merits);
    private readonly int?[] bestInRow = new int?[repairLimits.Length];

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

    /// <summary>More pairs at the same T, from another pass.</summary>
    public LimitSurface? Further { get; private init; }

    public bool Converged { get; init; } = true;

    /// <summary>The level of a refining engine that it came from, if that was checked against the one before.</summary>
    public int? Level { get; init; }

    /// <summary>Whether cost curves may bend or jump at this T.</summary>
    public bool IsCorner { get; set; }

    public IEnumerable<Limits> Curves => Enumerable.Range(0, merits.Length).Select(LimitsAt).Concat(Further?.Curves ?? []);

    public IEnumerable<Candidate> Candidates =>
        merits.Select((merit, index) => new Candidate(this, LimitsAt(index), merit)).Concat(Further?.Candidates.Select(Own) ?? []);

    /// <summary>The best pair; of equals, the first.</summary>
    public Candidate? Best =>
        Further?.Best is { } other && (merits.Length == 0 || other.Merit.Rank.CompareTo(merits[best].Rank) < 0) ? Own(other)
        : merits.Length == 0 ? null
        : new(this, LimitsAt(best), merits[best]);

    public ref readonly Merit At(int row, int column) => ref merits[(row * ageLimits.Length) + column];

    /// <summary>The figures with the highest N, for the M in some position.</summary>
    public ref readonly Merit Oldest(int row) => ref At(row, ageLimits.Length - 1);

    /// <summary>The best pair for the M in some position.</summary>
    public Candidate BestIn(int row)
    {
        int index = (row * ageLimits.Length) + (bestInRow[row] ??= IndexOfBest(merits.AsSpan(row * ageLimits.Length, ageLimits.Length)));
        return new(this, LimitsAt(index), merits[index]);
    }

    /// <summary>Whether a pair is among <see cref="Curves"/>, and does not merely cost the same as one.</summary>
    public bool Lists(Limits limits) =>
        (IndexOf(repairLimits, limits.Repairs, false) >= 0 && IndexOf(ageLimits, limits.Age, false) >= 0) || Further?.Lists(limits) == true;

    public Merit? MeritOf(Limits limits) =>
        (IndexOf(repairLimits, limits.Repairs, StandsForHigher.Repairs), IndexOf(ageLimits, limits.Age, StandsForHigher.Age))
            is ( >= 0 and int row, >= 0 and int column)
            ? At(row, column)
            : Further?.MeritOf(limits);

    /// <summary>The same with the pairs of another pass at this T.</summary>
    public LimitSurface With(LimitSurface more) =>
        new(policy, repairLimits, ageLimits, merits)
        {
            StandsForHigher = StandsForHigher,
            IsCutShort = IsCutShort || more.IsCutShort,
            IsCorner = IsCorner,
            Converged = Converged && more.Converged,
            Further = Further?.With(more) ?? more,
        };

    /// <summary>The same with one more N, no limit, for each M that both have.</summary>
    public LimitSurface WithAgesOf(LimitSurface unlimited)
    {
        int?[] both = [.. unlimited.RepairLimits.Where(limit => MeritOf(new(limit, ageLimits[0])) is not null)];
        Merit[] rows =
        [
            .. both.SelectMany(limit =>
                ageLimits.Select(age => MeritOf(new(limit, age))!.Value).Append(unlimited.MeritOf(new(limit, null))!.Value)
            ),
        ];
        return new(policy, both, [.. ageLimits, null], rows)
        {
            StandsForHigher = (unlimited.StandsForHigher.Repairs, false),
            Converged = Converged && unlimited.Converged,
        };
    }

    /// <summary>The position of the best of some policies; of equals, the first.</summary>
    [MethodImpl(Hot.Path)]
    private static int IndexOfBest(ReadOnlySpan<Merit> merits)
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

    private Limits LimitsAt(int index) => new(repairLimits[index / ageLimits.Length], ageLimits[index % ageLimits.Length]);

    private Candidate Own(Candidate other) => other with { Surface = this };
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>One run as backward induction needs it: for each tick, the flow of normal units and the fate of the defects that begin then.</summary>
/// <remarks>Fates change slowly with their tick, so only some are followed. Those between are blends of their two neighbours.</remarks>
internal sealed class RunFates
{
    /// <summary>Each stage is followed until all but e to minus this power have left it.</summary>
    public const double Depth = 12;

    /// <summary>An onset less likely than this is never followed itself, lest rounding be taken for its fate.</summary>
    private const double LeastOnset = 1e-10;

    /// <summary>The usual steps of work for one flow, with its share of the tables.</summary>
    private const double StepsPerFlow = 150;

    private static readonly QuadratureEngine Engine = new(tolerance: 1e-6);

    /// <param name="stages">The run's stages.</param>
    /// <param name="grid">The ticks.</param>
    /// <param name="widestGap">The most ticks from a fate that is followed, on a tick, to the next.</param>
    /// <param name="blendError">The error in the mean time of an onset, in ticks, that one blend may have.</param>
    /// <param name="longest">The most ticks for which a stage is followed.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public RunFates(
        RunStages stages,
        TickGrid grid,
        Func<int, double> widestGap,
        double blendError,
        double longest,
        CancellationToken cancellationToken
    )
    {
        (double normal, double minor, double severe) = TicksOf(stages, grid.Tick, grid.ShockRate, longest);
        int horizon = (int)(normal + minor + severe);
        using Workspace workspace = new(cancellationToken);
        RunProfile profile = new(stages, grid.Tick, horizon * grid.Tick);
        RunExtent extent = new(horizon, 0, (int)normal, 0, (int)minor, horizon);
        GaussTables tables = new(
            new(profile, grid, extent, NodeCounts.For(profile, grid.Tick, 0, Engine, level: 1), workspace),
            keepsCells: false
        );
        (Normal, Onsets, double[] means) = (new TickFlow[extent.EndOnset], new double[extent.EndOnset], new double[extent.EndOnset]);
        for (int tick = 0; tick < Normal.Length; tick++)
        {
            // The fates count a defect's whole first tick as minor, so the time before its onset is taken off here.
            (double lasting, double weight) = (tables.Normal(tick), Math.Exp(-grid.Money.Decay * tick * grid.Tick));
            double before = tables.NormalAnnuity(tick) - (lasting * grid.Money.TickAnnuity);
            double chance = (tick == 0 ? 1 : tables.Normal(tick - 1)) - lasting;
            Normal[tick] = TickFlow.Of(grid, lasting, default) with { MinorTime = tables.Stages.Minor.IsInstant ? 0 : -before } * weight;
            (Onsets[tick], means[tick]) = (chance * weight, chance > LeastOnset ? before / chance / grid.Tick : double.NaN);
        }

        // Each onset is weighted by its share of all those up to its tick, since a rule that acts early meets only the early ones, however rare.
        double soFar = 0;
        double[] shares = Array.ConvertAll(Onsets, onset => onset > 0 ? onset / (soFar += onset) : 0);

        // A blend can have the right mean and still mix onsets that lie very differently within their ticks, which the product counts.
        double Misfit(int tick, int from, int to) =>
            Math.Abs(means[tick] - double.Lerp(means[from], means[to], (tick - from) / (double)(to - from)))
            + Math.Abs((means[tick] - means[from]) * (means[to] - means[tick]));
        int[] likely = [.. Enumerable.Range(0, means.Length).Where(tick => !double.IsNaN(means[tick])).DefaultIfEmpty()];
        IEnumerable<int> Between(int first, int last) =>
            last - first > 1
            && (
                likely[last] - likely[first] > widestGap(likely[first])
                || likely[first..last].Sum(tick => shares[tick] * Misfit(tick, likely[first], likely[last])) > blendError
            )
                ? [.. Between(first, (first + last) / 2), .. Between((first + last) / 2, last)]
                : [likely[first]];
        Fates = OnsetFate.Follow(tables, [.. Between(0, likely.Length - 1).Append(likely[^1]).Distinct()], (int)minor, (int)severe);
        Steps = Math.Max(workspace.Steps, StepsPerFlow * (Normal.Length + Fates.Sum(fate => fate.Severe.Sum(flows => (double)flows.Length))));
    }

    /// <summary>The work that it took: that of its flows, or that of its tables where slow densities make it more.</summary>
    public double Steps { get; }

    /// <summary>For each tick, the flow of the units that are still normal at its end, as of the run's start.</summary>
    public TickFlow[] Normal { get; }

    /// <summary>For each tick, the chance that the defect begins in it, with that tick's weight.</summary>
    public double[] Onsets { get; }

    /// <summary>Ascending by tick.</summary>
    public OnsetFate[] Fates { get; }

    /// <summary>The ticks for which each stage is followed.</summary>
    public static (double Normal, double Minor, double Severe) TicksOf(
        RunStages stages,
        double tick,
        double shockRate,
        double longest = double.PositiveInfinity
    )
    {
        double Ticks(AgedStage stage, int more) =>
            Math.Floor(Math.Min(Math.Min(stage.DurationAt(Depth), Depth / shockRate) / tick, longest)) + more;
        return (Ticks(stages.Normal, 1), Ticks(stages.Minor, 2), Ticks(stages.Severe, 2));
    }
}

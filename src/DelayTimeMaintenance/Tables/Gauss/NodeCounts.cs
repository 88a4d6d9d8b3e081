using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The nodes on a smooth panel, for one run at one level.</summary>
/// <param name="Onsets">For integrals over the first two stages alone.</param>
/// <param name="Severe">For those that involve the third stage or the lead time too; no fewer.</param>
/// <param name="Distant">For those over the second stage alone, far from where it is rough.</param>
/// <param name="AreEnough">Whether the run is so gentle that the engine's usual order should meet the tolerance even at the coarsest level.</param>
internal readonly record struct NodeCounts(int Onsets, int Severe, int Distant, bool AreEnough)
{
    /// <summary>How far that is.</summary>
    public const int DistantTicks = 12;

    public const int Fewest = 2;

    /// <summary>The errors of many runs add up.</summary>
    private const double SpareDigits = 1.1;

    /// <summary>
    /// Spares nodes on a run that is unlikely, or smooth across a tick, and spends more on one that is steep.
    /// </summary>
    public static NodeCounts For(RunProfile run, double tick, double logReach, QuadratureEngine engine, int level)
    {
        double digits = logReach - Math.Log10(engine.Tolerance) + SpareDigits;
        int usual = engine.OrderAt(0);

        // A smooth run's second level is not checked against its first, so it need not have more nodes than its digits call for.
        bool isTrusted = level == 1 && run.IsSmoothOver(tick);

        int Order(double digitsPerNode)
        {
            int coarsest = (int)Math.Clamp(Math.Ceiling(digits / digitsPerNode), Fewest, usual + (usual / 2));
            int order = ((2 * engine.OrderAt(level) * coarsest) + usual) / (2 * usual);
            order = isTrusted && digits * engine.OrderAt(level) <= Fewest * digitsPerNode * usual ? Fewest : order;

            // The next rule after the last of every order has half as many nodes again, and no weights can be moved onto it.
            return order is > GaussNodes.MostExactOrder and <= GaussNodes.MostExactOrder + 4 ? GaussNodes.MostExactOrder : order;
        }

        double onsets = Math.Min(run.Normal.DigitsPerNode(tick), run.Minor.DigitsPerNode(tick));
        double all = Math.Min(onsets, run.Severe.DigitsPerNode(tick));
        return new(Order(onsets), Order(all), Order(run.Minor.DigitsPerNode(tick, beyond: DistantTicks - 1)), digits / all <= usual);
    }
}

using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The nodes on a smooth panel, for one run at one level.</summary>
/// <param name="Onsets">For integrals over the first two stages alone.</param>
/// <param name="Severe">For those that involve the third stage or the lead time too; no fewer.</param>
/// <param name="Distant">For those over the second stage alone, far from where it is rough.</param>
internal readonly record struct NodeCounts(int Onsets, int Severe, int Distant)
{
    /// <summary>How far that is.</summary>
    public const int DistantTicks = 12;

    /// <summary>The errors of many runs add up.</summary>
    private const double SpareDigits = 1.1;

    /// <summary>
    /// Spares nodes on a run that is unlikely, or smooth across a tick, and spends more on one that is steep. A wrong guess
    /// only costs time, since the levels still check each other.
    /// </summary>
    public static NodeCounts For(RunProfile run, double tick, double logReach, QuadratureEngine engine, int level)
    {
        double digits = logReach - Math.Log10(engine.Tolerance) + SpareDigits;
        int usual = engine.OrderAt(0);

        int Order(double digitsPerNode)
        {
            int coarsest = (int)Math.Clamp(Math.Ceiling(digits / digitsPerNode), 2, usual + (usual / 2));
            int order = ((2 * engine.OrderAt(level) * coarsest) + usual) / (2 * usual);

            // The next rule after the last of every order has half as many nodes again, and no weights can be moved onto it.
            return order is > GaussNodes.MostExactOrder and <= GaussNodes.MostExactOrder + 4 ? GaussNodes.MostExactOrder : order;
        }

        double onsets = Math.Min(run.Normal.DigitsPerNode(tick), run.Minor.DigitsPerNode(tick));
        return new(
            Order(onsets),
            Order(Math.Min(onsets, run.Severe.DigitsPerNode(tick))),
            Order(run.Minor.DigitsPerNode(tick, beyond: DistantTicks - 1))
        );
    }
}

using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The nodes on a smooth panel, for one run at one level.</summary>
/// <param name="Onsets">For integrals over the first two stages alone.</param>
/// <param name="Severe">For those that involve the third stage or the lead time too; no fewer.</param>
/// <param name="Distant">For those over the second stage alone, far from where it is rough.</param>
/// <param name="AreEnough">Whether the run is so gentle that the engine's usual order should meet the tolerance even at the coarsest level.</param>
/// <param name="Coarsest">What <paramref name="Severe"/> is at level 0.</param>
/// <param name="Level">The level.</param>
internal readonly record struct NodeCounts(int Onsets, int Severe, int Distant, bool AreEnough, int Coarsest, int Level)
{
    /// <summary>How far that is.</summary>
    public const int DistantTicks = 12;

    public const int Fewest = 2;

    /// <summary>The errors of many runs add up.</summary>
    private const double SpareDigits = 1.1;

    /// <summary>A cell that is owed less than this share of the digits is too unlikely for its error to need a check.</summary>
    private const double Unchecked = 1.0 / 3;

    /// <summary>
    /// Spares nodes on a run that is unlikely, or smooth across a tick, and spends more on one that is steep.
    /// </summary>
    public static NodeCounts For(RunProfile run, double tick, double logReach, QuadratureEngine engine, int level)
    {
        double digits = logReach - Math.Log10(engine.Tolerance) + SpareDigits;
        int usual = engine.OrderAt(0);

        // A smooth run's second level is not checked against its first, so it need not have more nodes than its digits call for.
        bool isTrusted = level == 1 && run.IsSmoothOver(tick);

        int Coarsest(double digitsPerNode) => (int)Math.Clamp(Math.Ceiling(digits / digitsPerNode), Fewest, usual + (usual / 2));
        int Order(double digitsPerNode)
        {
            int order = ((2 * engine.OrderAt(level) * Coarsest(digitsPerNode)) + usual) / (2 * usual);
            order = isTrusted && digits * engine.OrderAt(level) <= Fewest * digitsPerNode * usual ? Fewest : order;

            // The next rule after the last of every order has half as many nodes again, and no weights can be moved onto it.
            return order is > GaussNodes.MostExactOrder and <= GaussNodes.MostExactOrder + 4 ? GaussNodes.MostExactOrder : order;
        }

        double onsets = Math.Min(run.Normal.DigitsPerNode(tick), run.Minor.DigitsPerNode(tick));
        double all = Math.Min(onsets, run.Severe.DigitsPerNode(tick));
        int distant = Order(run.Minor.DigitsPerNode(tick, beyond: DistantTicks - 1));
        return new(Order(onsets), Order(all), distant, digits / all <= usual, Coarsest(all), level);
    }

    /// <summary>The nodes on a panel for a user's function, and the fractions at which each panel is first cut.</summary>
    /// <remarks>
    /// The function may jump, however gentle the run is. That shows only if no two levels share a rule, so each has at least one more node.
    /// High orders are rounded to the same few rules, so their panels are cut at a point that moves with the order. In one variable a jump
    /// may hide between a panel's end and its first node at both levels, so there the cuts are many and crowd towards the ends.
    /// </remarks>
    /// <param name="fineness">The share of the digits that the cell is owed.</param>
    /// <param name="variables">The dimensions of its integral.</param>
    public (int Order, double[] Cuts) ForFunction(double fineness, int variables)
    {
        int Share(int nodes) => Math.Max(Fewest, (int)Math.Ceiling(fineness * nodes));
        static double Crowded(double fraction) => (1 - double.CosPi(fraction)) / 2;
        int order = Math.Max(Share(Severe), Share(Coarsest) + Level);
        return fineness < Unchecked ? (Share(Severe), [])
            : variables == 1 ? (order, [.. Enumerable.Range(1, order + 1).Select(cut => Crowded(Crowded(cut / (order + 2.0))))])
            : 2 * order > GaussNodes.MostExactOrder ? (order - (order / 4), [0.5 + (2.0 / order)])
            : (order, []);
    }
}

using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables.Gauss;

/// <summary>Moves quadrature weights from many nodes onto a few, for integrating a function that is smooth across all of them.</summary>
/// <remarks>
/// A short third stage or a kinked lead time needs many nodes in a tick, while the severe onset's density there may be
/// close to one polynomial. That density is the costly part, so it is tabulated at the few nodes only.
/// </remarks>
internal sealed class NodeTransfer
{
    private readonly ArraySegment<double> basis;
    private readonly int count;

    public NodeTransfer(PanelRule many, PanelRule few, double length, Workspace workspace)
    {
        (count, Width) = (many.Count, RowMath.PaddedWidth(few.Count));
        Span<double> places = workspace.Take(few.Count);
        Span<double> weights = workspace.Take(few.Count);
        few.DistancesFrom(0, places);
        for (int node = 0; node < few.Count; node++)
        {
            // The barycentric weights of Gauss–Legendre nodes, up to a common factor.
            double share = places[node] / length;
            weights[node] = (node % 2 == 0 ? 1 : -1) * Math.Sqrt(share * (1 - share) * few.Weights[node] / length);
        }

        basis = workspace.Take(count * Width);
        for (int node = 0; node < count; node++)
        {
            WriteLagrangeBasis(many.DistanceFrom(0, node), places, weights, length, basis.AsSpan(node * Width, Width));
        }
    }

    /// <summary>The length of a padded row over the few nodes.</summary>
    public int Width { get; }

    public void MoveWeights(ReadOnlySpan<double> atMany, Span<double> atFew)
    {
        atFew.Clear();
        RowMath.AddCombination(atMany[..count], basis, atFew);
    }

    private static void WriteLagrangeBasis(
        double x,
        ReadOnlySpan<double> places,
        ReadOnlySpan<double> weights,
        double length,
        Span<double> row
    )
    {
        row.Clear();
        double sum = 0;
        for (int node = 0; node < places.Length; node++)
        {
            // On a node itself, its term swamps the rest.
            sum += row[node] = weights[node] * (x == places[node] ? 1e100 : length / (x - places[node]));
        }

        double scale = 1 / sum;
        foreach (ref double value in row)
        {
            value *= scale;
        }
    }
}

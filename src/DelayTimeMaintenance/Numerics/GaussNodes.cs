using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A Gauss–Legendre rule on (0, 1), with its nodes ascending.</summary>
internal sealed class GaussNodes
{
    /// <summary>Up to here there is a rule of every order.</summary>
    public const int MostExactOrder = 20;

    /// <summary>MathNet's rules are exact only at the orders that it tabulates, and it copies their arrays on each read.</summary>
    private static readonly GaussNodes[] Tabulated =
    [
        .. Enumerable.Range(2, 19).Concat([32, 64, 96, 128]).Select(order => new GaussNodes(order)),
    ];

    private readonly double[] nodes;
    private readonly double[] weights;

    private GaussNodes(int order)
    {
        GaussLegendreRule rule = new(0, 1, order);
        nodes = rule.Abscissas;
        weights = rule.Weights;
        Array.Sort(nodes, weights);
    }

    public ReadOnlySpan<double> Nodes => nodes;

    public ReadOnlySpan<double> Weights => weights;

    /// <summary>The smallest rule with at least <paramref name="order"/> nodes, or else the largest.</summary>
    public static GaussNodes OfOrder(int order) =>
        order switch
        {
            <= MostExactOrder => Tabulated[Math.Max(order, 2) - 2],
            _ => Tabulated[Math.Min(18 + ((order + 31) / 32), Tabulated.Length - 1)],
        };

    /// <summary>The Lagrange polynomial of each node, at a point.</summary>
    [MethodImpl(Hot.Path)]
    public double[] BasisAt(double x)
    {
        double[] basis = new double[nodes.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            (double above, double below) = (1, 1);
            for (int other = 0; other < nodes.Length; other++)
            {
                (above, below) = other == node ? (above, below) : (above * (x - nodes[other]), below * (nodes[node] - nodes[other]));
            }

            basis[node] = above / below;
        }

        return basis;
    }

    public double Integrate(Func<double, double> function, double lower, double length)
    {
        double sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            sum += weights[i] * function(lower + (length * nodes[i]));
        }

        return sum * length;
    }
}

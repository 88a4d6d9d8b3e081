using MathNet.Numerics.Integration;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A Gauss–Legendre rule on (0, 1), with its nodes ascending.</summary>
internal sealed class GaussNodes
{
    /// <summary>Up to here there is a rule of every order.</summary>
    public const int MostExactOrder = 20;

    /// <summary>MathNet's rules are exact only at the orders that it tabulates, and it copies their arrays on each read.</summary>
    private static readonly GaussNodes[] Tabulated = Array.ConvertAll(
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 32, 64, 96, 128],
        order => new GaussNodes(order)
    );

    private readonly double[] nodes;
    private readonly double[] weights;

    private GaussNodes(int order)
    {
        GaussLegendreRule rule = new(0, 1, order);
        nodes = rule.Abscissas;
        weights = rule.Weights;
        Interpolator = new(nodes);
    }

    public ReadOnlySpan<double> Nodes => nodes;

    public ReadOnlySpan<double> Weights => weights;

    public Interpolator Interpolator { get; }

    /// <summary>The smallest rule with at least <paramref name="order"/> nodes, or else the largest.</summary>
    public static GaussNodes OfOrder(int order) =>
        order switch
        {
            <= MostExactOrder => Tabulated[Math.Max(order, 1) - 1],
            _ => Tabulated[Math.Min(19 + ((order + 31) / 32), Tabulated.Length - 1)],
        };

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

using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The few moments of a tick at which a run may start after a repaired failure. For one thread.</summary>
/// <remarks>
/// All that follows a repair is smooth in when it falls within its tick. So each failure is shared among Gauss points by their
/// Lagrange polynomials, which has the order of a Gauss rule. A moment is a share of the tick, from 0 to 1.
/// </remarks>
internal sealed class FailureMoments
{
    /// <summary>Enough for a polynomial of the highest degree times the decay over a tick, which is at most a few lives long.</summary>
    private const int ShockNodes = 32;

    private readonly double shocksPerTick;
    private readonly double[]?[] byOrder = new double[GaussNodes.MostExactOrder + 1][];

    public FailureMoments(TickGrid grid, int count)
    {
        (shocksPerTick, Points) = (grid.ShockRate * grid.Tick, GaussNodes.OfOrder(count).Interpolator);
        OfSurvivors = ShocksBy(1);
    }

    public Interpolator Points { get; }

    /// <summary>A padded row with each moment's share of the shocks to a unit that does not wear out in the tick.</summary>
    public double[] OfSurvivors { get; }

    /// <summary>The same for the shocks up to a moment.</summary>
    public double[] ShocksBy(double moment)
    {
        (double[] sums, double[] shares) = (new double[Points.Width], new double[Points.Count]);
        GaussNodes quadrature = GaussNodes.OfOrder(ShockNodes);
        for (int node = 0; node < ShockNodes && shocksPerTick * moment > 0; node++)
        {
            double place = moment * quadrature.Nodes[node];
            Points.SharesOf(place, shares);
            RowMath.AddMultiple(shares, moment * quadrature.Weights[node] * shocksPerTick * Math.Exp(-shocksPerTick * place), sums);
        }

        return sums;
    }

    /// <summary>A padded row for each node of a rule, with each moment's share of a unit that would wear out then, unless a shock comes first.</summary>
    public double[] OfWearingOut(GaussNodes times)
    {
        if (byOrder[times.Nodes.Length] is not { } rows)
        {
            rows = byOrder[times.Nodes.Length] = new double[times.Nodes.Length * Points.Width];
            for (int node = 0; node < times.Nodes.Length; node++)
            {
                Span<double> row = rows.AsSpan(node * Points.Width, Points.Width);
                Points.SharesOf(times.Nodes[node], row);
                RowMath.Blend(row, Math.Exp(-shocksPerTick * times.Nodes[node]), ShocksBy(times.Nodes[node]), 1, row);
            }
        }

        return rows;
    }
}

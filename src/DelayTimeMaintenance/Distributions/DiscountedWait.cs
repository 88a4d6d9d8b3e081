using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Distributions;

/// <summary>
/// The wait for the spare with each moment of it discounted at a rate r, from a time s after the order:
/// ∫ P(L &gt; y)·e^(−r(y − s)) dy from s on. At r = 0 it is the expected wait W(s), and otherwise W(s) − r·∫ W(y)·e^(−r(y − s)) dy.
/// </summary>
internal sealed class DiscountedWait
{
    private readonly LeadTime leadTime;
    private readonly double[] knots = [];

    /// <summary>The second of those integrals, from each knot on.</summary>
    private readonly double[] tails = [];
    private readonly PiecewiseChebyshev? table;

    public DiscountedWait(LeadTime leadTime, double rate)
    {
        (this.leadTime, Rate) = (leadTime, rate);
        if (rate == 0 || leadTime.Longest == 0)
        {
            return;
        }

        knots = [.. leadTime.Knots.Append(0).Where(knot => knot < leadTime.Longest).Append(leadTime.Longest).Distinct().Order()];
        tails = new double[knots.Length];
        for (int i = knots.Length - 2; i >= 0; i--)
        {
            tails[i] = TailFrom(knots[i], i + 1);
        }

        table = new PiecewiseChebyshev(Exact, knots, noise: 1e-13 * leadTime.Mean, probes: 1);
    }

    public double Rate { get; }

    public double At(double time) =>
        table is null ? leadTime.ExpectedWait(time)
        : time < knots[^1] ? Math.Max(0, table.At(time))
        : 0;

    /// <summary>Replaces each time since the order by the wait.</summary>
    public void ToWait(Span<double> times)
    {
        if (table is null)
        {
            leadTime.ToExpectedWait(times);
            return;
        }

        foreach (ref double time in times)
        {
            time = At(time);
        }
    }

    private double Exact(double time)
    {
        int found = Array.BinarySearch(knots, time);
        return leadTime.ExpectedWait(time) - (Rate * (found >= 0 ? tails[found] : TailFrom(time, ~found)));
    }

    private double TailFrom(double time, int nextKnot)
    {
        double length = knots[nextKnot] - time;
        double sum = Math.Exp(-Rate * length) * tails[nextKnot];
        for (double from = 0; from < Math.Min(length, 36 / Rate); from += 6 / Rate)
        {
            sum += GaussNodes
                .OfOrder(16)
                .Integrate(y => leadTime.ExpectedWait(time + y) * Math.Exp(-Rate * y), from, Math.Min(6 / Rate, length - from));
        }

        return sum;
    }
}

using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// How the moments within a tick are weighed. Counts and times are thinned by shocks alone; money is discounted as well.
/// Safe to share between threads.
/// </summary>
internal sealed class Measure
{
    /// <summary>The terms that follow a smooth wait over a tick to seven digits of a cost that is itself a small part of the whole.</summary>
    public const int WaitTerms = 12;

    private ConcurrentDictionary<int, double[]>? waitsInPowers;
    private readonly TickGrid grid;
    private readonly double tick;
    private readonly double[]?[] waitsWithinTicks = new double[GaussNodes.MostExactOrder + 1][];
    private readonly WaitsByLag waits;
    private readonly WaitsByLag decayedWaits;

    public Measure(TickGrid grid, double shockRate, double discountRate)
    {
        (this.grid, tick, DiscountRate, Decay) = (grid, grid.Tick, discountRate, shockRate + discountRate);
        (TickAnnuity, TickDecay) = (Elementary.Annuity(Decay, grid.Tick), Math.Exp(-Decay * grid.Tick));
        waits = new WaitsByLag(grid, grid.LeadTime.WaitAt(discountRate));
        decayedWaits = shockRate == 0 ? waits : new WaitsByLag(grid, grid.LeadTime.WaitAt(Decay));
    }

    public double DiscountRate { get; }

    /// <summary>κ: the shock rate plus the discount rate. A moment u into a tick weighs e^−κu.</summary>
    public double Decay { get; }

    /// <summary>The weight of a whole tick.</summary>
    public double TickAnnuity { get; }

    /// <summary>The weight of its last moment.</summary>
    public double TickDecay { get; }

    /// <summary>The wait for the spare, discounted at κ: what the tables integrate over failures.</summary>
    public DiscountedWait DecayedWait => decayedWaits.Source;

    /// <summary>The wait for the spare if the cycle ends this many ticks after the order.</summary>
    public double Wait(int lag) => waits.At(lag);

    /// <summary>The waits at some number of lags from 0, or at all that have any.</summary>
    public ReadOnlySpan<double> Waits(int count) => waits.First(count);

    /// <summary>
    /// The polynomial that stands for e^−κu × <see cref="DecayedWait"/> within a tick, at a rule's nodes. There is a row for each of at
    /// least some lags from the order to the tick's start.
    /// </summary>
    public double[] WaitsWithinTicks(GaussNodes quadrature, int lags)
    {
        // Threads may race to extend a table; each builds a whole one, with the same numbers.
        int count = quadrature.Nodes.Length;
        if (waitsWithinTicks[count] is { } known && known.Length >= lags * count)
        {
            return known;
        }

        lags = Math.Max(lags, Math.Min(grid.LongestLag, (2 * lags) + 16));
        return waitsWithinTicks[count] = grid.HasSmoothWait ? WaitsAt(quadrature, lags) : Project(quadrature, lags);
    }

    /// <summary>The same polynomial for one lag, in powers of a time that runs from −1 to 1 over the tick.</summary>
    public double[] WaitInPowers(int lag) =>
        (waitsInPowers ??= []).GetOrAdd(
            lag,
            static (lag, own) =>
                ChebyshevSeries
                    .Fit(u => Math.Exp(-own.Decay * u) * own.DecayedWait.At((lag * own.tick) + u), 0, own.tick, WaitTerms - 1)
                    .PowerCoefficients(),
            this
        );

    /// <summary>The wait of the cycles that end during a tick, by wear or by a shock. Integrating by parts takes the shocks out of the tables.</summary>
    /// <param name="lag">The ticks from the order to the tick's start.</param>
    /// <param name="tabulated">The integral of e^−κu × <see cref="DecayedWait"/> over the failures by wear.</param>
    /// <param name="fails">The probability of those.</param>
    /// <param name="survives">The probability of none.</param>
    [MethodImpl(Hot.Small)]
    public double FailureWait(int lag, double tabulated, double fails, double survives) =>
        decayedWaits == waits
            ? tabulated
            : tabulated
                + ((fails + survives) * (Wait(lag) - decayedWaits.At(lag)))
                + (survives * TickDecay * (decayedWaits.At(lag + 1) - Wait(lag + 1)));

    /// <summary>The wait of the cycles that a shock ends in the first part of a tick, if nothing else can.</summary>
    /// <param name="lag">The ticks from the order to the tick's start.</param>
    /// <param name="time">The length of that part.</param>
    public double ShockWait(int lag, double time) =>
        Wait(lag)
        - decayedWaits.At(lag)
        + (Math.Exp(-Decay * time) * (DecayedWait.At((lag * tick) + time) - waits.Source.At((lag * tick) + time)));

    private double[] WaitsAt(GaussNodes quadrature, int lags)
    {
        int count = quadrature.Nodes.Length;
        (double[] values, double[] decays) = (new double[lags * count], new double[count]);
        for (int lag = 0; lag < lags; lag++)
        {
            new Affine(tick, lag * tick, 0).Apply(quadrature.Nodes, values.AsSpan(lag * count));
        }

        DecayedWait.ToWait(values);
        new Affine(-Decay * tick, 0, double.MinValue).Apply(quadrature.Nodes, decays);
        Elementary.Exp(decays);
        for (int lag = 0; Decay > 0 && lag < lags; lag++)
        {
            RowMath.Multiply(decays, values.AsSpan(lag * count));
        }

        return values;
    }

    /// <summary>A wait that no low polynomial follows is replaced by the one that has the same integral against every other.</summary>
    private double[] Project(GaussNodes quadrature, int lags)
    {
        GaussNodes fine = GaussNodes.OfOrder(3 * quadrature.Nodes.Length);
        double[] shares = new double[quadrature.Nodes.Length];
        (double[] waitAt, double[] values) = (WaitsAt(fine, lags), new double[lags * quadrature.Nodes.Length]);
        for (int node = 0; node < fine.Nodes.Length; node++)
        {
            quadrature.Interpolator.SharesOf(fine.Nodes[node], shares);
            TensorPrimitives.Divide(shares, quadrature.Weights, shares);
            for (int lag = 0; lag < lags; lag++)
            {
                double wait = waitAt[(lag * fine.Nodes.Length) + node];
                RowMath.AddMultiple(shares, fine.Weights[node] * wait, values.AsSpan(lag * shares.Length));
            }
        }

        return values;
    }

    private sealed class WaitsByLag(TickGrid grid, DiscountedWait source)
    {
        private double[] values = [];

        public DiscountedWait Source => source;

        [MethodImpl(Hot.Small)]
        public double At(int lag) =>
            lag < values.Length ? values[lag]
            : lag >= grid.LongestLag ? 0
            : Extend(lag);

        public ReadOnlySpan<double> First(int count)
        {
            At(Math.Max(0, Math.Min(count, grid.LongestLag) - 1));
            return values;
        }

        // Threads may race to extend the table; each builds a whole one, and none replaces a longer one.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private double Extend(int lag)
        {
            double[] known = new double[(int)Math.Min(grid.LongestLag, (2L * lag) + 32)];
            for (int i = 0; i < known.Length; i++)
            {
                known[i] = i * grid.Tick;
            }

            source.ToWait(known);
            lock (source)
            {
                values = known.Length > values.Length ? known : values;
            }

            return known[lag];
        }
    }
}

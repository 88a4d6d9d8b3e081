namespace DelayTimeMaintenance.Numerics;

/// <summary>
/// A function on an interval, as polynomials on pieces that are split until each fits. It gives the function's
/// integral and derivative, and finds where the function jumps or bends.
/// </summary>
internal sealed class PiecewiseChebyshev
{
    private const int Degree = 16;
    private const double Tolerance = 1e-14;
    private const int DeepestHalving = 44;

    /// <summary>The pieces that a function gets, and the further ones for each jump. What they leave shows in <see cref="Misfit"/>.</summary>
    private const int MostPieces = 8192;
    private const int PiecesPerJump = 4;
    private const int MostJumps = 1 << 16;
    private const int MostProbes = 1 << 20;

    /// <summary>A piece this much narrower than the interval was forced by a kink: smooth functions fit long before.</summary>
    private const double KinkWidth = 1e-5;

    private readonly Func<double, double> function;
    private readonly double noise;
    private readonly List<double> jumps = [];
    private readonly ChebyshevSeries[] pieces;
    private readonly ChebyshevSeries[] integrals;
    private readonly double[] starts;
    private readonly double[] integralsBefore;
    private ChebyshevSeries[]? derivatives;

    /// <param name="function">The function to fit.</param>
    /// <param name="ends">The interval's start, any points where the function is known to break, and its end, ascending.</param>
    /// <param name="noise">The absolute error of the function's values, which the fit does not chase.</param>
    /// <param name="probes">At how many evenly spaced points to check the fit, for features that fall between its nodes.</param>
    public PiecewiseChebyshev(Func<double, double> function, double[] ends, double noise, int probes = 64)
    {
        (this.function, this.noise) = (function, noise);
        for (; ; probes *= 8)
        {
            // A feature that the probes only just caught may have narrower fellows.
            double spacing = (ends[^1] - ends[0]) / probes;
            pieces = [.. Split(ends, spacing).OrderBy(piece => piece.Lower)];
            jumps.Sort();
            if (probes >= MostProbes || Misfit > 0 || !jumps.Zip(jumps.Skip(1)).Any(pair => pair.Second - pair.First < 4 * spacing))
            {
                break;
            }
        }

        integrals = Array.ConvertAll(pieces, piece => piece.Integral());
        starts = Array.ConvertAll(pieces, piece => piece.Lower);
        integralsBefore = new double[pieces.Length + 1];
        for (int i = 0; i < pieces.Length; i++)
        {
            integralsBefore[i + 1] = integralsBefore[i] + integrals[i].At(pieces[i].Upper);
        }

        Kinks = FindKinks(ends);
    }

    public double Total => integralsBefore[^1];

    /// <summary>How far <see cref="Total"/> may be off because the pieces ran out; otherwise 0.</summary>
    public double Misfit { get; private set; }

    /// <summary>The points where the function is not smooth, ascending.</summary>
    public double[] Kinks { get; }

    public double At(double x) => pieces[PieceAt(x)].At(x);

    public double IntegralTo(double x)
    {
        int piece = PieceAt(x);
        return integralsBefore[piece] + integrals[piece].At(x);
    }

    public double Derivative(double x) => (derivatives ??= Array.ConvertAll(pieces, piece => piece.Derivative()))[PieceAt(x)].At(x);

    private List<ChebyshevSeries> Split(double[] ends, double spacing)
    {
        jumps.Clear();
        List<ChebyshevSeries> fitted = [];
        Queue<(double Lower, double Upper, int Depth)> open = [];
        for (int i = 1; i < ends.Length; i++)
        {
            // The value at a named break may belong to either side.
            open.Enqueue((i > 1 ? Math.BitIncrement(ends[i - 1]) : ends[0], i < ends.Length - 1 ? Math.BitDecrement(ends[i]) : ends[i], 0));
        }

        while (open.TryDequeue(out (double Lower, double Upper, int Depth) piece))
        {
            (double lower, double upper, int depth) = piece;
            if (upper <= lower)
            {
                continue;
            }

            ChebyshevSeries series = ChebyshevSeries.Fit(function, lower, upper, Degree);
            double allowed = Math.Max(noise, Tolerance * series.Magnitude);
            double miss = series.Remainder;
            if (!(miss > allowed))
            {
                series = series.Trimmed(allowed / 8);
                miss = FirstMiss(series, ends[0], spacing, 1e4 * allowed);
            }

            bool isExhausted = fitted.Count + open.Count > ends.Length + MostPieces + (PiecesPerJump * Math.Min(jumps.Count, MostJumps));
            if (miss == 0 || depth == DeepestHalving || isExhausted)
            {
                Misfit += isExhausted ? miss * (upper - lower) : 0;
                fitted.Add(series);
                continue;
            }

            (double left, double right) = FindJump(lower, upper, Math.Max(noise, 1e-5 * series.Magnitude));
            open.Enqueue((lower, left, left == right ? depth + 1 : depth));
            open.Enqueue((right, upper, left == right ? depth + 1 : depth));
        }

        return fitted;
    }

    /// <summary>By how much a fit misses the first probe that it does miss, or 0.</summary>
    private double FirstMiss(ChebyshevSeries series, double origin, double spacing, double allowed)
    {
        for (double probe = Math.Floor((series.Lower - origin) / spacing) + 1; origin + (probe * spacing) < series.Upper; probe++)
        {
            double x = Math.Max(series.Lower, origin + (probe * spacing));
            double miss = Math.Abs(function(x) - series.At(x));
            if (miss > allowed)
            {
                return miss;
            }
        }

        return 0;
    }

    /// <summary>Two neighbouring numbers between which the function jumps, or else the middle twice.</summary>
    private (double Left, double Right) FindJump(double lower, double upper, double leastJump)
    {
        (double left, double right, double atLeft, double atRight) = (lower, upper, function(lower), function(upper));
        while (Math.Abs(atRight - atLeft) > leastJump)
        {
            double middle = (left + right) / 2;
            if (middle <= left || middle >= right || right - left < 1e-17 * (upper - lower))
            {
                jumps.Add(right);
                return (left, right);
            }

            double value = function(middle);
            (left, atLeft, right, atRight) =
                Math.Abs(value - atLeft) > Math.Abs(atRight - value) ? (left, atLeft, middle, value) : (middle, value, right, atRight);
        }

        return ((lower + upper) / 2, (lower + upper) / 2);
    }

    /// <summary>The named breaks, the jumps, and the bends, which show as pieces narrower than their neighbours.</summary>
    private double[] FindKinks(double[] ends)
    {
        double Width(int i) => i >= 0 && i < pieces.Length ? pieces[i].Upper - pieces[i].Lower : double.PositiveInfinity;
        double length = ends[^1] - ends[0];
        IEnumerable<double> bends = Enumerable
            .Range(0, pieces.Length)
            .Where(i => Width(i) < KinkWidth * length && Width(i) < 0.75 * Width(i - 1) && Width(i) < 1.5 * Width(i + 1))
            .Select(i => pieces[i].Upper);
        double[] kinks = [.. ends[1..^1].Concat(jumps).Concat(bends).Order()];
        return [.. kinks.Where((kink, i) => i == 0 || kink - kinks[i - 1] > 1e-13 * length)];
    }

    private int PieceAt(double x)
    {
        int index = Array.BinarySearch(starts, x);
        return Math.Max(0, index >= 0 ? index : ~index - 1);
    }
}

namespace DelayTimeMaintenance.Numerics;

/// <summary>
/// A function on an interval, as polynomials on pieces that are halved until each fits. It gives the function's
/// integral and derivative, and finds where the function jumps or bends.
/// </summary>
internal sealed class PiecewiseChebyshev
{
    private const int Degree = 16;
    private const double Tolerance = 1e-14;
    private const int DeepestHalving = 44;
    private const int MostPieces = 4096;

    /// <summary>A piece this much narrower than the interval was forced by a kink: smooth functions fit long before.</summary>
    private const double KinkWidth = 1e-5;

    private readonly ChebyshevSeries[] pieces;
    private readonly ChebyshevSeries[] integrals;
    private readonly ChebyshevSeries[] derivatives;
    private readonly double[] starts;
    private readonly double[] integralsBefore;

    /// <param name="function">The function to fit.</param>
    /// <param name="lower">The interval's start.</param>
    /// <param name="upper">The interval's end.</param>
    /// <param name="noise">The absolute error of the function's values, which the fit does not chase.</param>
    public PiecewiseChebyshev(Func<double, double> function, double lower, double upper, double noise)
    {
        pieces = [.. Halve(function, lower, upper, noise).OrderBy(piece => piece.Lower)];
        integrals = Array.ConvertAll(pieces, piece => piece.Integral());
        derivatives = Array.ConvertAll(pieces, piece => piece.Derivative());
        starts = Array.ConvertAll(pieces, piece => piece.Lower);
        integralsBefore = new double[pieces.Length + 1];
        for (int i = 0; i < pieces.Length; i++)
        {
            integralsBefore[i + 1] = integralsBefore[i] + integrals[i].At(pieces[i].Upper);
        }
    }

    public double Total => integralsBefore[^1];

    /// <summary>The points where the function is not smooth: the narrowest pieces among their neighbours.</summary>
    public IEnumerable<double> Kinks
    {
        get
        {
            double Width(int i) => i >= 0 && i < pieces.Length ? pieces[i].Upper - pieces[i].Lower : double.PositiveInfinity;

            double narrow = KinkWidth * (pieces[^1].Upper - starts[0]);
            return Enumerable
                .Range(0, pieces.Length)
                .Where(i => Width(i) < narrow && Width(i) < 0.75 * Width(i - 1) && Width(i) < 1.5 * Width(i + 1))
                .Select(i => pieces[i].Upper);
        }
    }

    public double IntegralTo(double x)
    {
        int piece = PieceAt(x);
        return integralsBefore[piece] + integrals[piece].At(x);
    }

    public double Derivative(double x) => derivatives[PieceAt(x)].At(x);

    private static List<ChebyshevSeries> Halve(Func<double, double> function, double lower, double upper, double noise)
    {
        List<ChebyshevSeries> fitted = [];
        Queue<(ChebyshevSeries Series, int Depth)> open = new([(ChebyshevSeries.Fit(function, lower, upper, Degree), 0)]);
        while (open.TryDequeue(out (ChebyshevSeries Series, int Depth) piece))
        {
            (ChebyshevSeries series, int depth) = piece;
            if (
                !(series.Remainder > Math.Max(noise, Tolerance * series.Magnitude))
                || depth == DeepestHalving
                || fitted.Count + open.Count > MostPieces
            )
            {
                fitted.Add(series);
                continue;
            }

            double middle = (series.Lower + series.Upper) / 2;
            open.Enqueue((ChebyshevSeries.Fit(function, series.Lower, middle, Degree), depth + 1));
            open.Enqueue((ChebyshevSeries.Fit(function, middle, series.Upper, Degree), depth + 1));
        }

        return fitted;
    }

    private int PieceAt(double x)
    {
        int index = Array.BinarySearch(starts, x);
        return Math.Max(0, index >= 0 ? index : ~index - 1);
    }
}

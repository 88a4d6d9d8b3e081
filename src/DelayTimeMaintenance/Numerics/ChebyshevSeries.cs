using System.Numerics.Tensors;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A polynomial stand-in for a smooth function on an interval.</summary>
internal sealed class ChebyshevSeries
{
    private readonly double[] coefficients;

    private ChebyshevSeries(double lower, double upper, double[] coefficients)
    {
        Lower = lower;
        Upper = upper;
        this.coefficients = coefficients;
    }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>The size of the function on the interval.</summary>
    public double Magnitude => Math.Abs(TensorPrimitives.MaxMagnitude<double>(coefficients));

    /// <summary>The size of the last terms, which estimates the error of the fit.</summary>
    public double Remainder => Math.Abs(TensorPrimitives.MaxMagnitude<double>(coefficients.AsSpan(^3)));

    /// <summary>Interpolates at Chebyshev points, the ends included, so that a jump near an end shows in the remainder.</summary>
    public static ChebyshevSeries Fit(Func<double, double> function, double lower, double upper, int degree)
    {
        double[] coefficients = new double[degree + 1];
        Span<double> cosines = stackalloc double[2 * degree];
        for (int i = 0; i <= degree; i++)
        {
            cosines[i] = cosines[((2 * degree) - i) % (2 * degree)] = double.CosPi((double)i / degree);
        }

        for (int node = 0; node <= degree; node++)
        {
            double x = Math.Clamp(double.Lerp(lower, upper, (1 + cosines[node]) / 2), lower, upper);
            double value = function(x) * (node % degree == 0 ? 1.0 : 2.0) / degree;
            for (int term = 0, angle = 0; term <= degree; term++, angle += angle + node < 2 * degree ? node : node - (2 * degree))
            {
                coefficients[term] += value * cosines[angle];
            }
        }

        coefficients[0] /= 2;
        coefficients[degree] /= 2;
        return new(lower, upper, coefficients);
    }

    /// <summary>The same series without the last terms that are no larger than a size.</summary>
    public ChebyshevSeries Trimmed(double size) =>
        new(Lower, Upper, coefficients[..(1 + Math.Max(0, Array.FindLastIndex(coefficients, term => Math.Abs(term) > size)))]);

    /// <summary>The value, by Clenshaw's recurrence.</summary>
    public double At(double x)
    {
        double t = (2 * (x - Lower) / (Upper - Lower)) - 1;
        (double next, double afterNext) = (0, 0);
        for (int term = coefficients.Length - 1; term > 0; term--)
        {
            (next, afterNext) = ((2 * t * next) + (coefficients[term] - afterNext), next);
        }

        return (t * next) - afterNext + coefficients[0];
    }

    /// <summary>The coefficients of 1, t, t², …, where t runs from −1 to 1 over the interval.</summary>
    public double[] PowerCoefficients()
    {
        double[] sum = new double[coefficients.Length];
        double[] previous = new double[sum.Length + 1];
        double[] current = new double[sum.Length + 1];
        current[0] = 1;
        for (int term = 0; term < sum.Length; term++)
        {
            for (int power = term; power >= 0; power--)
            {
                sum[power] += coefficients[term] * current[power];
                previous[power + 1] = ((term == 0 ? 1 : 2) * current[power]) - previous[power + 1];
            }

            previous[0] = -previous[0];
            (previous, current) = (current, previous);
        }

        return sum;
    }

    /// <summary>The integral from <see cref="Lower"/>.</summary>
    public ChebyshevSeries Integral()
    {
        double Term(int index) => index >= coefficients.Length ? 0 : coefficients[index] * (index == 0 ? 2 : 1);

        double[] integral = new double[coefficients.Length + 1];
        for (int term = 1; term < integral.Length; term++)
        {
            integral[term] = (Term(term - 1) - Term(term + 1)) * (Upper - Lower) / (4 * term);
            integral[0] += term % 2 == 0 ? -integral[term] : integral[term];
        }

        return new(Lower, Upper, integral);
    }

    public ChebyshevSeries Derivative()
    {
        double[] derivative = new double[coefficients.Length + 1];
        for (int term = coefficients.Length - 1; term > 0; term--)
        {
            derivative[term - 1] = derivative[term + 1] + (4 * term * coefficients[term] / (Upper - Lower));
        }

        derivative[0] /= 2;
        return new(Lower, Upper, derivative);
    }
}

using System.Numerics;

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
    public double Magnitude => coefficients.Max(Math.Abs);

    /// <summary>The size of the last terms, which estimates the error of the fit.</summary>
    public double Remainder => coefficients[^3..].Max(Math.Abs);

    /// <summary>Interpolates at Chebyshev points, the ends included, so that a jump near an end shows in the remainder.</summary>
    public static ChebyshevSeries Fit(Func<double, double> function, double lower, double upper, int degree)
    {
        double[] coefficients = new double[degree + 1];
        for (int node = 0; node <= degree; node++)
        {
            double fraction = (1 + double.CosPi((double)node / degree)) / 2;
            double value = function(double.Lerp(lower, upper, fraction)) * (node % degree == 0 ? 1.0 : 2.0) / degree;
            for (int term = 0; term <= degree; term++)
            {
                coefficients[term] += value * double.CosPi((double)(node * term % (2 * degree)) / degree) * (term % degree == 0 ? 0.5 : 1);
            }
        }

        return new(lower, upper, coefficients);
    }

    public double At(double x) => At(new Vector<double>(x))[0];

    /// <summary>Clenshaw's recurrence.</summary>
    public Vector<double> At(Vector<double> x)
    {
        Vector<double> t = ((x - new Vector<double>(Lower)) * (2 / (Upper - Lower))) - Vector<double>.One;
        Vector<double> twice = t + t;
        Vector<double> next = Vector<double>.Zero;
        Vector<double> afterNext = Vector<double>.Zero;
        for (int term = coefficients.Length - 1; term > 0; term--)
        {
            (next, afterNext) = (Vector.MultiplyAddEstimate(twice, next, new Vector<double>(coefficients[term]) - afterNext), next);
        }

        return (t * next) - afterNext + new Vector<double>(coefficients[0]);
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

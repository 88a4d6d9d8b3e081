using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Integration;

/// <summary>The figures that a computation gave under several approximations, from which come their values and errors.</summary>
internal sealed class Estimate
{
    /// <summary>Two levels on, an error that falls as the square of the order is about this share of what it was.</summary>
    private const double ShareOfEarlierStep = 0.25;

    private readonly double[][] versions;
    private readonly double spreadToError;

    private Estimate(double[] values, double[][] versions, double spreadToError)
    {
        Values = values;
        this.versions = versions;
        this.spreadToError = spreadToError;
    }

    public double[] Values { get; }

    public bool Converged { get; set; }

    /// <summary>A relative error that two levels may share, and so cannot show.</summary>
    public double SharedError { get; set; }

    /// <summary>The points spent on each integral, or null if the engine does not sample.</summary>
    public int? SampleSize { get; private init; }

    /// <summary>The finer level's figures; their error is taken to be the whole step from the coarser.</summary>
    /// <remarks>If a still coarser level is given, a share of the step from that counts too.</remarks>
    public static Estimate FromLevels(double[] coarse, double[] fine, double[]? coarser = null)
    {
        double[][] levels = Padded(coarser is null ? [fine, coarse] : [fine, coarse, [.. coarser]]);
        for (int figure = 0; coarser is not null && figure < levels[0].Length; figure++)
        {
            levels[2][figure] = double.Lerp(levels[0][figure], levels[2][figure], ShareOfEarlierStep);
        }

        return new(levels[0], levels[1..], 1);
    }

    /// <summary>Versions of equal length. A figure that one computation never came to, such as a rare ending, is 0 in it.</summary>
    public static double[][] Padded(double[][] versions)
    {
        int length = versions.Max(version => version.Length);
        return Array.ConvertAll(versions, version =>
            version.Length == length ? version : [.. version, .. new double[length - version.Length]]
        );
    }

    /// <summary>The mean of independent replicates, with Student's 95% interval.</summary>
    public static Estimate FromReplicates(double[][] replicates, int sampleSize)
    {
        replicates = Padded(replicates);
        int count = replicates.Length;
        double[] mean = new double[replicates[0].Length];
        foreach (double[] replicate in replicates)
        {
            for (int figure = 0; figure < mean.Length; figure++)
            {
                mean[figure] += replicate[figure] / count;
            }
        }

        return new(mean, replicates, StudentT.InvCDF(0, 1, count - 1, 0.975) / Math.Sqrt(count * (count - 1.0)))
        {
            SampleSize = sampleSize,
        };
    }

    public double Error(int figure) => ErrorOfDifference(figure, 0, figure);

    /// <summary>The error of one figure divided by another, allowing for their correlation.</summary>
    public double ErrorOfRatio(int numerator, int denominator) =>
        ErrorOfDifference(numerator, Values[numerator] / Values[denominator], denominator) / Values[denominator];

    private double ErrorOfDifference(int first, double factor, int second)
    {
        double spread = 0;
        foreach (double[] version in versions)
        {
            double deviation = version[first] - Values[first] - (factor * (version[second] - Values[second]));
            spread = spread == 0 ? Math.Abs(deviation) : double.Hypot(spread, deviation);
        }

        return spreadToError * spread;
    }
}

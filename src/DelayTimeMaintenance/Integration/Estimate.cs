using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Integration;

/// <summary>The figures that a computation gave under several rules, from which come their values and errors.</summary>
internal sealed class Estimate
{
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
    public static Estimate FromLevels(double[] coarse, double[] fine)
    {
        double[][] both = Padded([coarse, fine]);
        return new(both[1], [both[0]], 1);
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

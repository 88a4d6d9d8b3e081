using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>An engine that averages an integrand over random points. A subclass supplies only the points.</summary>
/// <remarks>
/// The points are shared among independent replicates. Each runs the whole computation, so the 95% interval from their
/// spread covers every step of it. On one machine a seed gives the same bits with any number of threads.
/// </remarks>
public abstract class SamplingEngine : IntegrationEngine
{
    internal const int LargestSample = 1 << 30;

    /// <summary>A stopping rule starts with this many points per replicate: with fewer, the spread is too rough to stop on.</summary>
    private const int FirstRound = 32;

    private readonly int requestedSampleSize;
    private readonly double? tolerance;
    private readonly int seed;

    /// <summary>Creates an engine with a fixed sample size.</summary>
    /// <param name="sampleSize">The paper's H: the points spent on each integral, all replicates together, from 2 to 2^30.</param>
    /// <param name="seed">Any number; it fixes the points.</param>
    /// <exception cref="ArgumentOutOfRangeException">The sample size is outside its range.</exception>
    protected SamplingEngine(int sampleSize, int seed)
    {
        requestedSampleSize = Guard.Count(sampleSize, 2, LargestSample);
        this.seed = seed;
    }

    /// <summary>Creates an engine with a stopping rule.</summary>
    /// <param name="budget">The tolerance to reach, and the most points to spend on it.</param>
    /// <param name="seed">Any number; it fixes the points.</param>
    /// <exception cref="ArgumentNullException">The budget is null.</exception>
    protected SamplingEngine(SampleBudget budget, int seed)
        : this(Guard.NotNull(budget).MaximumSampleSize, seed) => tolerance = budget.Tolerance;

    /// <summary>The number of independent replicates, from 2 to 1024; 16 by default. It also bounds the threads used.</summary>
    public int Replicates
    {
        get;
        init => field = Guard.Count(value, 2, 1024, nameof(Replicates));
    } = 16;

    /// <summary>The most threads to use, or null, the default, for all cores.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Whether the points are balanced only in powers of two, so that a replicate's share is rounded to one.</summary>
    private protected virtual bool NeedsPowersOfTwo => false;

    internal sealed override Estimate Run(
        Func<Approximation, double[]> computation,
        Func<Estimate, double> relativeError,
        int? maxDegreeOfParallelism,
        Job job
    )
    {
        double[][] replicates = new double[Math.Min(Replicates, requestedSampleSize)][];
        int most = PointsPerReplicate(replicates.Length);
        int spent = 0;
        for (int round = 0; ; round++)
        {
            int target = tolerance is null ? most : (int)Math.Min(most, (long)FirstRound << round);
            (tolerance is null ? job : job.Round(round)).ForEach(
                replicates.Length,
                maxDegreeOfParallelism == 1 ? 1 : MaxDegreeOfParallelism,
                replicate =>
                {
                    double[] figures = computation(
                        new Replicate(this, Xoshiro256.Mix((ulong)seed, replicate), spent, target, job.Silent)
                    );
                    if (spent > 0)
                    {
                        double[][] both = Estimate.Padded([figures, replicates[replicate]]);
                        TensorPrimitives.Lerp(both[0], both[1], (double)spent / target, figures = both[0]);
                    }

                    replicates[replicate] = figures;
                }
            );
            spent = target;

            Estimate estimate = Estimate.FromReplicates(replicates, (int)Math.Min((long)spent * replicates.Length, int.MaxValue));
            estimate.Converged = !(relativeError(estimate) > tolerance);
            if (estimate.Converged || spent == most)
            {
                return estimate;
            }
        }
    }

    /// <summary>Writes a block of points. It must depend on its arguments alone, and may be called from several threads at once.</summary>
    /// <param name="block">Which points.</param>
    /// <param name="points">
    /// Receives coordinate d of point i at <c>d * block.Count + i</c>. Over seeds, each point must be uniform on the cube.
    /// </param>
    protected abstract void Fill(PointBlock block, Span<double> points);

    /// <summary>A sample size is rounded up to give the replicates equal shares; a budget is rounded down.</summary>
    private int PointsPerReplicate(int replicates)
    {
        int share = (requestedSampleSize + (tolerance is null ? replicates - 1 : 0)) / replicates;
        if (!NeedsPowersOfTwo)
        {
            return share;
        }

        return tolerance is null ? (int)BitOperations.RoundUpToPowerOf2((uint)share) : 1 << BitOperations.Log2((uint)share);
    }

    /// <summary>Moves a user's points off the cube's faces, where integrands may be infinite, and refuses points outside it.</summary>
    private void KeepInside(Span<double> points)
    {
        if (TensorPrimitives.IsNaNAny<double>(points))
        {
            throw Stray(double.NaN);
        }

        foreach (
            double extreme in (ReadOnlySpan<double>)[TensorPrimitives.MinNumber<double>(points), TensorPrimitives.MaxNumber<double>(points)]
        )
        {
            if (extreme is <= 0 or >= 1)
            {
                TensorPrimitives.Clamp(points, extreme is 0 or 1 ? 1e-16 : throw Stray(extreme), 1 - 1e-16, points);
            }
        }

        InvalidOperationException Stray(double coordinate) =>
            new(Guard.Text($"{GetType().Name} gave the coordinate {coordinate}; coordinates must be from 0 to 1."));
    }

    private sealed class Replicate(SamplingEngine engine, ulong seed, int firstIndex, int endIndex, Job job) : Approximation(job)
    {
        public override void Integrate(CubeIntegrand integrand, long label, Span<double> integrals)
        {
            int dimensions = integrand.Dimensions;
            ulong sequence = Xoshiro256.Mix(seed, label);
            double[] buffer = ArrayPool<double>.Shared.Rent(dimensions * Lanes.Chunk);
            integrals.Clear();
            for (int first = firstIndex; first < endIndex; first += Lanes.Chunk)
            {
                Job.CancellationToken.ThrowIfCancellationRequested();
                int count = Math.Min(Lanes.Chunk, endIndex - first);
                Span<double> points = buffer.AsSpan(0, dimensions * count);
                engine.Fill(
                    new PointBlock
                    {
                        Seed = sequence,
                        FirstIndex = first,
                        Count = count,
                        Dimensions = dimensions,
                    },
                    points
                );
                if (engine is not (MonteCarloEngine or SobolEngine))
                {
                    engine.KeepInside(points);
                }

                integrand.AddSums(points, integrals);
            }

            ArrayPool<double>.Shared.Return(buffer);
            TensorPrimitives.Divide(integrals, endIndex - firstIndex, integrals);
            engine.RequireFinite(integrals, integrand);
        }
    }
}

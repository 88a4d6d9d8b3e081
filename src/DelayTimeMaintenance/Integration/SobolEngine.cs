using System.Numerics;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>Scrambled Sobol points. On smooth integrands the error falls nearly as H^−1.5.</summary>
/// <remarks>
/// Each replicate needs a power of two of points, so H is rounded up: with the default 16 replicates, to the next power
/// of two. A budget is rounded down. Integrands may have up to <see cref="MaximumDimensions"/> dimensions.
/// </remarks>
public sealed class SobolEngine : SamplingEngine
{
    /// <inheritdoc cref="SamplingEngine(int, int)"/>
    public SobolEngine(int sampleSize, int seed)
        : base(sampleSize, seed) { }

    /// <inheritdoc cref="SamplingEngine(SampleBudget, int)"/>
    public SobolEngine(SampleBudget budget, int seed)
        : base(budget, seed) { }

    /// <summary>The most dimensions that an integrand may have: 16.</summary>
    public static int MaximumDimensions => SobolSequence.Dimensions;

    private protected override bool NeedsPowersOfTwo => true;

    /// <inheritdoc/>
    protected override void Fill(PointBlock block, Span<double> points)
    {
        Guard.Count(block.Dimensions, 1, MaximumDimensions, "integrand.Dimensions");
        Span<uint> digits = stackalloc uint[Lanes.Chunk];
        Span<double> coordinates = stackalloc double[Lanes.Chunk];
        for (int dimension = 0; dimension < block.Dimensions; dimension++)
        {
            SobolSequence.FillReversed(dimension, block.FirstIndex, digits[..block.Count]);
            ulong key = Xoshiro256.Mix(block.Seed, dimension);
            ulong secondKey = Xoshiro256.Mix(key, 0);
            for (int i = 0; i < block.Count; i += Vector<uint>.Count)
            {
                Vector.Widen(
                    Reverse(Scramble(new Vector<uint>(digits[i..]), key, secondKey)),
                    out Vector<ulong> low,
                    out Vector<ulong> high
                );
                ToUnitInterval(low).CopyTo(coordinates[i..]);
                ToUnitInterval(high).CopyTo(coordinates[(i + Vector<ulong>.Count)..]);
            }

            coordinates[..block.Count].CopyTo(points[(dimension * block.Count)..]);
        }
    }

    /// <summary>
    /// A nested scramble by hashing, after Laine and Karras. Sums and products carry only upwards, so each digit is
    /// flipped according to the digits before it, which keeps the points' balance.
    /// </summary>
    private static Vector<uint> Scramble(Vector<uint> x, ulong key, ulong secondKey)
    {
        x ^= x * 0x9E3779B6u;
        x += new Vector<uint>((uint)key);
        x *= (uint)(key >> 32) | 1;
        x ^= x * 0x7F4A7C16u;
        x += new Vector<uint>((uint)secondKey);
        x *= (uint)(secondKey >> 32) | 1;
        return x ^ (x * 0x85EBCA6Au);
    }

    private static Vector<uint> Reverse(Vector<uint> x)
    {
        static Vector<uint> Swap(Vector<uint> x, uint mask, int shift) =>
            ((x >>> shift) & new Vector<uint>(mask)) | ((x & new Vector<uint>(mask)) << shift);

        return Swap(Swap(Swap(Swap(Swap(x, 0x55555555, 1), 0x33333333, 2), 0x0F0F0F0F, 4), 0x00FF00FF, 8), 0x0000FFFF, 16);
    }

    /// <summary>Places 32 digits, then a half, in the fraction of a number from 1 to 2.</summary>
    private static Vector<double> ToUnitInterval(Vector<ulong> digits) =>
        Vector.AsVectorDouble((digits << 20) | new Vector<ulong>(0x3FF0_0000_0008_0000)) - Vector<double>.One;
}

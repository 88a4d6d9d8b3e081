using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Samples;

/// <summary>Halton points, shifted at random so that replicates are independent. The library supplies the rest of an engine.</summary>
internal sealed class HaltonEngine(int sampleSize, int seed) : SamplingEngine(sampleSize, seed)
{
    private static readonly int[] Bases = [2, 3, 5];

    protected override void Fill(PointBlock block, Span<double> points)
    {
        for (int dimension = 0; dimension < block.Dimensions; dimension++)
        {
            // The seed is well hashed, so 21 of its bits serve as each coordinate's shift.
            double shift = (((block.Seed >> (21 * dimension)) & 0x1FFFFF) + 0.5) / (1 << 21);
            for (int i = 0; i < block.Count; i++)
            {
                points[(dimension * block.Count) + i] = (RadicalInverse(block.FirstIndex + i, Bases[dimension]) + shift) % 1;
            }
        }
    }

    private static double RadicalInverse(int index, int radix) =>
        index == 0 ? 0 : ((index % radix) + RadicalInverse(index / radix, radix)) / radix;
}

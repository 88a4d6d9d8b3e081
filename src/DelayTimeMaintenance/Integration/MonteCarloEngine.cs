using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Integration;

/// <summary>Independent uniform points, as in the paper's Section 4. The error falls as 1/√H.</summary>
/// <remarks>H is rounded up to a multiple of <see cref="SamplingEngine.Replicates"/>. There is no limit on dimensions.</remarks>
public sealed class MonteCarloEngine : SamplingEngine
{
    /// <inheritdoc cref="SamplingEngine(int, int)"/>
    public MonteCarloEngine(int sampleSize, int seed)
        : base(sampleSize, seed) { }

    /// <inheritdoc cref="SamplingEngine(SampleBudget, int)"/>
    public MonteCarloEngine(SampleBudget budget, int seed)
        : base(budget, seed) { }

    /// <inheritdoc/>
    protected override void Fill(PointBlock block, Span<double> points)
    {
        Xoshiro256 generator = new(Xoshiro256.Mix(block.Seed, block.FirstIndex));
        foreach (ref double coordinate in points)
        {
            coordinate = generator.NextUniform();
        }
    }
}

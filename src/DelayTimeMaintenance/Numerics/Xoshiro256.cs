using System.Numerics;

namespace DelayTimeMaintenance.Numerics;

/// <summary>The xoshiro256** generator of Blackman and Vigna. Unlocked: each block of work owns one.</summary>
internal struct Xoshiro256
{
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public Xoshiro256(ulong seed)
    {
        s0 = Mix(seed, 0);
        s1 = Mix(seed, 1);
        s2 = Mix(seed, 2);
        s3 = Mix(seed, 3);
    }

    /// <summary>Derives a new seed from a seed and a label, so that neighbouring seeds and labels give unrelated streams.</summary>
    public static ulong Mix(ulong seed, long label) => Avalanche(Avalanche(seed) + (ulong)label);

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    public double NextUniform()
    {
        ulong bits = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    /// <summary>An exponential number of mean 1: the cumulative hazard at which a stage ends.</summary>
    public double NextExponential() => -Math.Log(NextUniform());

    /// <summary>One step of SplitMix64.</summary>
    private static ulong Avalanche(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}

namespace DelayTimeMaintenance.Sweep;

/// <summary>The random numbers of one seed for one purpose. Each purpose has its own stream, so that a new one changes no others.</summary>
internal sealed class Draws(int seed, string purpose)
{
    private ulong state = purpose.Aggregate(Mix((ulong)seed), (hash, letter) => Mix(hash ^ letter));

    public double Between(double low, double high) => double.Lerp(low, high, (Next() >> 11) / (double)(1UL << 53));

    /// <summary>A number whose logarithm is uniform.</summary>
    public double Logarithmic(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    /// <summary>A whole number, with both ends included.</summary>
    public int Whole(int low, int high) => (int)Between(low, high + 1);

    public bool Chance(double probability) => Between(0, 1) < probability;

    public T OneOf<T>(params IReadOnlyList<T> items) => items[Whole(0, items.Count - 1)];

    /// <summary>A seed for one of the library's simulations.</summary>
    public int Seed() => (int)(Next() >> 33);

    /// <summary>The output function of SplitMix64.</summary>
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private ulong Next() => Mix(state += 0x9E3779B97F4A7C15);
}

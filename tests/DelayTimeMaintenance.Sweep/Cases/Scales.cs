namespace DelayTimeMaintenance.Sweep;

/// <summary>The sizes that a random model is built around. Multiplying them states the same unit in other units of time and money.</summary>
/// <param name="Tick">The time step on which rules are designed and tried.</param>
/// <param name="Life">About how long the unit lasts.</param>
/// <param name="Money">About what a planned replacement costs.</param>
internal readonly record struct Scales(double Tick, double Life, double Money)
{
    /// <summary>About what the unit costs per unit of time.</summary>
    public double Rate => Money / Life;

    public static Scales Of(int seed)
    {
        Draws draws = new(seed, "scales");
        double tick = draws.OneOf(91, 1.0 / 12, 7, 30, 0.1, 365.25, 1, draws.Logarithmic(1e-3, 1e5));
        return new(tick, tick * draws.Logarithmic(4, 25), draws.Logarithmic(1, 1e5));
    }

    public Scales Times(double time, double money) => new(Tick * time, Life * time, Money * money);
}

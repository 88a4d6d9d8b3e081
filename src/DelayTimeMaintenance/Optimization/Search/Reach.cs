namespace DelayTimeMaintenance.Optimization;

/// <summary>How far the limits are priced at one interval. The default is not at all.</summary>
/// <param name="Repairs">How many values of M, from the lowest.</param>
/// <param name="Age">The greatest age limit, as a time; infinite for all. With 0 the lowest N alone is priced, and several M with no age limit.</param>
/// <param name="SkipsRepairLimits">Whether having no limit on repairs is priced in place of all higher values of M. The age is then finite.</param>
internal readonly record struct Reach(int Repairs, double Age, bool SkipsRepairLimits = false)
{
    public static Reach Lowest { get; } = new(1, 0);

    public bool SkipsAgeLimits => Repairs > 1 && Age == 0;

    /// <summary>The least that holds both.</summary>
    public static Reach operator |(Reach x, Reach y)
    {
        bool skips = x.SkipsRepairLimits || y.SkipsRepairLimits;
        double older = Math.Max(x.Age, y.Age);
        return new(Math.Max(x.Repairs, y.Repairs), skips && double.IsInfinity(older) ? Math.Min(x.Age, y.Age) : older, skips);
    }
}

namespace DelayTimeMaintenance.Sweep;

/// <summary>One random model, given by a seed and the features that it has. It stays the same when the sweep gains other features.</summary>
internal sealed class Case(int seed, params string[] features)
{
    public int Seed => seed;

    public IReadOnlyList<string> Features => features;

    public Scales Scales { get; } = Scales.Of(seed);

    public MaintenanceModel Model => field ??= ModelOn(Scales);

    /// <summary>The case of a seed, with each feature on at random.</summary>
    public static Case Of(int seed) =>
        new(seed, [.. Feature.All.Where(each => new Draws(seed, $"has {each.Name}").Chance(each.Chance)).Select(each => each.Name)]);

    public MaintenanceModel ModelOn(Scales scales) =>
        Feature
            .All.Where(feature => features.Contains(feature.Name))
            .Aggregate(Feature.Plain(scales, DrawsFor("model")), (model, feature) => feature.AddTo(model, scales, DrawsFor(feature.Name)));

    public Draws DrawsFor(string purpose) => new(seed, purpose);

    /// <summary>The C# that makes this case.</summary>
    public override string ToString() => Invariant($"new Case({seed}{string.Concat(features.Select(name => $", \"{name}\""))})");
}

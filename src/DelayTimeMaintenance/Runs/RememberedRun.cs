namespace DelayTimeMaintenance.Runs;

/// <summary>Keeps a run's integrals, for when added events make the recursion go through the run once for each history.</summary>
internal sealed class RememberedRun(RunIntegrals run) : RunIntegrals(run.Stages, run.Tick)
{
    /// <summary>Bounds the memory; what is forgotten is computed again.</summary>
    private const int Capacity = 200_000;

    private readonly Dictionary<Region, double> minor = [];
    private readonly Dictionary<(Region, int), (SevereOutcome Outcome, double Wait)> severe = [];
    private readonly Dictionary<(Region, Fate, Func<LastRun, double>), double> expected = [];

    public override double Minor(Region region) =>
        minor.TryGetValue(region, out double known) ? known : Keep(minor, region, run.Minor(region));

    /// <remarks>One history has one order, so there is at most one wait.</remarks>
    public override SevereOutcome Severe(Region region, int longestLag, Span<double> waits)
    {
        (Region, int) key = (region, waits.IsEmpty ? 0 : longestLag);
        if (!severe.TryGetValue(key, out (SevereOutcome Outcome, double Wait) known))
        {
            known = Keep(severe, key, (run.Severe(region, longestLag, waits), waits.IsEmpty ? 0 : waits[0]));
        }

        waits.Fill(known.Wait);
        return known.Outcome;
    }

    public override double Expect(Region region, Fate fate, Func<LastRun, double> function) =>
        expected.TryGetValue((region, fate, function), out double known)
            ? known
            : Keep(expected, (region, fate, function), run.Expect(region, fate, function));

    private static TValue Keep<TKey, TValue>(Dictionary<TKey, TValue> store, TKey key, TValue value)
        where TKey : notnull
    {
        if (store.Count < Capacity)
        {
            store.Add(key, value);
        }

        return value;
    }
}

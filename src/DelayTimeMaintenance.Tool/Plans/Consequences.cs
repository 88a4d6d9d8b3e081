namespace DelayTimeMaintenance.Tool;

/// <summary>What a failure of each asset costs beyond its work order. An asset whose rank has no cost is given the highest, and never none.</summary>
internal sealed class Consequences
{
    private readonly AssetClass assets;
    private readonly Dictionary<string, double> costs = new(StringComparer.OrdinalIgnoreCase);

    public Consequences(AssetClass assets)
    {
        this.assets = assets;
        foreach ((string rank, double? cost) in assets.Settings.Consequences?.Costs.Where(each => each.Value is not null) ?? [])
        {
            costs[rank.Trim()] = cost!.Value;
        }
    }

    /// <summary>The rank by which an asset is planned, as the settings spell it; null if they give no consequences.</summary>
    public string? RankOf(string asset) =>
        costs.Count == 0
            ? null
            : costs.Keys.FirstOrDefault(rank => rank.Equals(assets.RankOf(asset), StringComparison.OrdinalIgnoreCase))
                ?? costs.MaxBy(each => each.Value).Key;

    public double CostOf(string asset) => RankOf(asset) is { } rank ? costs[rank] : 0;

    /// <summary>A warning if some assets had to be given the highest cost.</summary>
    public string? Warning()
    {
        string[] ranks =
        [
            .. assets
                .Entries.Select(entry => entry.Asset)
                .Distinct()
                .Select(asset => assets.RankOf(asset) ?? "")
                .Where(rank => !costs.ContainsKey(rank)),
        ];
        string named = Words.List(
            ranks.Distinct().Order(StringComparer.Ordinal).Select(rank => rank.Length == 0 ? "an empty cell" : $"'{rank}'")
        );
        return costs.Count == 0 || ranks.Length == 0
            ? null
            : $"Consequences gives no cost for {named} in {assets.Settings.Consequences!.Column}. The highest one is used for the {Words.Count(ranks.Length, "asset")} concerned.";
    }
}

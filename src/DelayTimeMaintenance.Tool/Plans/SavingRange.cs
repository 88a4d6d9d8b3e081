namespace DelayTimeMaintenance.Tool;

/// <summary>A saving, as it came out under each draw of the fitted wear and costs.</summary>
/// <param name="Draws">The savings. Those of one class's groups are in the same order, so they can be added draw by draw.</param>
internal sealed record SavingRange(double[] Draws)
{
    public const int DrawCount = 120;

    /// <summary>The ends of the 95% range.</summary>
    public double Lower => Quantile(0.025);

    public double Upper => Quantile(0.975);

    /// <summary>The sum of some savings; null if there are none.</summary>
    public static SavingRange? Sum(IEnumerable<SavingRange?> parts) =>
        parts.OfType<SavingRange>().ToArray() is [_, ..] all
            ? new([.. Enumerable.Range(0, DrawCount).Select(draw => all.Sum(part => part.Draws[draw]))])
            : null;

    /// <summary>The value below which a further draw would fall with some chance.</summary>
    public double Quantile(double chance)
    {
        double[] sorted = [.. Draws.Order()];
        double place = (chance * (sorted.Length + 1)) - 1;
        return double.Lerp(sorted[(int)place], sorted[(int)place + 1], place % 1);
    }
}

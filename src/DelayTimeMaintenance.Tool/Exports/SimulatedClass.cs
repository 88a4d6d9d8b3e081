namespace DelayTimeMaintenance.Tool;

/// <summary>A made-up class of assets with a known truth, which can write the work orders that its owner would have. Times are in days.</summary>
/// <remarks>It shares no code with the library's simulator, so the tests can hold a plan against it.</remarks>
/// <param name="Name">The class.</param>
/// <param name="Count">Its assets.</param>
/// <param name="Stages">One, two or three Weibull stages, in running time.</param>
/// <param name="Costs">The mean costs of the work orders.</param>
internal sealed record SimulatedClass(
    string Name,
    int Count,
    (double Scale, double Shape)[] Stages,
    (double Inspection, double Replacement, double Failure) Costs
)
{
    private const int YearsLogged = 14;

    /// <summary>An inspection comes up to the first share of its interval early or late, and a cost lies up to the second from its mean.</summary>
    private const double Lateness = 0.04;
    private const double CostScatter = 0.3;

    private static readonly DateTime Start = new(2012, 1, 1);

    /// <summary>The example that the tool plans if it is given no export. example-settings.json reads it.</summary>
    public static IReadOnlyList<SimulatedClass> Example { get; } =
    [
        new("Fans", 60, [(2100, 3.2)], (0, 3000, 12_000)) { ReplacementAge = 1278 },
        new("Pumps", 80, [(1500, 2.4), (450, 1.9), (220, 2)], (300, 8000, 40_000))
        {
            Interval = 365,
            ShockRate = 5e-5,
            StandbyUse = 0.5,
        },
        new("Relief valves", 70, [(4200, 1.7)], (90, 2000, 2400)) { Interval = 730, CostOfLyingFailed = 25 },
    ];

    /// <summary>The calendar time between inspections, at which a severe defect is replaced; null for none.</summary>
    public double? Interval { get; init; }

    /// <summary>The calendar age of a planned replacement; null for none.</summary>
    public double? ReplacementAge { get; init; }

    public double ShockRate { get; init; }

    /// <summary>What a day of lying failed costs, if failures stay hidden until a test; null if they show.</summary>
    public double? CostOfLyingFailed { get; init; }

    public bool HidesFailures => CostOfLyingFailed is not null;

    /// <summary>If set, the assets have hour meters, and every fourth one runs for this share of the time.</summary>
    public double? StandbyUse { get; init; }

    /// <summary>The export of some classes, with its header, from 2012 to 2025.</summary>
    public static List<object?[]> Export(IEnumerable<SimulatedClass> classes, int seed)
    {
        Random random = new(seed);
        return
        [
            ["Asset", "Class", "Criticality", "Order Type", "Condition", "Failure Mode", "Completed", "Run Hours", "Cost"],
            .. classes
                .SelectMany(each => Enumerable.Range(1, each.Count), (each, asset) => each.Orders(asset, random))
                .SelectMany(orders => orders)
                .OrderBy(row => (string)row[6]!, StringComparer.Ordinal),
        ];
    }

    private IEnumerable<object?[]> Orders(int asset, Random random)
    {
        double use = asset % 4 == 0 ? StandbyUse ?? 1 : 1;
        double Scattered(double mean, double share) => mean * (1 + (share * ((2 * random.NextDouble()) - 1)));
        double Exponential() => -Math.Log(1 - random.NextDouble());
        (double first, double end) = (random.Next(365), (Start.AddYears(YearsLogged) - Start).TotalDays - 1);
        object?[] Row(double day, string type, double cost, int? condition = null, string? mode = null) =>
            [
                $"{Name[..3].ToUpperInvariant()}-{asset:D3}",
                Name,
                asset % 3 == 0 ? "High" : "Low",
                type,
                condition,
                mode,
                Start.AddDays(day).ToString("yyyy-MM-dd", System.Globalization.CultureInfo.InvariantCulture),
                StandbyUse is null ? null : 24 * use * (day - first),
                Math.Round(Scattered(cost, CostScatter), 2),
            ];

        yield return Row(first, "NEW", 0);
        for (double day = first; day <= end;)
        {
            // The days on which each stage ends, and on which a shock and the age limit come.
            (double installed, double age) = (day, 0);
            double[] ends =
            [
                .. Stages.Select(stage => installed + ((age += stage.Scale * Math.Pow(Exponential(), 1 / stage.Shape)) / use)),
            ];
            (double shock, double limit) = (
                installed + (Exponential() / ShockRate / use),
                installed + ReplacementAge ?? double.PositiveInfinity
            );
            double failure = Math.Ceiling(Math.Min(ends[^1], shock));
            for (bool isRunning = true; isRunning;)
            {
                double visit = Math.Min(
                    limit,
                    Interval is { } usual ? day + Math.Round(Scattered(usual, Lateness)) : double.PositiveInfinity
                );
                day = HidesFailures ? visit : Math.Min(visit, failure);
                if (day > end)
                {
                    yield break;
                }

                bool isSevere = Stages.Length > 1 && day >= ends[^2];
                if (day >= failure)
                {
                    yield return Row(
                        day,
                        HidesFailures ? "FAILED TEST" : "BREAKDOWN",
                        Costs.Failure,
                        mode: shock < ends[^1] ? "ELECTRICAL" : "WEAR"
                    );
                }
                else if (day < limit)
                {
                    yield return Stages.Length == 1
                        ? Row(day, "PASS", Costs.Inspection)
                        : Row(
                            day,
                            "INSPECT",
                            Costs.Inspection,
                            isSevere ? 4
                                : day >= ends[0] ? 3
                                : 1
                        );
                }

                isRunning = day < failure && day < limit && !isSevere;
                if (!isRunning && day < failure)
                {
                    yield return Row(day, "REPLACE", Costs.Replacement);
                }
            }
        }
    }
}

using System.Globalization;
using MathNet.Numerics.Statistics;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Prints what a sweep finds as it goes, and its summary at the end. Safe to share between threads.</summary>
internal sealed class Report(TextWriter output)
{
    /// <summary>The median gap between a design and its floor must stay under this percentage, once there are enough gaps to tell.</summary>
    private const double WidestMedianGap = 4;
    private const int FewestGaps = 30;

    /// <summary>A 95% interval must cover the truth in this percentage of the trials, which chance seldom misses once there are so many.</summary>
    private const double LeastCoverage = 91;
    private const int FewestIntervals = 400;

    /// <summary>What happened no more often than this is listed with its seeds.</summary>
    private const int Rare = 10;

    private readonly Lock gate = new();
    private readonly SortedDictionary<string, List<double>> figures = new(StringComparer.Ordinal);
    private readonly Dictionary<string, List<int>> seeds = [];
    private int cases;
    private int faults;

    public void Add(Trial trial)
    {
        lock (gate)
        {
            cases++;
            foreach ((string heading, double value) in trial.Figures)
            {
                figures.TryAdd(heading, []);
                figures[heading].Add(value);
                seeds.TryAdd(heading, []);
                seeds[heading].Add(trial.Case.Seed);
            }

            foreach (Finding finding in trial.Findings.DistinctBy(finding => finding.Check))
            {
                faults++;
                output.WriteLine(AsTest(trial.Case, finding));
            }
        }
    }

    /// <returns>Whether the sweep has passed.</returns>
    public bool Close()
    {
        foreach ((string heading, List<double> values) in figures)
        {
            string few = values.Count <= Rare ? $" (seeds {string.Join(", ", seeds[heading].Distinct().Order())})" : "";
            output.WriteLine(
                values.TrueForAll(value => value == 1)
                    ? Invariant($"{heading}: {values.Count}{few}")
                    : Invariant(
                        $"{heading}: median {values.Median():G3}, mean {values.Average():G3} of {values.Count}, highest {values.Max():G4} (seed {seeds[heading][values.IndexOf(values.Max())]})"
                    )
            );
        }

        if (figures.GetValueOrDefault(DesignChecks.Gaps) is { Count: >= FewestGaps } gaps && !(gaps.Median() < WidestMedianGap))
        {
            faults++;
            output.WriteLine(Invariant($"The median gap is not under {WidestMedianGap}%."));
        }

        if (figures.GetValueOrDefault(FitChecks.Coverage) is { Count: >= FewestIntervals } covered && !(covered.Average() >= LeastCoverage))
        {
            faults++;
            output.WriteLine(Invariant($"The interval for ρ covers the truth in fewer than {LeastCoverage}% of the trials."));
        }

        output.WriteLine(Invariant($"{cases} cases, {faults} faults"));
        return faults == 0;
    }

    private static string AsTest(Case subject, Finding finding) =>
        Invariant(
            $"""
            // Fault, seed {subject.Seed}: {finding.Message.ReplaceLineEndings($"{Environment.NewLine}// ")}
            [Fact]
            public void {CultureInfo.InvariantCulture.TextInfo.ToTitleCase(finding.Check).Replace(
                "-",
                "",
                StringComparison.Ordinal
            )}_Seed{subject.Seed}() => ShouldPass("{finding.Check}", {subject});

            """
        );
}

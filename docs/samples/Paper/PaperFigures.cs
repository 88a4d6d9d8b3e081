using DelayTimeMaintenance.Optimization;
using OxyPlot;

namespace DelayTimeMaintenance.Samples;

/// <summary>The paper's Figures 4 to 9 under the rules that it states, and the front of cost against risk. Each prints its optima.</summary>
internal static class PaperFigures
{
    private const string CostRate = "Cost per unit of time";

    public static (string Name, Func<Chart> Draw)[] All { get; } =
    [
        ("figure-4", () => OverInterval("Figure 4: by T and M, with ρ = 0.5 and N = 6", 0.5, [(1, 6), (2, 6), (3, 6), (9, 6)])),
        ("figure-5", () => OverInterval("Figure 5: by T and N, with ρ = 0.5 and M = 9", 0.5, [(9, 5), (9, 6), (9, 7)])),
        ("figure-6", () => OverInterval("Figure 6: by T and M, with ρ = 0 and N = 5", 0, [(1, 5), (2, 5), (3, 5), (7, 5)])),
        ("figure-7", () => OverInterval("Figure 7: by T and N, with ρ = 0 and M = 7", 0, [(7, 4), (7, 5), (7, 6), (7, 8)])),
        ("figure-8", () => OverInterval("Figure 8: by T and N, with no repair", 0.5, [(1, 2), (1, 3), (1, 6), (1, 20)])),
        ("figure-9", OverImprovementFactor),
        ("cost-against-risk", CostAgainstRisk),
    ];

    private static Chart OverInterval(string title, double improvementFactor, (int Repairs, int Age)[] curves)
    {
        PolicyOptimizer optimizer = new(PaperExample.Chimney(improvementFactor));
        OptimizationResult[] results = Array.ConvertAll(curves, curve => optimizer.Optimize(
                new PolicySearch
                {
                    InspectionInterval = IntervalRange.Grid(10, 120, step: 1),
                    SevereDefectLimit = CountRange.Exactly(curve.Repairs),
                    AgeLimitIntervals = CountRange.Exactly(curve.Age),
                }
            ));
        OptimizationResult best = results.MinBy(result => result.Evaluation.CostRate)!;
        Chart chart = new(title, Chart.Linear("Inspection interval T"), Chart.Linear(CostRate, best.Evaluation.CostRate - 2, 22));
        foreach (OptimizationResult result in results)
        {
            Console.WriteLine($"      {Describe(result)}");
            chart.Line(
                $"M = {result.Policy.SevereDefectLimit}, N = {result.Policy.AgeLimitIntervals}",
                result.Surface.Select(point => (point.Policy.InspectionInterval, point.CostRate))
            );
        }

        return chart.Mark(best.Policy.InspectionInterval, best.Evaluation.CostRate, Describe(best), HorizontalAlignment.Left);
    }

    private static Chart OverImprovementFactor()
    {
        PolicySearch search = new()
        {
            InspectionInterval = IntervalRange.Grid(15, 40, step: 1),
            SevereDefectLimit = CountRange.Exactly(9),
            AgeLimitIntervals = CountRange.Between(1, 20),
        };
        List<(double Factor, OptimizationResult Best)> results = [];
        foreach (double factor in Enumerable.Range(0, 11).Select(tenths => tenths / 10.0))
        {
            results.Add((factor, new PolicyOptimizer(PaperExample.Chimney(factor)).Optimize(search)));
            Console.WriteLine($"      ρ = {factor:F1}: {Describe(results[^1].Best)}");
        }

        (double bestFactor, OptimizationResult best) = results.MinBy(result => result.Best.Evaluation.CostRate);
        return new Chart(
            "Figure 9: the least cost by ρ, with M = 9 and N up to 20",
            Chart.Linear("Improvement factor ρ (a repair costs 100ρ)", -0.03, 1.03),
            Chart.Linear(CostRate, 6, 12)
        )
            .Line(null, results.Select(result => (result.Factor, result.Best.Evaluation.CostRate)), markers: true)
            .Mark(bestFactor, best.Evaluation.CostRate, Describe(best), HorizontalAlignment.Right);
    }

    private static Chart CostAgainstRisk()
    {
        OptimizationResult best = new PolicyOptimizer(PaperExample.Chimney()).Optimize(
            new PolicySearch
            {
                InspectionInterval = IntervalRange.Grid(5, 40, step: 0.5),
                SevereDefectLimit = CountRange.Exactly(1),
                AgeLimitIntervals = CountRange.NoLimit,
            }
        );
        Console.WriteLine($"      {Describe(best)}");
        return new Chart(
            "What fewer failures cost: no repair, no age limit, T from 5 to 26",
            Chart.Logarithmic("Failures per million units of time"),
            Chart.Linear(CostRate, 4.5, 11)
        )
            .Line(null, best.Front.Select(point => (1e6 * point.FailureRate, point.CostRate)), markers: true)
            .Mark(1e6 * best.Evaluation.FailureRate, best.Evaluation.CostRate, Describe(best), HorizontalAlignment.Right);
    }

    private static string Describe(OptimizationResult result) => $"{result.Evaluation.CostRate:F3} at {result.Policy}";
}

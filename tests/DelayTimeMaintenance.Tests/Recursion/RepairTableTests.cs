using System.Globalization;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Tests.Recursion;

public class RepairTableTests
{
    private static readonly RepairTable Table = RepairTable.Compute(Examples.Chimney, Examples.PaperPolicy);

    [Fact]
    public void Probability_MatchesTheReferenceTable()
    {
        string[][] rows = [.. File.ReadLines(ReferenceCase.PathOf("recursion.csv")).Skip(1).Select(line => line.Split(','))];
        rows.Should().HaveCount(44);
        Table.Converged.Should().BeTrue();
        foreach (double[] row in rows.Select(cells => Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture))))
        {
            (Table.TickLength * row[1]).Should().Be(row[2]);
            Table.Probability((int)row[0], (int)row[1]).Should().BeApproximately(row[3], 1e-9);
        }
    }

    [Fact]
    public void Probability_ByOrderTime_MatchesSimulatedHistories()
    {
        const int Cycles = 100_000;
        Dictionary<(int Tick, int? OrderTick), int> firstRepairs = new PolicySimulator(Examples.Chimney)
            .SimulateHistories(Examples.PaperPolicy, Cycles, seed: 1)
            .Select(history => (Repair: TickOf(history, ObservationKind.Repaired), Order: TickOf(history, ObservationKind.MinorDefect)))
            .Where(x => x.Repair is not null)
            .CountBy(x => (x.Repair!.Value, x.Order < x.Repair ? x.Order : null))
            .ToDictionary();
        foreach (((int tick, int? orderTick), int count) in firstRepairs)
        {
            (Cycles * Table.Probability(1, tick, orderTick)).Should().BeApproximately(count, 4 * Math.Sqrt(count));
        }

        firstRepairs.Should().HaveCountGreaterThan(25);
    }

    [Fact]
    public void Probability_SummedOverTheTable_IsTheExpectedRepairs()
    {
        foreach (
            MaintenanceModel model in new[]
            {
                Examples.Chimney,
                Examples.ChimneyWithRelapse,
                Examples.Chimney with
                {
                    MinorDefectStage = StageDistribution.None,
                },
            }
        )
        {
            MaintenancePolicy policy = new(60, 3, null);
            RepairTable table = RepairTable.Compute(model, policy);
            double repairs = Enumerable
                .Range(1, 5)
                .Sum(repair => Enumerable.Range(0, table.LastTick + 2).Sum(tick => table.Probability(repair, tick)));
            repairs.ShouldBeNear(new PolicyEvaluator(model).Evaluate(policy).ExpectedRepairs, 1e-8);
        }
    }

    private static int? TickOf(UnitHistory history, ObservationKind kind) =>
        history
            .Observations.Where(entry => entry.Kind == kind)
            .Select(entry => (int?)Math.Round(entry.Time / Table.TickLength))
            .FirstOrDefault();
}

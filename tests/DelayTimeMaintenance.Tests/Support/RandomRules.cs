using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Tests.Support;

/// <summary>Seeded generators of rules, and of all that plants face.</summary>
internal static class RandomRules
{
    /// <summary>A rule that looks its decision up in a random table, by the finding, its memory, the spare and one further fact.</summary>
    public static MaintenanceRule Rule(Random random)
    {
        Decision RunOn() =>
            (random.Next(4) == 0 ? Decision.ReturnIn(random.Next(1, 4)) : Decision.InspectIn(random.Next(1, 4))).Remembering(
                random.Next(2)
            );
        Decision Plain() =>
            random.Next(10) switch
            {
                0 => Decision.Replace("Early", 350).OrderingSpare(),
                1 => Decision.Replace("Usual"),
                2 => RunOn().Repairing().OrderingSpare(),
                3 or 4 => RunOn().Repairing(),
                5 or 6 => RunOn().OrderingSpare(),
                _ => RunOn(),
            };
        Decision Any() =>
            random.Next(5) switch
            {
                0 => Decision.Either(random.NextDouble(), Plain(), Any()),
                1 => Decision.IfSpareArrived(Any(), Plain()),
                _ => Plain(),
            };

        (string Name, Func<Visit, bool> Holds)[] facts =
        [
            ("nothing", _ => false),
            ("the phase", visit => visit.TicksToNextInterval == 1),
            ("the tick", visit => visit.Tick % 3 == 0),
            ("the repairs", visit => visit.Repairs == 1),
            ("the order", visit => visit.OrderTime > 0 && visit.OrderTime < visit.Time / 2.1),
            ("the last repair", visit => visit.LastRepairTime < visit.Time / 1.3),
        ];
        (string name, Func<Visit, bool> holds) = facts[random.Next(facts.Length)];
        Decision[] table = [.. Enumerable.Range(0, 32).Select(i => i % 4 == 3 ? Decision.Either(0.9, RunOn(), Any()) : Any())];
        return MaintenanceRule.From($"Random, reading {name}", visit =>
            table[((int?)visit.Finding ?? 3) + (4 * visit.Memory) + (visit.SpareOrdered ? 8 : 0) + (holds(visit) ? 16 : 0)]
        );
    }

    public static InspectionErrors Errors(Random random) =>
        InspectionErrors.From([
            .. Enumerable.Range(0, 6).Select(_ => random.Next(3) == 0 ? 0 : 0.45 * random.NextDouble() * random.NextDouble()),
        ]);

    /// <summary>A model in a unit of time, with wrong findings, shocks, discounting, downtimes, costs of wear and a weak batch.</summary>
    public static MaintenanceModel WithEverything(MaintenanceModel model, double unit, Random random) =>
        model with
        {
            NormalStage = StageDistribution.Mixture(
                (0.15, WeibullStage.FromScale(20 * unit, 1 + (3 * random.NextDouble()))),
                (0.85, model.NormalStage)
            ),
            InspectionErrors = Errors(random),
            ShockRate = 0.004 * random.NextDouble() / unit,
            DiscountRate = 0.01 * random.NextDouble() / unit,
            Downtimes = new()
            {
                PlannedReplacement = 3 * unit,
                Failure = 20 * unit,
                Inspection = 0.5 * unit,
                Repair = 2 * unit,
            },
            Costs = model.Costs with { MinorDefectPerTime = 3 / unit, SevereDefectPerTime = 25 / unit },
        };
}

namespace DelayTimeMaintenance.Sweep;

/// <summary>Random policies on a case's ticks.</summary>
internal static class RandomPolicies
{
    /// <summary>A rule of the catalogue, with limits that keep its cycles short.</summary>
    public static MaintenancePolicy Ready(MaintenanceModel model, Scales scales, Draws draws)
    {
        (int divisor, int ticks) = (draws.Whole(1, 3), draws.Whole(1, 2));
        double interval = divisor * ticks * scales.Tick;
        int longest = (int)Math.Ceiling(2 * scales.Life / interval);
        bool mayBeEndless = model is { FailureRepair: null } && draws.Chance(0.2);
        return new(interval, draws.Whole(1, 4), mayBeEndless ? null : draws.Whole(1, longest))
        {
            ShorteningDivisor = divisor,
            Rule = draws.OneOf(
                MaintenanceRule
                    .CatalogueFor(model)
                    .Skip(model.InspectionMethods.Count > 0 && draws.Chance(0.5) ? MaintenanceRule.Catalogue.Count : 0)
                    .ToArray()
            ),
        };
    }

    /// <summary>A calendar with each of its numbers in use at random, on ticks of about a tenth of the life.</summary>
    public static MaintenancePolicy Calendar(MaintenanceModel model, Scales scales, Draws draws)
    {
        int? Maybe(int least, int most) => draws.Chance(0.6) ? draws.Whole(least, most) : null;
        int middle = draws.Whole(1, 8);
        CalendarBand[] bands = [new(middle, draws.Whole(1, 4)), new(middle + draws.Whole(1, 6), draws.Whole(1, 3))];
        return new(scales.Tick * Math.Ceiling(scales.Life / scales.Tick / 10), draws.Chance(0.2) ? 2 : null, draws.Whole(3, 25))
        {
            ShorteningDivisor = 1,
            Rule = new CalendarRule
            {
                FirstInspection = draws.Whole(1, 5),
                Interval = draws.Whole(1, 4),
                Bands = bands[..draws.Whole(0, 2)],
                RepairsBeforeAge = draws.Chance(0.2) ? 0 : Maybe(1, 14),
                RepairDelay = Maybe(1, 4) ?? 0,
                IntervalAfterRepair = Maybe(1, 5),
                ReplacementDelay = Maybe(1, 6) ?? 0,
                OrderDelay = Maybe(0, 3),
                WatchInterval = Maybe(1, 3),
                NormalFindingCancelsWork = draws.Chance(0.5),
                SevereDelay = Maybe(1, 3) ?? 0,
                OrderAge = Maybe(0, 16),
                RepairsWithoutInspecting = draws.Chance(0.15),
                ReplacesSevereDefects = draws.Chance(0.3),
                Method =
                    model.InspectionMethods is [{ } method] && method.Downtime + model.Downtimes.Repair <= scales.Tick ? method.Name : null,
            },
        };
    }

    /// <summary>A rule that looks its decision up in a random table, by the finding, its memory, the spare and one further fact.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="scales">Its scales.</param>
    /// <param name="draws">The random numbers.</param>
    /// <param name="isRandomised">Whether it may choose by chance.</param>
    public static MaintenancePolicy Arbitrary(MaintenanceModel model, Scales scales, Draws draws, bool isRandomised)
    {
        Decision RunOn() =>
            (draws.Chance(0.25) ? Decision.ReturnIn(draws.Whole(1, 3)) : ByAnyMethod(Decision.InspectIn(draws.Whole(1, 3)), model, draws))
                .Remembering(draws.Whole(0, 1));
        Decision Plain() =>
            draws.Whole(0, 11) switch
            {
                0 => Decision.Replace("Early", 0.9 * scales.Money).OrderingSpare(),
                1 => Decision.Replace("Usual"),
                2 => RunOn().Repairing().OrderingSpare(),
                3 or 4 => RunOn().Repairing(),
                5 or 6 => RunOn().OrderingSpare(),
                _ => RunOn(),
            };
        Decision Any() =>
            draws.Whole(0, 4) switch
            {
                0 when isRandomised => Decision.Either(draws.Between(0, 1), Plain(), Any()),
                1 => Decision.IfSpareArrived(Any(), Plain()),
                _ => Plain(),
            };
        (string name, Func<Visit, bool> holds) = draws.OneOf<(string, Func<Visit, bool>)>(
            ("nothing", _ => false),
            ("the phase", visit => visit.TicksToNextInterval == 1),
            ("the tick", visit => visit.Tick % 3 == 0),
            ("the repairs", visit => visit.Repairs == 1),
            ("the order", visit => visit.OrderTime > 0 && visit.OrderTime < visit.Time / 2.17),
            ("the last repair", visit => visit.LastRepairTime < visit.Time / 1.37)
        );

        // The first entries serve at tick 0, where a cycle must not end.
        Decision[] table = [.. Enumerable.Range(0, 32).Select(i => i % 16 == 0 ? RunOn() : Any())];
        int divisor = draws.Whole(1, 3);
        return new(divisor * scales.Tick * Math.Ceiling(scales.Life / scales.Tick / 10), draws.Whole(1, 5), draws.Whole(2, 12 / divisor))
        {
            ShorteningDivisor = divisor,
            Rule = MaintenanceRule.From($"Arbitrary, reading {name}", visit =>
                table[((int?)visit.Finding + 1 ?? 0) + (4 * visit.Memory) + (visit.SpareOrdered ? 8 : 0) + (holds(visit) ? 16 : 0)]
            ),
        };
    }

    private static Decision ByAnyMethod(Decision inspection, MaintenanceModel model, Draws draws) =>
        model.InspectionMethods.Count > 0 && draws.Chance(0.5) ? inspection.Using(draws.OneOf(model.InspectionMethods).Name) : inspection;
}

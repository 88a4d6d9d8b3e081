using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Makes a <see cref="WorkPlan.Today"/>.</summary>
internal static class TodaysList
{
    /// <summary>What is granted, in order of rank. Then what a plan with no limits would do besides, by what it saves for what it takes.</summary>
    /// <param name="fleet">The fleet.</param>
    /// <param name="ranking">The plan's ranking.</param>
    /// <param name="need">The ranking with no limits.</param>
    /// <param name="limits">The plan's limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static PlannedWork[] Of(
        Fleet fleet,
        WorkRanking ranking,
        WorkRanking need,
        WorkLimits limits,
        CancellationToken cancellationToken
    )
    {
        FleetRun run = new(fleet, ranking, limits, fleet.Calendar.Periods, cancellationToken);
        run.ChooseToday();
        Savings SavingsOf(int unit, WorkRanking by) => by.Ask(run.Units[unit], fleet.Calendar.Periods, moneyKeeps: false);
        PlannedWork Entry(int unit, WorkKind work, bool isFunded) =>
            new()
            {
                Unit = fleet.Members[unit].Position,
                Name = fleet.Members[unit].Unit.History.Name,
                Kind = work,
                Price = run.Units[unit].PriceOf(work),
                Saving = SavingsOf(unit, isFunded && ranking.IsInMoney ? ranking : need).Of(work),
                IsFunded = isFunded,
            };

        int[] all = [.. Enumerable.Range(0, run.Units.Length)];
        return
        [
            .. from funding in (Funding[])[run.Inspections, run.Work]
            from request in funding.Requests.ToArray().Index()
            where funding.IsGranted(request.Index)
            select Entry(request.Item.Unit, request.Item.Work, isFunded: true),
            .. from unit in all
            where run.Inspections.HasNothing(unit) && run.Work.HasNothing(unit) && run.Units[unit].PeriodsUnseen > 0
            where run.Units[unit].MustBeInspected || SavingsOf(unit, need).Inspection > 0
            let entry = Entry(unit, WorkKind.Inspection, isFunded: false)
            orderby entry.Saving descending
            select entry,
            .. from unit in all
            where run.Work.HasNothing(unit) && run.IsKnownToday(unit)
            let work = SavingsOf(unit, need).BestWork
            where work is not null
            let entry = Entry(unit, work.Value, isFunded: false)
            orderby entry.Saving / entry.Price descending
            select entry,
        ];
    }
}

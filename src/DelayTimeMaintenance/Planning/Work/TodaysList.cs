using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Makes a <see cref="WorkPlan.Today"/>.</summary>
internal static class TodaysList
{
    /// <summary>What is granted, and then what is refused though a plan with no limits would see to that unit too. Each is in order of what it saves for what it takes.</summary>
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
        IEnumerable<PlannedWork> Listed(Funding funding, bool isFunded) =>
            from each in funding.Requests.ToArray().Index()
            let request = each.Item
            let unit = run.Units[request.Unit]
            let wanted = SavingsOf(request.Unit, need)
            where
                isFunded
                    ? funding.IsGranted(each.Index)
                    : funding.HasNothing(request.Unit)
                        && (
                            request.Work == WorkKind.Inspection
                                ? unit.MustBeInspected || wanted.Inspection > 0
                                : wanted.BestWork is not null
                        )
            group request by request.Unit into own
            let work = own.MaxBy(request => request.Saving).Work
            let entry = new PlannedWork
            {
                Unit = fleet.Members[own.Key].Position,
                Name = fleet.Members[own.Key].Unit.History.Name,
                Kind = work,
                Price = run.Units[own.Key].PriceOf(work),
                Saving = SavingsOf(own.Key, ranking.IsInMoney ? ranking : need).Of(work),
                IsFunded = isFunded,
            }
            orderby work == WorkKind.Inspection ? entry.Saving : entry.Saving / entry.Price descending
            select entry;
        return [.. Listed(run.Inspections, true), .. Listed(run.Work, true), .. Listed(run.Inspections, false), .. Listed(run.Work, false)];
    }
}

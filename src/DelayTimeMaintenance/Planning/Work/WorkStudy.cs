using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>Makes the plans for one fleet under any limits. They share its inductions and its random numbers. For one thread.</summary>
/// <param name="fleet">The fleet.</param>
/// <param name="futures">The futures that each stated figure comes from.</param>
internal sealed class WorkStudy(Fleet fleet, int futures)
{
    private readonly RankingSearch search = new(fleet, futures);
    private (WorkRanking Ranking, FleetOutcome Outcome)? unlimited;

    /// <summary>Chooses a ranking for some limits, and plays it.</summary>
    public (WorkRanking Ranking, FleetOutcome Outcome) Solve(WorkLimits limits, Job job)
    {
        if (limits.AreNone && unlimited is { } known)
        {
            return known;
        }

        WorkRanking ranking = search.Choose(limits.AreNone ? WorkLimits.None : limits, job.Part(0, 0.7));
        (WorkRanking, FleetOutcome) solved = (
            ranking,
            Play(ranking, limits.AreNone ? WorkLimits.None : limits, Need(job), job.Part(0.7, 1))
        );
        unlimited = limits.AreNone ? solved : unlimited;
        return solved;
    }

    public WorkPlan PlanFor(WorkLimits limits, Job job) => PlanFor(limits, Solve(limits, job.Part(0, 0.6)), job.Part(0.6, 1));

    public WorkPlan PlanFor(WorkLimits limits, (WorkRanking Ranking, FleetOutcome Outcome) solved, Job job)
    {
        (FleetOutcome outcome, int periods) = (solved.Outcome, fleet.Calendar.Periods);
        FleetOutcome worstFirst = Play(WorkRanking.WorstFirst, limits, need: null, job.Part(0, 0.4));
        return new()
        {
            Budgets = limits.Budgets.All(double.IsFinite) ? limits.Budgets : null,
            Cost = new([.. outcome.Costs]),
            WorstFirstCost = new([.. worstFirst.Costs]),
            UnlimitedCost = new([.. Solve(WorkLimits.None, job.Part(0.4, 1)).Outcome.Costs]),
            Saving = new([.. worstFirst.Costs.Zip(outcome.Costs, (usual, planned) => usual - planned)]),
            Today = TodaysList.Of(fleet, solved.Ranking, Need(job), limits, job.CancellationToken),
            Next =
            [
                .. from member in fleet.Members.Index()
                let next = outcome.NextWork(member.Index)
                where next is not null
                orderby next.Value.Date
                select new ExpectedWork
                {
                    Unit = member.Item.Position,
                    Name = member.Item.Unit.History.Name,
                    Kind = next.Value.Work,
                    Time = next.Value.Date * fleet.Calendar.PeriodLength,
                },
            ],
            Periods = [.. Enumerable.Range(0, periods).Select(period => PeriodOf(outcome, period, period + 1))],
            BudgetPeriods =
            [
                .. Enumerable.Range(0, periods).Chunk(limits.PeriodsPerBudget).Select(some => PeriodOf(outcome, some[0], some[^1] + 1)),
            ],
            Total = PeriodOf(outcome, 0, periods),
        };
    }

    public bool Meets(FleetOutcome outcome, BudgetTarget target) =>
        !(outcome.Total(WorkFigure.Failures) / fleet.Calendar.Periods > target.MostFailures)
        && !(outcome.Total(WorkFigure.SevereDefect) / fleet.Calendar.Periods / fleet.Members.Length > target.MostSevereDefectShare);

    /// <summary>What the induction itself makes the fleet cost until it closes, with no limits. It shares no arithmetic with the simulation.</summary>
    public double InducedCost(Job job) =>
        fleet.Members.Sum(member =>
        {
            (UnitClass owner, MaintenanceCosts costs) = (fleet.Classes[member.Class], fleet.Classes[member.Class].Model.Costs);
            owner
                .ValuesAt(costs, WorkLimits.None, job)
                .Appraise(member.Belief, member.Unit.Age / owner.Tick, fleet.Calendar.Periods, costs, out double cost);
            return cost;
        });

    /// <summary>What the units ask for if nothing is scarce.</summary>
    private WorkRanking Need(Job job) => WorkRanking.BySaving(fleet, default, WorkLimits.None, job);

    private FleetOutcome Play(WorkRanking ranking, WorkLimits limits, WorkRanking? need, Job job) =>
        new(fleet, ranking, limits, fleet.Calendar.Periods, ..futures, need, job);

    private WorkPeriod PeriodOf(FleetOutcome outcome, int from, int to)
    {
        ForecastFigure Sum(WorkFigure figure) => new(outcome.Of(figure, from, to));
        ForecastFigure Share(WorkFigure figure) =>
            new(Array.ConvertAll(outcome.Of(figure, to - 1, to), count => count / Math.Max(1, fleet.Members.Length)));
        return new()
        {
            Start = from * fleet.Calendar.PeriodLength,
            End = to * fleet.Calendar.PeriodLength,
            Spent = Sum(WorkFigure.Spent),
            Cost = Sum(WorkFigure.Cost),
            Failures = Sum(WorkFigure.Failures),
            Inspections = Sum(WorkFigure.Inspections),
            Repairs = Sum(WorkFigure.Repairs),
            PlannedReplacements = Sum(WorkFigure.Replacements),
            Backlog = new(outcome.Of(WorkFigure.Backlog, to - 1, to)),
            NormalShare = Share(WorkFigure.Normal),
            MinorDefectShare = Share(WorkFigure.MinorDefect),
            SevereDefectShare = Share(WorkFigure.SevereDefect),
            HiddenFailureShare = Share(WorkFigure.FailedUnseen),
        };
    }
}

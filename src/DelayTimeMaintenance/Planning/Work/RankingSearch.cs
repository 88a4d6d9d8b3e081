using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>Chooses how a plan ranks its work, by trial on futures of its own. For one thread.</summary>
/// <remarks>
/// The induction knows no limits, so under tight ones it counts on later work that will not be funded. Dearer prices correct that. Worst
/// first and doing nothing are tried too, so that a plan is never clearly costlier than either.
/// </remarks>
/// <param name="fleet">The fleet.</param>
/// <param name="firstFuture">The first future that no stated figure uses.</param>
internal sealed class RankingSearch(Fleet fleet, int firstFuture)
{
    /// <summary>A trial plays about so many periods of units in all, and no more than so many futures of units.</summary>
    private const double TrialSteps = 2e6;
    private const double TrialUnitFutures = 4e4;
    private const int FewestFutures = 8;
    private const int MostFutures = 4000;

    /// <summary>A fleet that goes on is tried over this many of its longest lives, whatever the plan's own length, so that it is not run down.</summary>
    private const double Lives = 4;
    private const int MostPeriods = 600;

    /// <summary>A limit that refuses less than this share of what is done is not worth a shadow price.</summary>
    private const double Slack = 0.02;

    /// <summary>Each shadow price on inspections is this many times the one before.</summary>
    private const double Growth = 3;

    /// <summary>The shadow prices on money to try, in order.</summary>
    private static ReadOnlySpan<double> Surcharges => [0.3, 1, 2.5, 6, 15, 40];

    /// <summary>The most futures that the trials of a fleet take.</summary>
    public static int FuturesFor(double units) => (int)Math.Clamp(TrialUnitFutures / units, FewestFutures, MostFutures);

    public WorkRanking Choose(WorkLimits limits, Job job)
    {
        double life = fleet.Classes.Select(each => each.Life / each.TicksPerPeriod).DefaultIfEmpty().Max();
        int periods = fleet.Calendar.Closes
            ? fleet.Calendar.Periods
            : (int)Math.Min(MostPeriods, Math.Ceiling(Lives * life) + (limits.Budgets.Count * (double)limits.PeriodsPerBudget));
        int futures = (int)Math.Clamp(TrialSteps / fleet.Members.Length / periods, FewestFutures, FuturesFor(fleet.Members.Length));
        int round = 0;
        (WorkRanking Ranking, FleetOutcome Outcome) Try(WorkRanking ranking) =>
            (ranking, new(fleet, ranking, limits, periods, firstFuture..(firstFuture + futures), need: null, job.Round(round++)));

        Scarcity scarcity = default;
        (WorkRanking Ranking, FleetOutcome Outcome) best = Try(WorkRanking.BySaving(fleet, scarcity, limits, job));

        // A rival takes over if it is cheaper by more than a standard error. One that is dearer by as much ends a climb.
        int Compare(WorkRanking ranking)
        {
            (WorkRanking, FleetOutcome Outcome) rival = Try(ranking);
            (double gain, double error) = SampleMean.Of([.. best.Outcome.Costs.Zip(rival.Outcome.Costs, (own, other) => own - other)]);
            best = gain > error / 2 ? rival : best;
            return Math.Abs(gain) > error / 2 ? Math.Sign(gain) : 0;
        }

        void Climb(IEnumerable<Scarcity> steps)
        {
            int ties = 0;
            foreach (Scarcity step in steps)
            {
                int result = Compare(WorkRanking.BySaving(fleet, step, limits, job));
                (scarcity, ties) = result > 0 ? (step, 0) : (scarcity, ties + 1);
                if (result < 0 || ties == 3)
                {
                    break;
                }
            }
        }

        double missed = best.Outcome.Total(WorkFigure.MissedSaving) / periods;
        if (
            missed > 0
            && limits.MostInspections > 0
            && best.Outcome.Total(WorkFigure.MissedInspections) > Slack * best.Outcome.Total(WorkFigure.Inspections)
        )
        {
            Climb(Enumerable.Range(-1, Surcharges.Length).Select(step => new Scarcity(0, missed * Math.Pow(Growth, step))));
        }

        if (limits.GreatestBudget > 0 && best.Outcome.Total(WorkFigure.Refused) > Slack * best.Outcome.Total(WorkFigure.Spent))
        {
            Scarcity first = scarcity;
            Climb(Surcharges.ToArray().Select(surcharge => first with { OfMoney = surcharge }));
        }

        // Money is less scarce towards the close, when less work pays.
        foreach (double surcharge in (double[])[.. Surcharges.ToArray().Where(each => each < scarcity.OfMoney / 3).TakeLast(1), 0])
        {
            (WorkRanking steady, int length) = (best.Ranking, 2);
            for (; fleet.Calendar.Closes && scarcity.OfMoney > 0 && length <= Math.Min(periods, life); length *= 2)
            {
                if (Compare(steady.EndingWith(WorkRanking.BySaving(fleet, scarcity with { OfMoney = surcharge }, limits, job), length)) < 0)
                {
                    break;
                }
            }
        }

        if (limits.MostInspections > 0 && fleet.Classes.Any(each => each is { CanBeWrong: true, Telling: > 0 }))
        {
            Compare(WorkRanking.BySaving(fleet, scarcity with { TrustsOnlyPerfect = true }, limits, job));
        }

        Compare(WorkRanking.WorstFirst);
        Compare(WorkRanking.Nothing);
        return best.Ranking;
    }
}

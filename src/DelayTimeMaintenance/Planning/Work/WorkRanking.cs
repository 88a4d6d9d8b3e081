using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Planning;

/// <summary>A way to say what each unit asks for on a date. Safe to share between threads.</summary>
internal abstract class WorkRanking
{
    /// <summary>The common practice: inspect everything, and replace the severe units that are likeliest to fail.</summary>
    public static WorkRanking WorstFirst { get; } = new ByRisk();

    /// <summary>No work at all.</summary>
    public static WorkRanking Nothing { get; } = new Idle();

    /// <summary>Whether what it asks with is a sum of money saved.</summary>
    public bool IsInMoney => this is ByValue or Changing;

    /// <summary>Each move asks for its place by what it saves, by the induction at some shadow prices.</summary>
    public static WorkRanking BySaving(Fleet fleet, Scarcity scarcity, WorkLimits limits, Job job)
    {
        (MaintenanceCosts Prices, WorkValues Values)[] solved = new (MaintenanceCosts, WorkValues)[fleet.Classes.Length];
        job.Silent.ForEach(
            solved.Length,
            fleet.Threads,
            i =>
            {
                MaintenanceCosts prices = fleet.Classes[i].PricesUnder(scarcity, limits);
                solved[i] = (prices, fleet.Classes[i].ValuesAt(prices, limits, job));
            }
        );
        return new ByValue(solved, scarcity);
    }

    /// <summary>This ranking, but another for the last few periods before the close.</summary>
    public WorkRanking EndingWith(WorkRanking last, int periods) => new Changing(this, last, periods);

    /// <summary>What a unit asks for. A move is asked for if its figure is above 0, and ranked by that figure, over its price if it needs money.</summary>
    /// <param name="unit">A running unit.</param>
    /// <param name="periodsLeft">The periods until the plant closes, if it does.</param>
    /// <param name="moneyKeeps">Whether money that is not spent today can be spent on the next date.</param>
    public abstract Savings Ask(FleetUnit unit, int periodsLeft, bool moneyKeeps);

    private sealed class ByValue((MaintenanceCosts Prices, WorkValues Values)[] solved, Scarcity scarcity) : WorkRanking
    {
        /// <summary>A saving below this share of the unit's stake, or of the price, may be rounding.</summary>
        private const double ShareOfStake = 1e-7;
        private const double ShareOfPrice = 1e-3;

        public override Savings Ask(FleetUnit unit, int periodsLeft, bool moneyKeeps)
        {
            (MaintenanceCosts shadow, WorkValues values) = solved[unit.Member.Class];
            (MaintenanceCosts real, double least) = (unit.Member.Model.Costs, ShareOfStake * unit.Class.Stake);
            Savings net = values.Appraise(unit.Belief, unit.Age, periodsLeft, real, out _);

            // Money that keeps has other uses, so work must then pay at its shadow price.
            (double repair, double replacement) = (net.Repair - least, net.Replacement - least);
            if (moneyKeeps && (repair > 0 || replacement > 0))
            {
                Savings dear = values.Appraise(unit.Belief, unit.Age, periodsLeft, shadow, out _);
                (repair, replacement) = (dear.Repair > 0 ? repair : 0, dear.Replacement > 0 ? replacement : 0);
            }

            // Where a repair is a renewal at the same price, it is called a replacement.
            bool isRenewal = repair <= replacement + (ShareOfPrice * real.Repair) && real.Repair >= unit.PriceOf(WorkKind.Replacement);

            // The induction is told when a defect began. An owner learns that only by looking, so a free look is always taken.
            double inspection =
                !unit.Class.IsInspected(scarcity) ? -real.Inspection
                : real.Inspection == 0 ? Math.Max(least, net.Inspection)
                : net.Inspection - least;
            return new(inspection, isRenewal ? 0 : repair, replacement);
        }
    }

    private sealed class Changing(WorkRanking first, WorkRanking last, int periods) : WorkRanking
    {
        public override Savings Ask(FleetUnit unit, int periodsLeft, bool moneyKeeps) =>
            (periodsLeft > periods ? first : last).Ask(unit, periodsLeft, moneyKeeps);
    }

    private sealed class ByRisk : WorkRanking
    {
        public override Savings Ask(FleetUnit unit, int periodsLeft, bool moneyKeeps) =>
            new(
                unit.PeriodsUnseen,
                0,
                unit.Belief.Finding == UnitState.SevereDefect
                    ? (1e-9 + unit.Belief.RiskAt(unit.Age)) * Math.Max(1e-100, unit.PriceOf(WorkKind.Replacement))
                    : 0
            );
    }

    private sealed class Idle : WorkRanking
    {
        public override Savings Ask(FleetUnit unit, int periodsLeft, bool moneyKeeps) => default;
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>One way in which a run can start, with its weight and its stages. A run is the stretch from new, or from a repair, to the next repair or the cycle's end.</summary>
public sealed class RunStart
{
    /// <summary>Each stage, with its virtual age and its cumulative hazard at that age.</summary>
    private readonly (StageDistribution Stage, double Age, double Worn)[] stages;

    internal RunStart(MaintenanceModel model, double step, int tick, int? orderTick, double probability, double repairs)
    {
        (Tick, OrderTick, Time, OrderTime, Probability, Repairs) = (tick, orderTick, tick * step, orderTick * step, probability, repairs);
        stages =
        [
            .. from role in Enum.GetValues<WearStage>()
            let age = model.Repair.VirtualAgeOfRun(Time, role)
            select (model.Stage(role), age, model.Stage(role).CumulativeHazard(age)),
        ];
    }

    /// <summary>p: the time step of the last repair, or 0 for a new unit.</summary>
    public int Tick { get; }

    /// <summary>q: the time step at which the spare was ordered, or null if it was not ordered before this run.</summary>
    public int? OrderTick { get; }

    /// <summary>T_p.</summary>
    public double Time { get; }

    /// <summary>T_q, or null.</summary>
    public double? OrderTime { get; }

    /// <summary>The probability that a cycle has such a run: P_m(p, q), summed over m.</summary>
    public double Probability { get; }

    /// <summary>The mean number of repairs so far, given that it has.</summary>
    public double Repairs { get; }

    /// <summary>The joint density of this run's three stages, f_(X_n, p+1) after the paper's equation (1).</summary>
    /// <param name="x">The time that it stays normal; finite and at least 0.</param>
    /// <param name="y">The time that its defect stays minor, likewise.</param>
    /// <param name="z">The time that it stays severe, likewise.</param>
    /// <returns>The density.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public double Density(double x, double y, double z) =>
        DensityOf(0, Guard.NonNegative(x)) * DensityOf(1, Guard.NonNegative(y)) * DensityOf(2, Guard.NonNegative(z));

    /// <summary>The terms for a region that is given by three windows of time from the cycle's start. An upper end may be infinite.</summary>
    /// <remarks>The run is taken to be left alone. So the windows must leave out every run that an inspection would have ended before your event.</remarks>
    /// <param name="minor">Within which the defect begins: T_p + x.</param>
    /// <param name="severe">Within which it turns severe: T_p + x + y.</param>
    /// <param name="failure">Within which the unit fails, or would have failed: T_p + x + y + z.</param>
    /// <param name="cycleCost">The cost of the whole cycle, given x, y and z.</param>
    /// <param name="cycleLength">Its length, likewise.</param>
    /// <returns>One term, or two where the lower limit of y has two cases, as with the paper's δ; none if the region is empty.</returns>
    /// <exception cref="ArgumentException">A function is null, or a window does not start at a finite time that is no later than its end.</exception>
    public IReadOnlyList<EventTerm> Terms(
        (double From, double To) minor,
        (double From, double To) severe,
        (double From, double To) failure,
        Func<double, double, double, double> cycleCost,
        Func<double, double, double, double> cycleLength
    )
    {
        static void Require((double From, double To) window, string name)
        {
            if (!(double.IsFinite(window.From) && window.From <= window.To))
            {
                throw Guard.OutOfRange(name, Guard.Text($"({window.From}, {window.To})"), "a window from a finite time to one no earlier");
            }
        }

        Require(minor, nameof(minor));
        Require(severe, nameof(severe));
        Require(failure, nameof(failure));
        (double, double) After(double elapsed, (double From, double To) window) =>
            (Math.Max(0, window.From - Time - elapsed), window.To - Time - elapsed);
        (double From, double To)[] cases = [(minor.From, Math.Min(minor.To, severe.From)), (Math.Max(minor.From, severe.From), minor.To)];
        return
        [
            .. from window in cases
            where !(window.To <= Math.Max(Time, window.From))
            select new EventTerm
            {
                Start = this,
                X = After(0, window),
                Y = x => After(x, severe),
                Z = (x, y) => After(x + y, failure),
                CycleCost = cycleCost,
                CycleLength = cycleLength,
            },
        ];
    }

    /// <summary>The probability that a stage ends between two durations, and the duration at a share of that probability.</summary>
    internal (double Probability, double Duration) Draw(int stage, (double Lower, double Upper) limits, double share)
    {
        (StageDistribution own, double age, double worn) = stages[stage];
        if (!(limits.Lower >= 0 && double.IsFinite(limits.Lower)) || double.IsNaN(limits.Upper))
        {
            throw new InvalidOperationException(
                Guard.Text(
                    $"A term's {"XYZ"[stage]} gave ({limits.Lower}, {limits.Upper}); the lower limit must be finite and at least 0, and the upper a number or infinity."
                )
            );
        }

        double from = own.CumulativeHazard(age + limits.Lower);
        double to = double.IsPositiveInfinity(limits.Upper)
            ? limits.Upper
            : own.CumulativeHazard(age + Math.Max(limits.Lower, limits.Upper));
        double within = 1 - Math.Exp(from - to);
        double probability = Math.Exp(worn - from) * within;
        return probability > 0
            ? (
                probability,
                Math.Clamp(own.InverseCumulativeHazard(from - Math.Log(1 - (share * within))) - age, limits.Lower, limits.Upper)
            )
            : (0, limits.Lower);
    }

    private double DensityOf(int stage, double duration) =>
        stages[stage] is var (own, age, worn) && Math.Exp(worn - own.CumulativeHazard(age + duration)) is > 0 and double survival
            ? own.Hazard(age + duration) * survival
            : 0;
}

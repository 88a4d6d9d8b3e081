using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Planning;

/// <summary>What the owner knows of a unit: for each state, the chance that it was in it when last seen, and for how long it had been.</summary>
/// <remarks>With right findings one state has all the chance. Times are in ticks.</remarks>
internal struct Belief
{
    /// <summary>A state that is less likely than this is forgotten.</summary>
    private const double LeastChance = 1e-5;

    public Guesses States;

    /// <summary>The chance that it had failed, and the inspection missed that.</summary>
    public double Failed;

    /// <summary>The last finding since the last repair.</summary>
    public UnitState? Finding;

    private readonly UnitClass owner;
    private readonly RunSightings run;
    private readonly double start;

    /// <summary>The belief in a run that has just started, at some age.</summary>
    public Belief(UnitClass owner, double start)
    {
        (this.owner, this.start, SeenAt, run) = (owner, start, start, owner.RunStartingAt(start));
        States[0] = new(1, 0, run.Nearest(UnitState.Normal, 0, 0));
    }

    /// <summary>The age at the last finding, or else at the run's start.</summary>
    public double SeenAt { get; private set; }

    /// <summary>The chance that a unit which runs at some age fails within a period.</summary>
    public readonly double RiskAt(double age)
    {
        (double running, double failing) = (0, 0);
        for (int state = 0; state < Guesses.Count; state++)
        {
            Drift drift = DriftOf(state, age - SeenAt);
            (running, failing) = (
                running + (States[state].Chance * drift.Running),
                failing + (States[state].Chance * drift.Running * drift.Risk)
            );
        }

        return running > 0 ? failing / running : 1;
    }

    /// <summary>Takes in a finding at some age.</summary>
    /// <param name="age">No earlier than the last.</param>
    /// <param name="finding">What was reported.</param>
    /// <param name="chances">The chance of that report in each state.</param>
    public void Hear(double age, UnitState finding, ByState chances)
    {
        double ticks = age - SeenAt;
        double spanned = ticks > 0 ? Math.Max(1, ticks) : 0;
        (Guess normal, Guess minor, Guess severe) = (States[0], States[1], States[2]);
        (Drift ofNormal, Drift ofMinor, Drift ofSevere) = (DriftOf(0, spanned), DriftOf(1, spanned), DriftOf(2, spanned));
        (double newMinor, double oldMinor) = (normal.Chance * ofNormal.Minor, minor.Chance * ofMinor.Minor);
        (double fromNormal, double fromMinor, double oldSevere) = (
            normal.Chance * ofNormal.Severe,
            minor.Chance * ofMinor.Severe,
            severe.Chance * ofSevere.Severe
        );
        ByState before = new(normal.Chance * ofNormal.Normal, newMinor + oldMinor, fromNormal + fromMinor + oldSevere);
        ByState stood = new(
            before.Normal * (age - start),
            (newMinor * ofNormal.MinorTicks) + (oldMinor * (minor.Since + ticks)),
            (fromNormal * ofNormal.SevereTicks) + (fromMinor * ofMinor.SevereTicks) + (oldSevere * (severe.Since + ticks))
        );
        ByState seeable = new(1, run.Has(UnitState.MinorDefect) ? 1 : 0, run.Has(UnitState.SevereDefect) ? 1 : 0);
        double missed = finding == UnitState.Normal ? owner.MissChance * Math.Max(0, 1 - before.Running) : 0;
        ByState after = (before * chances * seeable) with { Failed = missed };

        // The tables leave out what is very rare. If it has come about even so, the finding is all that is known.
        after =
            after.Sum > 0 ? after
            : (chances * seeable).Running > 0 ? (chances * seeable).RunningPart
            : ByState.Only(
                seeable.Severe > 0 ? UnitState.SevereDefect
                : seeable.Minor > 0 ? UnitState.MinorDefect
                : UnitState.Normal
            );
        for (UnitState state = UnitState.Normal; state <= UnitState.SevereDefect; state++)
        {
            double chance = after[state] / after.Sum;
            double since =
                state == UnitState.Normal ? age - start
                : before[state] > 0 ? stood[state] / before[state]
                : 0;
            States[(int)state] = chance > LeastChance ? new(chance, since, run.Nearest(state, age - start, since)) : default;
        }

        (Failed, SeenAt, Finding) = (after.Failed / after.Sum, age, finding);
    }

    private readonly Drift DriftOf(int state, double ticks) =>
        States[state].Sighting is { Drifts: var drifts } ? drifts[Math.Min(drifts.Length - 1, owner.Scale.PositionOf(ticks))] : default;

    /// <summary>One state that the unit may have been in.</summary>
    /// <param name="Chance">The chance of that.</param>
    /// <param name="Since">The whole ticks that it had been in it.</param>
    /// <param name="Sighting">The nearest that is tabulated; null if there is no chance.</param>
    internal readonly record struct Guess(double Chance, double Since, Sighting? Sighting);

    [InlineArray(Count)]
    internal struct Guesses
    {
        public const int Count = 3;

        private Guess first;
    }
}

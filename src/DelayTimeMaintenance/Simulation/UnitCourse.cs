using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Simulation;

/// <summary>The true course of one run, which its owner does not see. Times are from the cycle's start.</summary>
/// <param name="Start">The last repair, or 0.</param>
/// <param name="Minor">When the defect begins.</param>
/// <param name="Severe">When it turns severe.</param>
/// <param name="Failure">When the unit wears out.</param>
internal readonly record struct UnitCourse(double Start, double Minor, double Severe, double Failure)
{
    public static UnitCourse Draw(double start, in RunStages stages, ref Xoshiro256 random)
    {
        double minor = start + stages.Normal.DurationAt(random.NextExponential());
        double severe = minor + stages.Minor.DurationAt(random.NextExponential());
        return new(start, minor, severe, severe + stages.Severe.DurationAt(random.NextExponential()));
    }

    public static UnitCourse Endless(double start) => new(start, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public UnitState StateAt(double time) =>
        time >= Severe ? UnitState.SevereDefect
        : time >= Minor ? UnitState.MinorDefect
        : UnitState.Normal;

    public LastRun Until(double time) =>
        new()
        {
            StartTime = Start,
            NormalDuration = Math.Min(Minor, time) - Start,
            MinorDefectDuration = Math.Min(Severe, time) - Math.Min(Minor, time),
            SevereDefectDuration = time - Math.Min(Severe, time),
        };
}

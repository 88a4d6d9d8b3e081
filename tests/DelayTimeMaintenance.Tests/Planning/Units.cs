using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tests.Planning;

internal static class Units
{
    /// <summary>The chimney that has just shown a minor defect, with its spare on the way.</summary>
    public static UnitInService A { get; } =
        Of(90, (27, ObservationKind.Normal), (54, ObservationKind.Normal), (81, ObservationKind.MinorDefect)) with
        {
            SpareOrderTime = 81,
        };

    public static UnitInService Of(double age, params (double Time, ObservationKind Kind)[] entries) =>
        new(new([.. entries.Select(entry => new Observation(entry.Time, entry.Kind))]), age);
}

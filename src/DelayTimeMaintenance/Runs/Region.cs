namespace DelayTimeMaintenance.Runs;

/// <summary>A set of a run's histories, in ticks from its start. The run is looked at on the tick <paramref name="End"/>.</summary>
/// <param name="OnsetFrom">The minor defect begins after this tick.</param>
/// <param name="OnsetTo">It begins by this tick.</param>
/// <param name="SevereFrom">It turns severe, if it does by the end, after this tick.</param>
/// <param name="End">The tick of the inspection or the age limit.</param>
internal readonly record struct Region(int OnsetFrom, int OnsetTo, int SevereFrom, int End)
{
    public Windows InTime(double tick) => new(OnsetFrom * tick, OnsetTo * tick, SevereFrom * tick, End * tick, End * tick);
}

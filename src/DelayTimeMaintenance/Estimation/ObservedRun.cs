namespace DelayTimeMaintenance.Estimation;

/// <summary>All that the records say of one run. The windows are in time from its start, and open-ended until a finding closes them.</summary>
/// <param name="Start">When the run began: 0, or the time of a repair.</param>
/// <param name="LastNormal">The defect began after this.</param>
/// <param name="FirstDefective">It had begun by this.</param>
/// <param name="LastBeforeSevere">The last stage began after this.</param>
/// <param name="FirstSevere">It had begun by this.</param>
/// <param name="End">The last that was seen of the run.</param>
/// <param name="Failed">Whether it failed then; otherwise it was still running.</param>
internal readonly record struct ObservedRun(
    double Start,
    double LastNormal = 0,
    double FirstDefective = double.PositiveInfinity,
    double LastBeforeSevere = 0,
    double FirstSevere = double.PositiveInfinity,
    double End = 0,
    bool Failed = false
)
{
    public bool HasDefect => Failed || double.IsFinite(FirstDefective);

    public bool HasSevereDefect => Failed || double.IsFinite(FirstSevere);
}

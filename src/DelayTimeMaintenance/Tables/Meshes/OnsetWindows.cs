namespace DelayTimeMaintenance.Tables;

/// <summary>A set of a run's histories, in time from its start: a window for each onset, and when the run is looked at.</summary>
/// <param name="OnsetFrom">The minor defect begins after this.</param>
/// <param name="OnsetTo">It begins by this.</param>
/// <param name="SevereFrom">It turns severe, if it does by the end, after this.</param>
/// <param name="SevereTo">It turns severe by this.</param>
/// <param name="End">When the run is looked at.</param>
/// <param name="FailureFrom">It fails, if it does by the end, after this.</param>
internal readonly record struct OnsetWindows(
    double OnsetFrom,
    double OnsetTo,
    double SevereFrom,
    double SevereTo,
    double End,
    double FailureFrom = 0
);

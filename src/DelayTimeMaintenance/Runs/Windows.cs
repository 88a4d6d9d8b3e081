namespace DelayTimeMaintenance.Runs;

/// <summary>A set of a run's histories, in time from its start: a window for each onset, and when the run is looked at.</summary>
internal readonly record struct Windows(double OnsetFrom, double OnsetTo, double SevereFrom, double SevereTo, double End);

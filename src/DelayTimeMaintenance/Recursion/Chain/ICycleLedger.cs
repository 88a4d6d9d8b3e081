using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion.Decisions;

namespace DelayTimeMaintenance.Recursion.Chain;

/// <summary>Hears of all that cycles do. A pass applies no limit short of the largest M and N, so it serves every smaller pair too.</summary>
internal interface ICycleLedger
{
    /// <summary>A cohort starts a run.</summary>
    void RunStarts(int start, in Cohort cohort) { }

    /// <summary>A multiple of a series flows from a cohort's run. Its ticks count from the run's start, and may pass the age limit.</summary>
    void Add(int start, in Cohort cohort, Channel channel, Band series, double factor) { }
}

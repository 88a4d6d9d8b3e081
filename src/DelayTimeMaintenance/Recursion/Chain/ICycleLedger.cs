namespace DelayTimeMaintenance.Recursion;

/// <summary>Hears of all that cycles do. A pass applies no limit short of the largest M and N, so it serves every smaller pair too.</summary>
internal interface ICycleLedger
{
    /// <summary>A cohort starts a run.</summary>
    void RunStarts(int start, in Cohort cohort) { }

    /// <summary>A multiple of a table flows from a cohort's run, with one factor on money and another on all else.</summary>
    /// <remarks>Its ticks count from the run's start, and may pass the age limit.</remarks>
    void Add(int start, in Cohort cohort, FlowTable flows, double counts, double money) { }
}

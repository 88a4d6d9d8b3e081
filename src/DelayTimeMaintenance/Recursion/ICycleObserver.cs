namespace DelayTimeMaintenance.Recursion;

/// <summary>
/// Hears of every chance that a cycle has to end. The recursion applies no limit M or N short of the largest, so one pass
/// serves every smaller pair: the observer keeps what counts for the policies that it prices.
/// </summary>
internal interface ICycleObserver
{
    /// <summary>A cohort starts a run.</summary>
    void RunStarts(int tick, Cohort cohort, bool spareOrdered) { }

    /// <summary>Cycles fail during the tick that ends here.</summary>
    void Failed(SpareOrder order, int repairs, int tick, in Share share) { }

    /// <summary>Cycles are in service at the end of a whole interval, in each state, and end here if that is their age limit.</summary>
    void InService(SpareOrder order, int repairs, int tick, in Share normal, in Share minor, in Share severe) { }

    /// <summary>An inspection finds a severe defect, which ends the cycles if it is the last one allowed.</summary>
    void FoundSevere(SpareOrder order, int repairs, int tick, in Share share) { }

    /// <summary>An added event ends cycles at the inspection on the tick, unless the age limit comes first.</summary>
    void Claimed(int addedEvent, SpareOrder order, int repairs, int tick, in Share share) { }
}

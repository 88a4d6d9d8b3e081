namespace DelayTimeMaintenance.Recursion;

/// <summary>
/// Hears of every chance that a cycle has to end. The recursion applies no limit M or N short of the largest, so one pass
/// serves every smaller pair: the observer keeps what counts for the policies that it prices.
/// </summary>
internal interface ICycleObserver
{
    /// <summary>A cohort starts a run.</summary>
    void RunStarts(int tick, Cohort cohort, bool spareOrdered)
    {
    }

    /// <summary>Cycles fail during the tick, or would end at it under some M or N.</summary>
    void MayEnd(CycleEnding ending, SpareOrder order, int repairs, int tick, in Share share);

    /// <summary>An added event ends cycles at the inspection on the tick, unless the age limit comes first.</summary>
    void Claimed(int addedEvent, SpareOrder order, int repairs, int tick, in Share share);
}

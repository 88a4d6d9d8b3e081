namespace DelayTimeMaintenance.AgeReduction;

/// <summary>The three stages of one run, each seen from its virtual age.</summary>
internal readonly record struct RunStages(AgedStage Normal, AgedStage Minor, AgedStage Severe)
{
    public bool IsSmooth => Normal.IsSmooth && Minor.IsSmooth && Severe.IsSmooth;

    /// <summary>A time that the run outlasts, left alone, with a probability of the order of e^−gain.</summary>
    public double DurationAt(double gain) => Normal.DurationAt(gain) + Minor.DurationAt(gain) + Severe.DurationAt(gain);
}

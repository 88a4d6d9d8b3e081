namespace DelayTimeMaintenance.AgeReduction;

/// <summary>The three stages of one run, each seen from its virtual age.</summary>
internal readonly record struct RunStages(AgedStage Normal, AgedStage Minor, AgedStage Severe)
{
    /// <summary>A stage this much shorter than its run would be lost in the rounding of a later start.</summary>
    private const double Fleeting = 1e-9;

    public bool IsSmooth => Normal.IsSmooth && Minor.IsSmooth && Severe.IsSmooth;

    /// <summary>A time that the run outlasts, left alone, with a probability of the order of e^−gain.</summary>
    public double DurationAt(double gain) => Normal.DurationAt(gain) + Minor.DurationAt(gain) + Severe.DurationAt(gain);

    /// <summary>The first stage that takes any time to speak of.</summary>
    public WearStage FirstLasting() =>
        Normal.DurationAt(1) > Fleeting * DurationAt(1) ? WearStage.Normal
        : Minor.DurationAt(1) > Fleeting * DurationAt(1) ? WearStage.MinorDefect
        : WearStage.SevereDefect;

    /// <summary>The same run, begun some time later. Until then the unit idles in its <see cref="FirstLasting"/> stage.</summary>
    public RunStages PostponedBy(double time) =>
        FirstLasting() switch
        {
            WearStage.Normal => this with { Normal = Normal.PostponedBy(time) },
            WearStage.MinorDefect => this with { Minor = Minor.PostponedBy(time) },
            _ => this with { Severe = Severe.PostponedBy(time) },
        };
}

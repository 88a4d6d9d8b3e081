using DelayTimeMaintenance.AgeReduction;

namespace DelayTimeMaintenance.Tables;

/// <summary>The profiles of a run's three stages, for panels of one length.</summary>
internal sealed class RunProfile
{
    public RunProfile(RunStages stages, double panel, double longest)
    {
        Normal = new StageProfile(stages.Normal, stages, panel, longest);
        Minor = new StageProfile(stages.Minor, stages, panel, longest);
        Severe = new StageProfile(stages.Severe, stages, panel, longest);
        SevereOnsetBreakpoints = Normal.BreakpointsOfSum(Minor, panel);
    }

    public StageProfile Normal { get; }

    public StageProfile Minor { get; }

    public StageProfile Severe { get; }

    /// <summary>The stages, with those too short to resolve made instant.</summary>
    public RunStages Stages => new(Normal.Stage, Minor.Stage, Severe.Stage);

    /// <summary>The earliest that a severe defect can begin.</summary>
    public double SevereOnsetDelay => Normal.Delay + Minor.Delay;

    /// <summary>The breakpoints on the density of the severe onset, counted from <see cref="SevereOnsetDelay"/>.</summary>
    public List<Breakpoint> SevereOnsetBreakpoints { get; }

    /// <summary>Whether each stage is of a family that is known to be analytic, and is instant or far from where it is not.</summary>
    public bool IsSmoothOver(double panel)
    {
        bool IsPlain(StageProfile stage) => stage.IsInstant || (stage.Stage.IsSmooth && stage.IsSmoothOver(panel));
        return IsPlain(Normal) && IsPlain(Minor) && IsPlain(Severe);
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tables;

/// <summary>Where an aged stage's density starts, bends, peaks and dies out: what a quadrature rule must know to see it.</summary>
internal sealed class StageProfile
{
    /// <summary>The position in <see cref="Gains"/> of the median. The quantiles up to it lie on the density's rise.</summary>
    private const int Median = 3;

    /// <summary>The quantiles up to a gain of 40.</summary>
    private const int UsualQuantiles = 8;

    /// <summary>A stage this much shorter than both a panel and its run is lost in the rounding of times, and counts as instant.</summary>
    private const double Resolution = 1e-12;

    private readonly List<double> quantiles = new(Gains.Length);
    private readonly List<Breakpoint> breaks = new(1);

    /// <param name="stage">The stage.</param>
    /// <param name="run">The run that it belongs to.</param>
    /// <param name="panel">The longest panel that the stage will be integrated over.</param>
    /// <param name="longest">The longest duration of any interest.</param>
    public StageProfile(AgedStage stage, in RunStages run, double panel, double longest)
    {
        Stage = stage;
        FindQuantiles(longest);
        if (stage.IsInstant || (stage.Delay == 0 && End < Resolution * panel && End <= Resolution * run.DurationAt(1)))
        {
            Stage = AgedStage.Instant;
            Breakpoints = [new Breakpoint(0)];
            return;
        }

        double exponent = Math.Log(Gains[2] / Gains[1]) / Math.Log(quantiles[2] / quantiles[1]);
        breaks.Add(new Breakpoint(0, stage.Age, exponent > 0 ? exponent : 1));
        foreach (double kink in stage.KinksBefore(Math.Min(End, longest)))
        {
            breaks.Add(new Breakpoint(kink, Gap: 0, Exponent: 1.5));
        }

        // A small, sharp part of a mixture hardly shows in the quantiles of the whole.
        foreach (AgedStage component in stage.Components())
        {
            foreach (Breakpoint point in new StageProfile(component, run, panel, longest).Breakpoints)
            {
                breaks.Add(point with { Position = point.Position + component.Delay - Delay });
            }
        }

        Breakpoints = BreakpointsFor(panel);
    }

    public AgedStage Stage { get; }

    public double Delay => Stage.Delay;

    public bool IsInstant => Stage.IsInstant;

    /// <summary>The exposure by which the stage has ended, for all purposes.</summary>
    public double End => quantiles[^1];

    /// <summary>The breakpoints, by exposure, for the panel length given at construction.</summary>
    public Breakpoint[] Breakpoints { get; }

    /// <summary>The gains in cumulative hazard at which quantiles are taken. Those past 40 serve heavy tails only.</summary>
    private static ReadOnlySpan<double> Gains => [1e-9, 1e-5, 0.02, 0.7, 3.5, 9, 18, 40, 80, 160, 320, 640];

    /// <summary>Whether the density needs neither cuts nor grading on any of the panels that follow one another from its start.</summary>
    public bool IsSmoothOver(double panel) =>
        !IsInstant && Delay == 0 && Breakpoints is [{ Gap: double gap }] && gap >= PanelNodes.Reach * panel;

    /// <summary>The start and the kinks, and those quantiles that lie too close together for one panel to follow.</summary>
    public Breakpoint[] BreakpointsFor(double panel)
    {
        if (IsInstant)
        {
            return Breakpoints;
        }

        List<Breakpoint> breakpoints = [.. breaks];
        for (int level = 0; level < quantiles.Count; level++)
        {
            if (IsNeeded(level, panel))
            {
                breakpoints.Add(new Breakpoint(quantiles[level]));
            }
        }

        return [.. breakpoints];
    }

    /// <summary>
    /// Roughly the digits that a Gauss rule gains with each node on this density over a panel. A singularity d panels away
    /// allows 2·log10(2 + 4d), and a decay over d panels about 2·log10(16d). Grading tames a near singularity but thins the
    /// nodes elsewhere, and cuts tame a fast decay.
    /// </summary>
    public double DigitsPerNode(double panel, int beyond = 0)
    {
        double decay = (quantiles[Median + 1] - quantiles[Median]) / (Gains[Median + 1] - Gains[Median]) / panel;
        double singularity = beyond + (breaks.Count > 1 ? 0 : Stage.Age / panel);
        double convergence = Math.Min(Math.Max(7.5, 2 + (4 * singularity)), (singularity < PanelNodes.Reach ? 10 : 16) * decay);
        return 2 * Math.Log10(IsInstant ? 200 : Math.Clamp(convergence, 3.3, 200));
    }

    /// <summary>The breakpoints on the density of this stage's exposure plus that of the next.</summary>
    public List<Breakpoint> BreakpointsOfSum(StageProfile next, double panel)
    {
        if (IsInstant || next.IsInstant)
        {
            return [.. IsInstant ? next.Breakpoints : Breakpoints];
        }

        List<Breakpoint> sums = [];
        foreach (Breakpoint first in Breakpoints)
        {
            foreach (Breakpoint second in next.Breakpoints)
            {
                if (!first.IsSmooth || !second.IsSmooth)
                {
                    sums.Add(first.Plus(second));
                }
            }
        }

        // Two peaks make a third, away from both.
        bool twoPeaks = IsNeeded(Median, panel) && next.IsNeeded(Median, panel);
        for (int level = 0; twoPeaks && level < Math.Min(quantiles.Count, next.quantiles.Count); level++)
        {
            sums.Add(new Breakpoint(quantiles[level] + next.quantiles[level]));
        }

        return sums;
    }

    /// <summary>A life so long that longer ones add nothing to the mean, or infinity if there is none.</summary>
    public static double LongestLife(RunStages stages) =>
        LongestDuration(stages.Normal) + LongestDuration(stages.Minor) + LongestDuration(stages.Severe);

    private static double LongestDuration(AgedStage stage)
    {
        StageProfile profile = new(stage, run: default, panel: 0, longest: double.PositiveInfinity);
        return profile.IsSpentAt(profile.quantiles.Count - 1) ? stage.Delay + profile.End : double.PositiveInfinity;
    }

    private void FindQuantiles(double longest)
    {
        Span<double> usual = stackalloc double[UsualQuantiles];
        Gains[..UsualQuantiles].CopyTo(usual);
        Stage.ToExposure(usual);
        quantiles.AddRange(usual);
        while (quantiles.Count < Gains.Length && !(End >= longest || End > 1e100 || IsSpentAt(quantiles.Count - 1)))
        {
            quantiles.Add(Stage.ExposureAt(Gains[quantiles.Count]));
        }
    }

    private bool IsSpentAt(int level) => quantiles[level] * Math.Exp(-Gains[level]) <= 1e-14 * quantiles[Median];

    /// <remarks>A gentle rise needs no cuts, since panels are graded towards the stage's start.</remarks>
    private bool IsNeeded(int level, double panel) =>
        level <= Median
            ? quantiles[level + 1] - quantiles[level] < 0.35 * panel && quantiles[level + 1] < 3 * quantiles[level]
            : quantiles[level] - quantiles[level - 1] < 0.6 * panel;
}

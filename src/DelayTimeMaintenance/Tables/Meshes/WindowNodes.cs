using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>
/// Quadrature nodes for the first two stages' exposures with the onsets in any windows, on or off a tick grid. The nodes
/// come in groups that share one severe onset. The weights leave out the densities.
/// </summary>
/// <param name="reachesFarTails">Whether nodes go on past where a stage has all but surely ended, for histories that lie out there.</param>
internal sealed class WindowNodes(bool reachesFarTails = false)
{
    private readonly PanelNodes groups = new();
    private readonly PanelNodes nodes = new();
    private double[] buffer = [];
    private int[] groupEnds = [];

    /// <summary>What the nodes are laid with. It is free for other use between two layings.</summary>
    public Mesh Mesh { get; } = new();

    /// <summary>The first stage's exposure at each node.</summary>
    public Span<double> NormalExposures => buffer.AsSpan(0, nodes.Count);

    /// <summary>The second stage's exposure at each node: up to the severe onset, or for a minor defect up to the end.</summary>
    public Span<double> MinorExposures => buffer.AsSpan(nodes.Count, nodes.Count);

    public Span<double> Weights => buffer.AsSpan(2 * nodes.Count, nodes.Count);

    /// <summary>The third stage's exposure from each group's severe onset to the end.</summary>
    public Span<double> SevereExposures => buffer.AsSpan(3 * nodes.Count, groups.Count);

    public ReadOnlySpan<int> GroupEnds => groupEnds.AsSpan(0, groups.Count);

    /// <summary>Lays one group of nodes for a defect that is still minor at the end, or at any time up to some lead before it.</summary>
    public void LayForMinor(RunProfile run, OnsetWindows windows, int order, double lead = 0)
    {
        double pivot = windows.End - run.SevereOnsetDelay;
        groups.Clear().Add(pivot, 1);
        nodes.Clear();
        if (!run.Minor.IsInstant)
        {
            AddOnsets(run, windows, pivot, survival: true, order, lead);
        }

        groupEnds = groupEnds.Length > 0 ? groupEnds : new int[1];
        groupEnds[0] = nodes.Count;
        Finish(pivot);
    }

    /// <summary>Lays nodes for a defect that turns severe in its window.</summary>
    /// <param name="run">The stages.</param>
    /// <param name="windows">The onsets' windows.</param>
    /// <param name="failsAtEnd">Whether the third stage enters by its density, which is rougher than its survival.</param>
    /// <param name="order">The nodes on a smooth panel.</param>
    public void LayForSevere(RunProfile run, OnsetWindows windows, bool failsAtEnd, int order)
    {
        double failurePivot = windows.End - run.SevereOnsetDelay - run.Severe.Delay;
        LayGroups(run, windows, failurePivot, failsAtEnd, order);
        groupEnds = groupEnds.Length >= groups.Count ? groupEnds : new int[2 * groups.Count];
        nodes.Clear();
        for (int group = 0; group < groups.Count; group++)
        {
            double pivot = groups.DistanceFrom(0, group);
            if (run.Minor.IsInstant)
            {
                nodes.Add(pivot, 1);
            }
            else
            {
                AddOnsets(run, windows, pivot, survival: false, order);
            }

            groupEnds[group] = nodes.Count;
        }

        Finish(failurePivot);
    }

    /// <summary>The groups' axis is the sum of the first two exposures.</summary>
    private void LayGroups(RunProfile run, OnsetWindows windows, double failurePivot, bool failsAtEnd, int order)
    {
        groups.Clear();
        if (run.Normal.IsInstant && run.Minor.IsInstant)
        {
            groups.Add(0, windows is { OnsetFrom: 0, SevereFrom: 0 } ? 1 : 0);
            return;
        }

        (double firstOnset, double lastOnset) = OnsetRange(run, windows);
        Mesh.Clear().PlaceMirrored(run.Severe.Breakpoints, failurePivot, survival: !failsAtEnd);
        if (windows.FailureFrom > 0)
        {
            Mesh.PlaceMirrored(run.Severe.Breakpoints, failurePivot - (windows.End - windows.FailureFrom), survival: true);
        }

        foreach (Breakpoint breakpoint in run.SevereOnsetBreakpoints)
        {
            Mesh.Place(breakpoint, breakpoint.Position);
        }

        foreach (Breakpoint breakpoint in run.Normal.IsInstant ? [] : run.Minor.Breakpoints)
        {
            Mesh.Place(breakpoint.Integrated, firstOnset + breakpoint.Position);
            Mesh.Place(breakpoint.Integrated, lastOnset + breakpoint.Position);
        }

        double last = Math.Min(windows.SevereTo - run.SevereOnsetDelay, run.Minor.IsInstant ? lastOnset : lastOnset + EndOf(run.Minor));
        Mesh.Lay(groups, Math.Max(firstOnset, windows.SevereFrom - run.SevereOnsetDelay), last, order);
    }

    private double EndOf(StageProfile stage) => reachesFarTails && !stage.IsInstant ? double.PositiveInfinity : stage.End;

    private (double First, double Last) OnsetRange(RunProfile run, OnsetWindows windows) =>
        (Math.Max(0, windows.OnsetFrom - run.Normal.Delay), Math.Min(windows.OnsetTo - run.Normal.Delay, EndOf(run.Normal)));

    private void AddOnsets(RunProfile run, OnsetWindows windows, double pivot, bool survival, int order, double lead = 0)
    {
        if (run.Normal.IsInstant)
        {
            nodes.Add(0, windows.OnsetFrom == 0 ? 1 : 0);
            return;
        }

        (double first, double last) = OnsetRange(run, windows);
        Mesh.Clear()
            .Place(run.Normal.Breakpoints)
            .PlaceMirrored(run.Minor.Breakpoints, pivot, survival)
            .PlaceMirrored(lead > 0 ? run.Minor.Breakpoints : [], pivot - lead, survival)
            .Lay(nodes, Math.Max(first, pivot - lead - EndOf(run.Minor)), survival ? last : Math.Min(last, pivot), order);
    }

    [MethodImpl(Hot.Path)]
    private void Finish(double failurePivot)
    {
        int needed = (3 * nodes.Count) + groups.Count;
        buffer = buffer.Length >= needed ? buffer : new double[2 * needed];
        nodes.DistancesFrom(0, NormalExposures);
        groups.DistancesFrom(0, SevereExposures);
        nodes.DistancesTo(SevereExposures, GroupEnds, MinorExposures);
        groups.DistancesTo(failurePivot, SevereExposures);
        Span<double> weights = Weights;
        ReadOnlySpan<double> own = nodes.Weights;
        RowMath.Fill(weights, 0);
        for (int group = 0, start = 0; group < groups.Count; start = groupEnds[group++])
        {
            RowMath.AddMultiple(own[start..groupEnds[group]], groups.Weights[group], weights[start..]);
        }
    }
}

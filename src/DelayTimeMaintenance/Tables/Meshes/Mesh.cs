using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>Collects the breakpoints of an integrand's factors on one axis, and lays a quadrature rule over them.</summary>
internal sealed class Mesh
{
    private readonly List<double> cuts = [];
    private readonly List<Singularity> singularities = [];

    /// <summary>The fractions at which every panel is cut again before nodes are laid. Clearing the mesh keeps them.</summary>
    public double[] Subdivision { get; set; } = [];

    /// <summary>A time's place within its tick.</summary>
    public static double Fold(double time, double tick) => time - (Math.Floor(time / tick) * tick);

    public Mesh Clear()
    {
        cuts.Clear();
        singularities.Clear();
        return this;
    }

    [MethodImpl(Hot.Path)]
    public Mesh Reset(Mesh other)
    {
        Clear().cuts.AddRange(other.cuts);
        singularities.AddRange(other.singularities);
        return this;
    }

    public void Cut(double position) => cuts.Add(position);

    /// <summary>Adds a breakpoint of a factor whose argument grows along the axis, or shrinks if it is mirrored.</summary>
    public void Place(Breakpoint breakpoint, double position, bool mirrored = false)
    {
        cuts.Add(position);
        Roughen(breakpoint, position, mirrored);
    }

    /// <summary>Adds breakpoints of a factor whose argument is the position on the axis.</summary>
    public Mesh Place(ReadOnlySpan<Breakpoint> breakpoints)
    {
        foreach (Breakpoint breakpoint in breakpoints)
        {
            Place(breakpoint, breakpoint.Position);
        }

        return this;
    }

    /// <summary>Adds breakpoints of a density, or of its survival, whose argument is the distance from the axis to a pivot.</summary>
    [MethodImpl(Hot.Path)]
    public Mesh PlaceMirrored(ReadOnlySpan<Breakpoint> breakpoints, double pivot, bool survival = false)
    {
        foreach (Breakpoint breakpoint in breakpoints)
        {
            Place(survival ? breakpoint.Integrated : breakpoint, pivot - breakpoint.Position, mirrored: true);
        }

        return this;
    }

    /// <summary>
    /// Adds a breakpoint to an axis that stands for every tick at once. A singularity just before a tick's end roughens the
    /// start of the next. Mirrored, the time is counted back from the tick's end.
    /// </summary>
    public void PlaceInEveryTick(Breakpoint breakpoint, double time, double tick, bool mirrored = false)
    {
        double position = mirrored ? tick - Fold(time, tick) : Fold(time, tick);
        Place(breakpoint, position, mirrored);
        Roughen(breakpoint, mirrored ? position + tick : position - tick, mirrored);
    }

    /// <summary>Adds, to an axis that stands for every tick, those breakpoints of a stage that come before a time.</summary>
    public Mesh PlaceInEveryTick(StageProfile stage, double tick, double before, bool survivalToTickEnd = false)
    {
        foreach (Breakpoint breakpoint in stage.Breakpoints)
        {
            if (stage.Delay + breakpoint.Position < before)
            {
                PlaceInEveryTick(
                    survivalToTickEnd ? breakpoint.Integrated : breakpoint,
                    stage.Delay + breakpoint.Position,
                    tick,
                    survivalToTickEnd
                );
            }
        }

        return this;
    }

    /// <summary>Whether a range needs neither cutting nor grading.</summary>
    /// <remarks>It must round exactly as <see cref="PanelNodes"/> does, since a round ρ puts some run's gap right on the reach.</remarks>
    public bool IsPlainOn(double lower, double upper)
    {
        double reach = PanelNodes.Reach * (upper - lower);
        bool isPlain = true;
        foreach (double cut in cuts)
        {
            isPlain &= cut <= lower || cut >= upper;
        }

        foreach (Singularity point in singularities)
        {
            isPlain &= lower - point.Position >= reach || point.Position - upper >= reach;
        }

        return isPlain;
    }

    public PanelNodes Lay(PanelNodes quadrature, double lower, double upper, int order)
    {
        if (Subdivision.Length > 0)
        {
            Subdivide(lower, upper);
        }

        quadrature.Add(lower, upper, CollectionsMarshal.AsSpan(cuts), CollectionsMarshal.AsSpan(singularities), order);
        return quadrature;
    }

    private void Subdivide(double lower, double upper)
    {
        cuts.Add(upper);
        cuts.Sort();
        for (int cut = 0, count = cuts.Count; cut < count && cuts[cut] <= upper; lower = Math.Max(lower, cuts[cut++]))
        {
            foreach (double fraction in cuts[cut] > lower ? Subdivision : [])
            {
                cuts.Add(double.Lerp(lower, cuts[cut], fraction));
            }
        }
    }

    private void Roughen(Breakpoint breakpoint, double position, bool mirrored)
    {
        if (!breakpoint.IsSmooth)
        {
            singularities.Add(
                mirrored
                    ? Singularity.After(position + breakpoint.Gap, breakpoint.Power)
                    : Singularity.Before(position - breakpoint.Gap, breakpoint.Power)
            );
        }
    }
}

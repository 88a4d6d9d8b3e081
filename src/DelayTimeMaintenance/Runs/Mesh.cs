using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Runs;

/// <summary>Collects the landmarks of an integrand's factors on one axis, and lays a quadrature rule over them.</summary>
internal sealed class Mesh
{
    private readonly List<double> cuts = [];
    private readonly List<Singularity> singularities = [];

    /// <summary>A time's place within its tick.</summary>
    public static double Fold(double time, double tick) => time - (Math.Floor(time / tick) * tick);

    public Mesh Clear()
    {
        cuts.Clear();
        singularities.Clear();
        return this;
    }

    public Mesh Reset(Mesh other)
    {
        Clear().cuts.AddRange(other.cuts);
        singularities.AddRange(other.singularities);
        return this;
    }

    public void Cut(double position) => cuts.Add(position);

    /// <summary>Adds a landmark of a factor whose argument grows along the axis, or shrinks if it is mirrored.</summary>
    public void Place(Landmark landmark, double position, bool mirrored = false)
    {
        cuts.Add(position);
        Roughen(landmark, position, mirrored);
    }

    /// <summary>Adds landmarks of a factor whose argument is the position on the axis.</summary>
    public Mesh Place(ReadOnlySpan<Landmark> landmarks)
    {
        foreach (Landmark landmark in landmarks)
        {
            Place(landmark, landmark.Position);
        }

        return this;
    }

    /// <summary>Adds landmarks of a density, or of its survival, whose argument is the distance from the axis to a pivot.</summary>
    public Mesh PlaceMirrored(ReadOnlySpan<Landmark> landmarks, double pivot, bool survival = false)
    {
        foreach (Landmark landmark in landmarks)
        {
            Place(survival ? landmark.Integrated : landmark, pivot - landmark.Position, mirrored: true);
        }

        return this;
    }

    /// <summary>
    /// Adds a landmark to an axis that stands for every tick at once. A singularity just before a tick's end roughens the
    /// start of the next. Mirrored, the time is counted back from the tick's end.
    /// </summary>
    public void PlaceInEveryTick(Landmark landmark, double time, double tick, bool mirrored = false)
    {
        double position = mirrored ? tick - Fold(time, tick) : Fold(time, tick);
        Place(landmark, position, mirrored);
        Roughen(landmark, mirrored ? position + tick : position - tick, mirrored);
    }

    /// <summary>Adds, to an axis that stands for every tick, those landmarks of a stage that come before a time.</summary>
    public Mesh PlaceInEveryTick(StageProfile stage, double tick, double before, bool survivalToTickEnd = false)
    {
        foreach (Landmark landmark in stage.Landmarks)
        {
            if (stage.Delay + landmark.Position < before)
            {
                PlaceInEveryTick(
                    survivalToTickEnd ? landmark.Integrated : landmark,
                    stage.Delay + landmark.Position,
                    tick,
                    survivalToTickEnd
                );
            }
        }

        return this;
    }

    /// <summary>Whether a range needs neither cutting nor grading.</summary>
    public bool IsPlainOn(double lower, double upper)
    {
        double reach = PanelRule.Reach * (upper - lower);
        return !cuts.Exists(cut => cut > lower && cut < upper)
            && !singularities.Exists(point => point.Position > lower - reach && point.Position < upper + reach);
    }

    public PanelRule Lay(PanelRule rule, double lower, double upper, int order)
    {
        rule.Add(lower, upper, CollectionsMarshal.AsSpan(cuts), CollectionsMarshal.AsSpan(singularities), order);
        return rule;
    }

    private void Roughen(Landmark landmark, double position, bool mirrored)
    {
        if (!landmark.IsSmooth)
        {
            singularities.Add(
                mirrored
                    ? Singularity.After(position + landmark.Gap, landmark.Power)
                    : Singularity.Before(position - landmark.Gap, landmark.Power)
            );
        }
    }
}

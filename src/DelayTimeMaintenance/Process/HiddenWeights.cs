using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>What one set of weights does over a tick, leaving shocks aside.</summary>
/// <param name="Alive">The probability of each true state at its end.</param>
/// <param name="Severe">What the severe defects did.</param>
internal readonly record struct TickOutcome(ByState Alive, SevereOutcome Severe)
{
    /// <summary>Those that wear out before a shock comes, and those that a shock takes.</summary>
    [MethodImpl(Hot.Small)]
    public double Failures(TickGrid grid) => Severe.Fails + (grid.ShockRate * Alive.Running * grid.Counts.TickAnnuity);
}

/// <summary>
/// Weights on a run's hidden state: still normal; minor, by the tick in which it began; severe, by the tick and node at which it
/// began. A weight is the chance of what the owner has seen and done, given that state. Weights of zero are not stored.
/// </summary>
internal sealed class HiddenWeights
{
    public double Normal { get; set; }

    /// <summary>The probability of a failure that has not ended the run. Like the other weights, it is divided by the chance of no shock so far.</summary>
    public double Failed { get; set; }

    public Band Minor { get; } = new();

    public Band Severe { get; } = new();

    public bool IsEmpty
    {
        [MethodImpl(Hot.Small)]
        get => Normal == 0 && Failed == 0 && Minor.IsEmpty && Severe.IsEmpty;
    }

    public int Size
    {
        [MethodImpl(Hot.Small)]
        get => Minor.Count + (Severe.Count * Severe.Width);
    }

    public void Clear(int severeWidth)
    {
        (Normal, Failed) = (0, 0);
        Minor.Clear();
        Severe.Clear(severeWidth);
    }

    [MethodImpl(Hot.Small)]
    public void Scale(ByState factors)
    {
        (Normal, Failed) = (Normal * factors.Normal, Failed * factors.Failed);
        Minor.Scale(factors.Minor);
        Severe.Scale(factors.Severe);
    }

    public void Add(HiddenWeights other, ByState factors)
    {
        (Normal, Failed) = (Normal + (other.Normal * factors.Normal), Failed + (other.Failed * factors.Failed));
        Minor.Add(other.Minor, factors.Minor);
        Severe.Add(other.Severe, factors.Severe);
    }

    /// <summary>Moves weight onward through a tick. Failures leave the weights, unless they are held.</summary>
    [MethodImpl(Hot.Path)]
    public void Advance(RunTables tables, int tick, bool holdsFailures, out TickOutcome outcome)
    {
        RunExtent extent = tables.Extent;
        if (Normal != 0 && tick >= extent.FirstOnset && tick < extent.EndOnset)
        {
            Minor.Add(tick, Normal);
        }

        Minor.DropBefore(tick - extent.EndDistance + 1);
        double minor = Minor.IsEmpty ? 0 : tables.AdvanceMinor(Minor, tick, Severe.Cover(tick, tick + 1));
        SevereOutcome severe = default;
        for (int onset = Severe.First; onset < Severe.End; onset++)
        {
            severe += tables.Severe(Severe.Rows(onset, onset + 1), onset, tick);
        }

        outcome = new(new(Normal * tables.Normal(tick), minor, severe.Survives), severe);
        if (holdsFailures)
        {
            Failed = (Failed + outcome.Failures(tables.Grid)) / tables.Grid.NoShockDuring(tick);
            outcome = outcome with { Alive = outcome.Alive with { Failed = Failed } };
        }
    }

    /// <summary>The integral, over the failures of the tick just advanced through, of the wait that a measure tabulates.</summary>
    public double Wait(RunTables tables, int tick, int lag, Measure measure)
    {
        double sum = 0;
        for (int onset = Severe.First; onset < Severe.End; onset++)
        {
            sum += tables.Wait(Severe.Rows(onset, onset + 1), onset, tick, lag, measure);
        }

        return sum;
    }

    /// <summary>Writes a padded row with each moment's share of the failures of the tick just advanced through, which some weight has survived.</summary>
    public void ShareFailures(RunTables tables, int tick, double survives, FailureMoments moments, Span<double> shares)
    {
        RowMath.Multiples(moments.OfSurvivors, survives, shares);
        for (int onset = Severe.First; onset < Severe.End; onset++)
        {
            tables.ShareFailures(Severe.Rows(onset, onset + 1), onset, tick, moments, shares);
        }
    }

    /// <summary>Drops the oldest severe defects while they have all but surely failed by a tick's end.</summary>
    public void DropFailed(RunTables tables, int tick, double negligible)
    {
        while (
            Severe.Count > 1
            && Math.Abs(tables.Severe(Severe.Rows(Severe.First, Severe.First + 1), Severe.First, tick).Survives) <= negligible
        )
        {
            Severe.DropBefore(Severe.First + 1);
        }
    }
}

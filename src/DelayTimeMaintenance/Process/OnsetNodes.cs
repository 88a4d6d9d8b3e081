using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>A set of a run's histories, with each onset between two times, and the quadrature nodes that were laid over it.</summary>
/// <param name="Windows">The times.</param>
/// <param name="IsSevere">Whether the defect has turned severe by the end.</param>
/// <param name="OnsetWindow">The findings' window in which the defect begins.</param>
/// <param name="SevereWindow">The one in which it turns severe; one past the last if it does not.</param>
/// <param name="LogChance">The logarithm of the chance of the findings, given those.</param>
internal record struct OnsetCell(OnsetWindows Windows, bool IsSevere, int OnsetWindow, int SevereWindow, double LogChance)
{
    /// <summary>The logarithm of its part of the likelihood.</summary>
    public double LogMass { get; set; } = double.NegativeInfinity;

    /// <summary>How many times it has been split.</summary>
    public int Depth { get; init; }

    /// <summary>By how much the logarithm of the integrand varies over its nodes.</summary>
    public double LogRange { get; set; }

    /// <summary>The first stage's mean exposure, where the nodes are not kept.</summary>
    public double MeanOnset { get; set; }

    public Range Nodes { get; set; }

    /// <summary>The nodes come in groups that share one severe onset.</summary>
    public Range Groups { get; set; }
}

/// <summary>Integrates a run's likelihood over one cell after another, in logarithms, and keeps the nodes. For one thread.</summary>
/// <remarks>Each cell's weights sum to 1, so a history with a chance of 1e-400 has them like any other.</remarks>
/// <param name="keepsEveryNode">Whether a severe cell's nodes are kept, as slopes need, or only its groups.</param>
internal sealed class OnsetNodes(bool keepsEveryNode)
{
    private readonly WindowNodes quadrature = new(reachesFarTails: true);
    private readonly List<double> normalExposures = [];
    private readonly List<double> minorExposures = [];
    private readonly List<double> weights = [];
    private readonly List<double> severeExposures = [];
    private readonly List<double> groupWeights = [];
    private double[] scratch = [];

    public void Clear()
    {
        foreach (
            List<double> values in (ReadOnlySpan<List<double>>)[normalExposures, minorExposures, weights, severeExposures, groupWeights]
        )
        {
            values.Clear();
        }
    }

    /// <summary>A stage's exposure at each of a cell's nodes, or for the third stage at each group.</summary>
    public ReadOnlySpan<double> Exposures(in OnsetCell cell, WearStage stage) =>
        stage == WearStage.SevereDefect
            ? CollectionsMarshal.AsSpan(severeExposures)[cell.Groups]
            : CollectionsMarshal.AsSpan(stage == WearStage.Normal ? normalExposures : minorExposures)[cell.Nodes];

    /// <summary>The weights that go with <see cref="Exposures"/>.</summary>
    public ReadOnlySpan<double> Weights(in OnsetCell cell, WearStage stage) =>
        stage == WearStage.SevereDefect
            ? CollectionsMarshal.AsSpan(groupWeights)[cell.Groups]
            : CollectionsMarshal.AsSpan(weights)[cell.Nodes];

    /// <summary>The cell with its nodes and its mass.</summary>
    [MethodImpl(Hot.Path)]
    public OnsetCell Integrate(OnsetCell cell, RunProfile profile, RunOutcome outcome, int order)
    {
        if (cell.IsSevere)
        {
            quadrature.LayForSevere(profile, cell.Windows, outcome == RunOutcome.Failed, order);
        }
        else
        {
            quadrature.LayForMinor(profile, cell.Windows, order);
        }

        (int count, int groups) = (quadrature.Weights.Length, quadrature.GroupEnds.Length);
        Span<double> all = Scratch((2 * count) + groups);
        Span<double> logs = all[..count],
            more = all.Slice(count, count),
            last = all[(2 * count)..];
        WriteLogs(profile.Normal.Stage, WearStage.Normal, cell, outcome, quadrature.NormalExposures, logs);
        WriteLogs(profile.Minor.Stage, WearStage.MinorDefect, cell, outcome, quadrature.MinorExposures, more);
        WriteLogs(profile.Severe.Stage, WearStage.SevereDefect, cell, outcome, quadrature.SevereExposures, last);
        (double top, double bottom) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int group = 0, node = 0; group < groups; group++)
        {
            for (int end = quadrature.GroupEnds[group]; node < end; node++)
            {
                double log = logs[node] += more[node] + last[group];
                top = double.MaxNative(log, top);
                bottom = log > double.MinValue ? double.MinNative(log, bottom) : bottom;
            }
        }

        new Affine(1, -top, double.MinValue).Apply(logs);
        Elementary.Exp(logs);
        RowMath.Multiply(quadrature.Weights, logs);
        double sum = RowMath.Sum(logs);
        if (!(sum > 0 && double.IsFinite(top + sum)))
        {
            return cell;
        }

        new Affine(1 / sum, 0, 0).Apply(logs);
        for (int group = 0, start = 0; group < groups; start = quadrature.GroupEnds[group++])
        {
            groupWeights.Add(RowMath.Sum(logs[start..quadrature.GroupEnds[group]]));
        }

        (int firstNode, int firstGroup) = (weights.Count, severeExposures.Count);
        if (keepsEveryNode || !cell.IsSevere)
        {
            weights.AddRange(logs);
            normalExposures.AddRange(quadrature.NormalExposures);
            minorExposures.AddRange(quadrature.MinorExposures);
        }
        else
        {
            cell.MeanOnset = RowMath.Dot(quadrature.NormalExposures, logs);
        }

        severeExposures.AddRange(quadrature.SevereExposures);
        return cell with
        {
            LogMass = cell.LogChance + top + Math.Log(sum),
            LogRange = top - bottom,
            Nodes = firstNode..weights.Count,
            Groups = firstGroup..severeExposures.Count,
        };
    }

    /// <summary>The mean over a cell of the logarithm of one stage's factor in the likelihood, had it been another stage.</summary>
    [MethodImpl(Hot.Path)]
    public double MeanLog(in OnsetCell cell, WearStage role, AgedStage stage, RunOutcome outcome)
    {
        ReadOnlySpan<double> exposures = Exposures(cell, role);
        Span<double> logs = Scratch(exposures.Length);
        WriteLogs(stage, role, cell, outcome, exposures, logs);

        // A node of no weight may have a logarithm of minus infinity.
        new Affine(1, 0, -1e300).Apply(logs);
        return RowMath.Dot(Weights(cell, role), logs);
    }

    /// <summary>A stage that has ended enters by its density, and one that may not have by its survival.</summary>
    private static void WriteLogs(
        AgedStage stage,
        WearStage role,
        in OnsetCell cell,
        RunOutcome outcome,
        ReadOnlySpan<double> exposures,
        Span<double> logs
    )
    {
        exposures.CopyTo(logs);
        bool hasEnded = role == WearStage.Normal || (role == WearStage.MinorDefect ? cell.IsSevere : outcome == RunOutcome.Failed);
        if (role == WearStage.SevereDefect ? !cell.IsSevere : stage.IsInstant)
        {
            logs.Clear();
        }
        else if (hasEnded && stage.IsInstant)
        {
            logs.Fill(double.NegativeInfinity);
        }
        else if (hasEnded)
        {
            stage.ToLogDensity(logs);
        }
        else if (role == WearStage.SevereDefect && outcome == RunOutcome.FoundFailed)
        {
            foreach (ref double exposure in logs)
            {
                double before = exposure - (cell.Windows.End - cell.Windows.FailureFrom);
                double gain = stage.Gain(before);
                exposure = double.IsInfinity(gain) ? -gain : Math.Log(-Elementary.ExpM1(Math.Min(0, gain - stage.Gain(exposure)))) - gain;
            }
        }
        else
        {
            stage.ToGain(logs);
            new Affine(-1, 0, double.NegativeInfinity).Apply(logs);
        }
    }

    private Span<double> Scratch(int length) => (scratch = scratch.Length >= length ? scratch : new double[2 * length]).AsSpan(0, length);
}

using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Process;

/// <summary>The likelihood of one run's records, and the weights that they put on its hidden onsets. For one thread.</summary>
/// <remarks>
/// The findings cut the run into windows. Given the window of each onset, every true state is known, and so is the chance of the
/// findings. Those cells are integrated likeliest first, until none that is left could matter. A cell far out in a tail, where the
/// integrand is a narrow peak, is split until it is resolved.
/// </remarks>
/// <param name="order">See <see cref="Order"/>.</param>
/// <param name="depth">Cells less likely than the likeliest by e to this power are left out.</param>
/// <param name="isFitted">Whether a fit needs slopes, and a likelihood that is smooth in the stages. If not, unlikely cells get fewer nodes.</param>
internal sealed class RunPosterior(int order, double depth, bool isFitted = true)
{
    /// <summary>A cell over which the three cumulative hazards change by more than this in all is checked against its parts.</summary>
    private const double SteepGain = 12;
    private const int MostSplits = 500;

    private readonly OnsetNodes nodes = new(isFitted);
    private readonly List<OnsetCell> cells = [];
    private readonly List<double> edges = [];

    /// <summary>Cells yet to be integrated, and the positions in <see cref="cells"/> of those yet to be split, by what is at stake.</summary>
    private readonly PriorityQueue<(OnsetCell Cell, int At), double> open = new();
    private RunProfile profile = null!;
    private ObservedRun run = null!;
    private (RunStages Stages, double Panel) profiled;
    private double logNormal;

    /// <summary>The quadrature nodes on a smooth panel.</summary>
    public int Order { get; set; } = order;

    public double LogLikelihood { get; private set; }

    /// <summary>False if the splitting ran out before every cell was resolved.</summary>
    public bool IsResolved { get; private set; }

    /// <summary>Cells are judged as if no wrong finding were rarer than this, so that the slope at an error of 0 is seen.</summary>
    public double LeastChance { get; init; }

    public RunStages Stages => profile.Stages;

    /// <summary>The chance of each true state at the run's end.</summary>
    public ByState StatesAtEnd => StatesAt(run.End);

    /// <summary>Weighs a run's onsets, and returns its log-likelihood.</summary>
    public double Weigh(ObservedRun observed, RunStages stages, FindingChances chances)
    {
        run = observed;
        cells.Clear();
        nodes.Clear();
        FindEdges(stages);
        EnqueueCells(chances);
        IntegrateLikeliestFirst();

        double top = Top();
        double sum = Math.Exp(logNormal - top);
        foreach (OnsetCell cell in cells)
        {
            sum += Math.Exp(cell.LogMass - top);
        }

        return LogLikelihood = double.IsFinite(top) ? top + Math.Log(sum) : double.NegativeInfinity;
    }

    /// <summary>The chance of each true state at the time of a finding, or at the end.</summary>
    public ByState StatesAt(double time)
    {
        (int edge, double normal, double minor, double severe) = (edges.BinarySearch(time), Math.Exp(logNormal - LogLikelihood), 0, 0);
        foreach (OnsetCell cell in cells)
        {
            double share = Math.Exp(cell.LogMass - LogLikelihood);
            (normal, minor, severe) =
                cell.OnsetWindow >= edge ? (normal + share, minor, severe)
                : cell.SevereWindow >= edge ? (normal, minor + share, severe)
                : (normal, minor, severe + share);
        }

        return new(normal, minor, severe);
    }

    /// <summary>The mean, over the hidden onsets, of the logarithm of one stage's factor in the likelihood, had it been another stage.</summary>
    /// <remarks>Its slope in the stage's parameters is that of the log-likelihood, and needs no new nodes.</remarks>
    public double MeanLog(WearStage role, AgedStage stage)
    {
        double share = Math.Exp(logNormal - LogLikelihood);
        double sum = role == WearStage.Normal && share > 0 ? -share * stage.Gain(run.End - stage.Delay) : 0;
        foreach (ref OnsetCell cell in CollectionsMarshal.AsSpan(cells))
        {
            sum +=
                cell.LogMass > LogLikelihood - depth
                    ? Math.Exp(cell.LogMass - LogLikelihood) * nodes.MeanLog(cell, role, stage, run.Outcome)
                    : 0;
        }

        return sum;
    }

    /// <summary>The hidden state at the run's end, as points whose weights sum to 1. Each has its stage's exposure so far.</summary>
    public List<(UnitState State, double Exposure, double Onset, double Weight)> Points()
    {
        List<(UnitState, double, double, double Weight)> points = new(1 + (2 * Order * cells.Count))
        {
            (UnitState.Normal, run.End - profile.Normal.Delay, run.End, Math.Exp(logNormal - LogLikelihood)),
        };
        foreach (OnsetCell cell in cells.Where(cell => cell.LogMass > LogLikelihood - depth))
        {
            WearStage stage = cell.IsSevere ? WearStage.SevereDefect : WearStage.MinorDefect;
            ReadOnlySpan<double> exposures = nodes.Exposures(cell, stage),
                weights = nodes.Weights(cell, stage),
                onsets = nodes.Exposures(cell, WearStage.Normal);
            double share = Math.Exp(cell.LogMass - LogLikelihood);
            for (int i = 0; i < exposures.Length; i++)
            {
                points.Add(
                    (
                        (UnitState)stage,
                        exposures[i],
                        profile.Normal.Delay + (cell.IsSevere ? cell.MeanOnset : onsets[i]),
                        share * weights[i]
                    )
                );
            }
        }

        points.RemoveAll(point => point.Weight < 1e-16);
        return points;
    }

    private double Top()
    {
        double top = logNormal;
        foreach (ref OnsetCell cell in CollectionsMarshal.AsSpan(cells))
        {
            top = Math.Max(top, cell.LogMass);
        }

        return top;
    }

    private void FindEdges(RunStages stages)
    {
        edges.Clear();
        edges.Add(0);
        double panel = 0;
        for (int i = 0; i < run.Findings.Count + 2; i++)
        {
            double time =
                i < run.Findings.Count ? run.Findings[i].Time
                : i == run.Findings.Count ? run.LastRunning
                : run.End;
            if (time > edges[^1])
            {
                panel = Math.Max(panel, time - edges[^1]);
                edges.Add(time);
            }
        }

        // With one stage alone there is nothing to integrate, and one profile serves every run.
        panel = stages.Normal.IsInstant && stages.Minor.IsInstant ? 0 : panel;
        if (profile is null || profiled != (stages, panel) || !stages.IsSmooth)
        {
            (profile, profiled) = (new(stages, panel, stages.IsSmooth ? 0 : run.End), (stages, panel));
        }
    }

    private void EnqueueCells(FindingChances chances)
    {
        // For each state and edge: the log-chance of the findings up to there, had it held all along, and how many of them it rules out.
        int last = edges.Count - 1;
        (ByState Logs, ByState Bounds, ByState Zeros)[] upTo = new (ByState, ByState, ByState)[edges.Count];
        for (int edge = 0, next = 0; edge <= last; edge++)
        {
            (ByState logs, ByState bounds, ByState zeros) = upTo[Math.Max(0, edge - 1)];
            for (; next < run.Findings.Count && run.Findings[next].Time <= edges[edge]; next++)
            {
                ByState chance = chances.Of(run.Findings[next]);
                logs += chance.Select(p => p > 0 ? Math.Log(p) : 0);
                bounds = LeastChance == 0 ? logs : bounds + chance.Select(p => p > 0 ? Math.Log(Math.Max(p, LeastChance)) : 0);
                zeros += chance.Select(p => p > 0 ? 0 : 1);
            }

            upTo[edge] = (logs, bounds, zeros);
        }

        static double Path(ByState onset, ByState severe, ByState end) =>
            onset.Normal + (severe.Minor - onset.Minor) + (end.Severe - severe.Severe);
        open.Clear();
        logNormal =
            run.HasFailed || upTo[last].Zeros.Normal > 0
                ? double.NegativeInfinity
                : upTo[last].Logs.Normal - (run.End > 0 ? Gain(profile.Normal, run.End) : 0);
        for (int i = 0; i < (profile.Normal.IsInstant ? Math.Min(1, last) : last) && upTo[i].Zeros.Normal == 0; i++)
        {
            for (
                int j = i;
                j
                    <= (
                        profile.Minor.IsInstant ? i
                        : run.HasFailed ? last - 1
                        : last
                    )
                    && upTo[j].Zeros.Minor == upTo[i].Zeros.Minor;
                j++
            )
            {
                if (upTo[j].Zeros.Severe == upTo[last].Zeros.Severe)
                {
                    OnsetWindows windows = new(edges[i], edges[i + 1], edges[j], edges[Math.Min(j + 1, last)], run.End, run.LastRunning);
                    OnsetCell cell = new(windows, j < last, i, j, Path(upTo[i].Logs, upTo[j].Logs, upTo[last].Logs));
                    open.Enqueue((cell, -1), -(Path(upTo[i].Bounds, upTo[j].Bounds, upTo[last].Bounds) + LogBound(cell)));
                }
            }
        }
    }

    private static double Gain(StageProfile stage, double duration) => duration <= 0 ? 0 : stage.Stage.Gain(duration - stage.Delay);

    /// <summary>The least that the three cumulative hazards can sum to over a cell, or the most.</summary>
    private double Gains(in OnsetCell cell, bool most)
    {
        OnsetWindows at = cell.Windows;
        double seen = run.Outcome == RunOutcome.FoundFailed ? run.LastRunning : run.End;
        return (profile.Normal.IsInstant ? 0 : Gain(profile.Normal, most ? at.OnsetTo : at.OnsetFrom))
            + (profile.Minor.IsInstant ? 0 : Gain(profile.Minor, most ? at.SevereTo - at.OnsetFrom : at.SevereFrom - at.OnsetTo))
            + (cell.IsSevere && !profile.Severe.IsInstant ? Gain(profile.Severe, seen - (most ? at.SevereFrom : at.SevereTo)) : 0);
    }

    /// <summary>A bound on the logarithm of a cell's probability. For a failure's density it allows for a steep hazard.</summary>
    private double LogBound(in OnsetCell cell)
    {
        double gains = Gains(cell, most: false);
        return run.Outcome == RunOutcome.Failed
            ? Math.Log(20 * (1 + Math.Min(gains, 1e300)) / (cell.Windows.SevereTo - cell.Windows.SevereFrom)) - gains
            : -gains;
    }

    private void IntegrateLikeliestFirst()
    {
        (double top, int splits) = (logNormal, 0);
        IsResolved = true;
        while (open.TryDequeue(out (OnsetCell Cell, int At) next, out double stake) && -stake > top - depth)
        {
            if (next.At < 0)
            {
                double share = isFitted ? 1 : Math.Clamp(1.1 - ((top + stake) / depth), 0.35, 1);
                cells.Add(nodes.Integrate(next.Cell, profile, run.Outcome, (int)Math.Ceiling(share * Order)));
                top = Math.Max(top, cells[^1].LogMass);
                Doubt(cells.Count - 1, double.PositiveInfinity);
            }
            else if (IsResolved &= splits++ < MostSplits)
            {
                Split(next.At);
                top = Top();
            }
        }
    }

    private void Doubt(int at, double logError)
    {
        OnsetCell cell = cells[at];
        if (
            !(profile.Normal.IsInstant && (profile.Minor.IsInstant || !cell.IsSevere))
            && Gains(cell, most: true) > SteepGain + Gains(cell, most: false)
        )
        {
            // An integrand that is steep at the nodes may go on rising between the outermost and the cell's edge.
            logError = cell.LogRange > 100 ? Math.Max(logError, cell.LogMass + (0.05 * cell.LogRange)) : logError;
            open.Enqueue((cell, at), -Math.Min(logError, cell.LogChance + LogBound(cell)));
        }
    }

    private void Split(int at)
    {
        (OnsetCell whole, int first, double top) = (cells[at], cells.Count, double.NegativeInfinity);
        OnsetWindows both = whole.Windows;

        (double onset, double severe) = ((both.OnsetFrom + both.OnsetTo) / 2, (both.SevereFrom + both.SevereTo) / 2);

        // Parts get another order than their whole, which may have had the very same panels and would then agree whatever the truth.
        int partOrder =
            Order
            + (
                whole.Depth % 2 == 1 ? 0
                : Order < 20 ? 1
                : 32
            );
        foreach (
            OnsetWindows half in profile.Normal.IsInstant
                ? [both]
                : (OnsetWindows[])[both with { OnsetTo = onset }, both with { OnsetFrom = onset }]
        )
        {
            foreach (
                OnsetWindows part in whole.IsSevere
                    ? (OnsetWindows[])[half with { SevereTo = severe }, half with { SevereFrom = severe }]
                    : [half]
            )
            {
                if (part.OnsetFrom < part.SevereTo && (part.SevereFrom < part.OnsetTo || !profile.Minor.IsInstant))
                {
                    cells.Add(
                        nodes.Integrate(
                            whole with
                            {
                                Windows = part,
                                Depth = whole.Depth + 1,
                                LogMass = double.NegativeInfinity,
                            },
                            profile,
                            run.Outcome,
                            partOrder
                        )
                    );
                    top = Math.Max(top, cells[^1].LogMass);
                }
            }
        }

        // Parts that agree with their whole are far closer still to the truth. Where they do not, a peak may yet be hidden.
        double step = double.IsFinite(top)
            ? Math.Abs(top + Math.Log(cells.Skip(first).Sum(part => Math.Exp(part.LogMass - top))) - whole.LogMass)
            : 0;
        cells[at] = whole with { LogMass = double.NegativeInfinity };
        for (int part = first; part < cells.Count; part++)
        {
            Doubt(part, step < 1 ? top + Math.Log(step) - 3 : Math.Max(cells[part].LogMass, top - (30 * step) - 50) + (3 * step));
        }
    }
}

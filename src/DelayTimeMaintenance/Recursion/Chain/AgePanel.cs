using System.Numerics;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.Recursion.Chain;

/// <summary>The responses of the runs that start on a stretch of ticks, as polynomials in the logarithm of the start.</summary>
/// <remarks>A state of knowledge that few cycles reach costs few runs, and one whose terms do not fall is given up.</remarks>
internal sealed class AgePanel
{
    /// <summary>Each stretch ends this many times later than it begins.</summary>
    private const int Growth = 8;

    private readonly Dictionary<KnowledgeState, NewtonForm> forms = [];
    private readonly KnowledgeGraph graph;
    private readonly RunRequest widest;
    private readonly Func<RunRequest, KnowledgeState, RunResponse> play;
    private readonly int first;

    /// <param name="graph">The pass's states.</param>
    /// <param name="likeliest">A run of the stretch, with the reach of all that are yet to start.</param>
    /// <param name="play">Plays a run into a response of its own.</param>
    public AgePanel(KnowledgeGraph graph, RunRequest likeliest, Func<RunRequest, KnowledgeState, RunResponse> play)
    {
        (first, End) = StretchOf(likeliest.LastStart, graph.Plan);
        (this.graph, widest, this.play) = (graph, likeliest with { Horizon = graph.Plan.LastTick - first }, play);
    }

    public int End { get; }

    /// <summary>Whether enough runs follow a start within its stretch to repay the terms that some digits need.</summary>
    public static bool Pays(int start, CyclePlan plan, double digits)
    {
        // Each term takes the longest of the runs that it stands for, and those near the age limit are short.
        (int first, int end) = StretchOf(start, plan);
        return (end - start) * (1 - (0.5 * (end - first) / (plan.LastTick - first))) > 3 + (2.5 * Math.Max(0, digits));
    }

    /// <summary>Writes the response of the run that starts on a tick, to within a tolerance.</summary>
    /// <returns>The work that took, or null if the tolerance cannot be met.</returns>
    public double? Interpolate(KnowledgeState entry, int start, double tolerance, RunResponse response)
    {
        NewtonForm form = CollectionsMarshal.GetValueRefOrAddDefault(forms, entry, out _) ??= new(graph);
        while (form.TermsFor(tolerance) is null && form.Count < Math.Min(NewtonForm.MostTerms, End - first))
        {
            double at = first * Math.Pow((End - 1.0) / first, (form.NextPoint + 2) / 4);
            form.Extend(
                play(widest with { Start = at, Stages = graph.Plan.Model.StagesOfRun(at * graph.Plan.Grid.Tick), LastStart = End }, entry)
            );
        }

        double x = (4 * Math.Log((double)start / first) / Math.Log((End - 1.0) / first)) - 2;
        return form.TermsFor(tolerance) is { } count
            ? form.AddTo(response.Clear(form.Columns), count, x, 1, widest.Horizon - (start - first), 0.01 * tolerance).Steps
            : null;
    }

    /// <summary>Stretches begin on the same ticks in every pass, so that rules can share their tables.</summary>
    public static (int First, int End) StretchOf(int start, CyclePlan plan)
    {
        int first = 1 << (BitOperations.Log2((uint)start) / 3 * 3);
        return (first, (int)Math.Min((long)Growth * first, plan.LastTick));
    }
}

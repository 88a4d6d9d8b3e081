using System.Numerics;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Recursion.Decisions;
using DelayTimeMaintenance.Recursion.Pass;

namespace DelayTimeMaintenance.Recursion.Chain;

/// <summary>The responses of the runs that start on a stretch of ticks, as polynomials in the logarithm of the start.</summary>
/// <remarks>A state of knowledge that few cycles reach costs few runs, and one whose terms do not fall is given up.</remarks>
internal sealed class AgePanel(
    int first,
    int end,
    KnowledgeGraph graph,
    RunRequest widest,
    Func<RunRequest, KnowledgeState, RunResponse> play
)
{
    /// <summary>Each stretch ends this many times later than it begins.</summary>
    private const int Growth = 8;

    private readonly Dictionary<KnowledgeState, NewtonForm> forms = [];
    private readonly int mostTerms = Math.Min(NewtonForm.MostTerms, end - first);

    public int End => end;

    /// <summary>The panel that a run starts in, if enough others do too for the terms that so likely a run needs.</summary>
    public static AgePanel? Around(
        RunRequest run,
        KnowledgeGraph graph,
        double digits,
        Func<RunRequest> likeliest,
        Func<RunRequest, KnowledgeState, RunResponse> play
    )
    {
        // Stretches begin on the same ticks in every pass, so that rules can share their tables.
        int first = 1 << (BitOperations.Log2((uint)run.LastStart) / 3 * 3);
        int end = (int)Math.Min((long)Growth * first, graph.Plan.LastTick);

        // Each term takes the longest of the runs that it stands for, and those near the age limit are short.
        double runs = (end - run.LastStart) * (1 - (0.5 * (end - first) / (graph.Plan.LastTick - first)));
        return runs > 3 + (2.5 * Math.Max(0, digits))
            ? new(first, end, graph, likeliest() with { Horizon = graph.Plan.LastTick - first }, play)
            : null;
    }

    /// <summary>Writes the response of the run that starts on a tick, to within a tolerance.</summary>
    /// <returns>The work that took, or null if the tolerance cannot be met.</returns>
    public double? Interpolate(KnowledgeState entry, int start, double tolerance, RunResponse response)
    {
        NewtonForm form = CollectionsMarshal.GetValueRefOrAddDefault(forms, entry, out _) ??= new(graph);
        while (form.TermsFor(tolerance) is null && form.Count < mostTerms)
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
}

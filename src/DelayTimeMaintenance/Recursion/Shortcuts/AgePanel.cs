using System.Runtime.InteropServices;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The responses of the runs that start on a stretch of ticks, as polynomials in the start's place in it.</summary>
/// <remarks>A state of knowledge that few cycles reach costs few runs, and one whose terms do not fall is given up.</remarks>
/// <param name="stretch">The ticks.</param>
/// <param name="graph">The pass's states.</param>
/// <param name="likeliest">A run with the reach of all that are yet to start on them.</param>
/// <param name="play">Plays a run into a response of its own.</param>
internal sealed class AgePanel(
    AgeStretch stretch,
    KnowledgeGraph graph,
    RunRequest likeliest,
    Func<RunRequest, KnowledgeState, RunResponse> play
)
{
    private readonly Dictionary<KnowledgeState, NewtonForm> forms = [];

    /// <summary>The numbers in all their terms. Once memory is short, no term is added, and runs that need more are played instead.</summary>
    private long kept;

    public int End => stretch.End;

    /// <summary>Writes the response of the run that starts on a tick, to within a tolerance.</summary>
    /// <returns>False if the tolerance cannot be met.</returns>
    public bool Interpolate(KnowledgeState entry, int start, double tolerance, RunResponse response, Workspace workspace)
    {
        CyclePlan plan = graph.Plan;
        NewtonForm form = CollectionsMarshal.GetValueRefOrAddDefault(forms, entry, out _) ??= new(graph);
        while (form.TermsFor(tolerance) is null && form.Count < Math.Min(NewtonForm.MostTerms, End - stretch.First) && kept < Workload.MostFlows)
        {
            double at = stretch.StartAt(form.NextPoint);
            RunRequest point = likeliest with
            {
                Start = at,
                Stages = plan.Model.StagesOfRun(at * plan.Grid.Tick),
                Horizon = plan.LastTick - stretch.First,
                LastStart = End,
            };
            RunResponse played = play(point, entry);
            workspace.Spend(form.Extend(played));
            kept += played.Footprint;
        }

        if (form.TermsFor(tolerance) is not { } count)
        {
            return false;
        }

        workspace.Spend(form.Write(response, count, start, stretch.PlaceOf(start), tolerance));
        return true;
    }
}

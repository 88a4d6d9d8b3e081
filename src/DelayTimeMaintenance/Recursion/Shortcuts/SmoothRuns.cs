namespace DelayTimeMaintenance.Recursion;

/// <summary>The responses of smooth runs, which a level keeps for the coarser one that checks it. For one thread.</summary>
/// <remarks>
/// On a smooth run, the digits that a Gauss rule gains with each node are known, and the second level has several to spare. Playing
/// it again would show nothing. What is left to check is each rough run, the interpolation, and that no probability is lost.
/// </remarks>
internal sealed class SmoothRuns
{
    /// <summary>The numbers kept, at most: 32 MB. Later runs are played twice.</summary>
    private const int Room = 1 << 22;

    private readonly Dictionary<Key, RunResponse> responses = [];
    private long kept;

    /// <summary>True while the finer level is played.</summary>
    public bool IsOpen { get; set; } = true;

    public void Keep(RunRequest run, KnowledgeState entry, RunResponse response)
    {
        if (IsOpen && (kept += response.Length) <= Room)
        {
            responses[new(run.Start, run.LastStart, run.Horizon, entry)] = response.Snapshot();
        }
    }

    /// <summary>Null if the run was not kept.</summary>
    public RunResponse? Find(RunRequest run, KnowledgeState entry) =>
        !IsOpen && responses.TryGetValue(new(run.Start, run.LastStart, run.Horizon, entry), out RunResponse? response) ? response : null;

    private sealed record Key(double Start, int LastStart, int Horizon, KnowledgeState Entry);
}

using System.Diagnostics;
using DelayTimeMaintenance.Tests.Reference;

namespace DelayTimeMaintenance.Benchmarks.Studies;

/// <summary>The tool on whole exports: how often its advice is wrong where the truth is known, and how long it takes.</summary>
internal static class ExportStudy
{
    /// <summary>Plans exports of three random classes each, and prices each plan on its truth.</summary>
    public static void OfOtherTruths((int First, int Count) seeds)
    {
        List<KnownTruth.Score> scores = [];
        foreach (int seed in Enumerable.Range(seeds.First, seeds.Count))
        {
            Random random = new(seed);
            SimulatedClass[] truths = [.. "ABC".Select(letter => KnownTruth.Draw($"{letter}{letter}{letter}", random))];
            foreach ((SimulatedClass truth, ClassPlan plan) in truths.Zip(KnownTruth.Plan(truths, seed).Classes))
            {
                scores.Add(KnownTruth.ScoreOf(truth, plan));
                Console.WriteLine(
                    $"{seed}: {truth.Count,3} assets, {truth.Stages.Length} stages{(truth.HidesFailures ? ", hidden" : "")}: {plan.Lack ?? $"{scores[^1]}"}"
                );
            }
        }

        double[] changes = [.. scores.SelectMany(score => score.TrueSavings)];
        bool[] covered = [.. scores.Select(score => score.IsCovered).OfType<bool>()];
        bool[] claimed = [.. scores.Select(score => score.IsClaimCovered).OfType<bool>()];
        Console.WriteLine(
            $"{scores.Count} classes; {scores.Count(score => score.PracticeError is null)} not planned; the log contradicted the practice in {scores.Count(score => score.IsContradicted)}."
        );
        Console.WriteLine(
            $"{changes.Length} strategies recommended, of which {changes.Count(saving => saving < -0.02)} truly cost over 2% more than today's. The worst saves {changes.Min():P1}."
        );
        Console.WriteLine(
            $"The range of the claimed saving covers the truth for {claimed.Count(each => each)} of {claimed.Length} classes."
        );
        Console.WriteLine($"That of the best change, claimed or not, covers it for {covered.Count(each => each)} of {covered.Length}.");
        Console.WriteLine(
            $"The practice that was read costs within 5% of the real one for {scores.Count(score => score.PracticeError <= 0.05)} classes."
        );
    }

    /// <summary>Runs dtm plan once in this new process, and gives its processor time and its peak memory.</summary>
    public static async Task OfSpeedAsync(string[] arguments)
    {
        using System.Diagnostics.Process self = System.Diagnostics.Process.GetCurrentProcess();
        Stopwatch clock = Stopwatch.StartNew();
        await Dtm.RunAsync(["plan", .. arguments], TextWriter.Null);
        (TimeSpan wall, TimeSpan busy, long memory) = (clock.Elapsed, self.TotalProcessorTime, self.PeakWorkingSet64);
        Timing measure = Timing.Of(() => Thread.Sleep(1), seconds: 2);
        Console.WriteLine(
            $"{wall.TotalSeconds:F1} s | {busy.TotalSeconds:F1} s of processor time | {busy / measure.Time * measure.Units / 1e6:N0} million units | {memory / 1e6:N0} MB"
        );
    }
}

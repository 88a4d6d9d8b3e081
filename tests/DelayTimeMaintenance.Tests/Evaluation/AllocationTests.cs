using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tests.Evaluation;

/// <summary>These run alone: each background collection that another test sets off adds kilobytes to this thread's count.</summary>
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public class AllocationTests
{
    [Fact]
    public void Evaluate_WithMorePoints_AllocatesNoMore()
    {
        static long Allocated(int sampleSize)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            new PolicyEvaluator(Examples.Chimney, new SobolEngine(sampleSize, 1) { MaxDegreeOfParallelism = 1 }).Evaluate(new(27, 2, 2));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first call also fills the pools and the static tables, which would hide as much growth.
        Allocated(1 << 12);
        long few = Allocated(1 << 12);
        Allocated(1 << 18).Should().BeLessThan(few + 50_000);
    }
}

namespace DelayTimeMaintenance.Tests.Support;

/// <summary>A test of one case that takes many seconds. It is run when <c>FULL_SWEEPS</c> is 1, as it is in CI.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SlowFactAttribute : FactAttribute
{
    public SlowFactAttribute() => Skip = CaseCount.IsFull ? null : "It is slow; set FULL_SWEEPS=1 to run it.";
}

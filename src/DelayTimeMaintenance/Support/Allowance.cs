namespace DelayTimeMaintenance.Support;

/// <summary>The work that a part of a call may take, in steps of about a nanosecond. It is counted, not timed, so that results are repeatable.</summary>
/// <remarks>Any thread may spend it. What is left is repeatable only while no other thread is spending.</remarks>
/// <param name="steps">The steps allowed.</param>
/// <param name="whole">The allowance that this is a part of, if any.</param>
internal sealed class Allowance(double steps, Allowance? whole)
{
    private long spent;

    public double Spent => Interlocked.Read(ref spent);

    public double Left => Math.Min(steps - Spent, whole?.Left ?? double.PositiveInfinity);

    public void Spend(double more)
    {
        Interlocked.Add(ref spent, (long)more);
        whole?.Spend(more);
    }
}

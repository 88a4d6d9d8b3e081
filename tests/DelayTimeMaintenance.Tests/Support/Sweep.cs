namespace DelayTimeMaintenance.Tests.Support;

/// <summary>How many of its seeded cases a slow property tries: the first few, or all of them when <c>FULL_SWEEPS</c> is 1.</summary>
internal static class Sweep
{
    public static int Of(int first, int full) => Environment.GetEnvironmentVariable("FULL_SWEEPS") == "1" ? full : first;
}

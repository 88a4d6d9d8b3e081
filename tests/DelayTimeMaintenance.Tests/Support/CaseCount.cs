namespace DelayTimeMaintenance.Tests.Support;

/// <summary>How many of its seeded cases a slow property tries: the first few, or all of them when <c>FULL_SWEEPS</c> is 1.</summary>
internal static class CaseCount
{
    public static bool IsFull => Environment.GetEnvironmentVariable("FULL_SWEEPS") == "1";

    public static int Of(int first, int full) => IsFull ? full : first;
}

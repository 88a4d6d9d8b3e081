namespace DelayTimeMaintenance.Optimization;

/// <summary>The values of one limit that a pass prices: consecutive numbers, then perhaps null.</summary>
/// <param name="Values">The values.</param>
/// <param name="LastStandsForHigher">Whether cycles hardly reach the last value, so that any higher number costs the same.</param>
internal readonly record struct LimitAxis(int?[] Values, bool LastStandsForHigher)
{
    /// <summary>The position of the value that prices a limit, or −1.</summary>
    public int IndexOf(int? limit)
    {
        int last = Values.Length - 1;
        int numbers = Values[last] is null ? last : last + 1;
        if (limit is not { } number || numbers == 0)
        {
            return limit is null && Values[last] is null ? last : -1;
        }

        int index = number - Values[0]!.Value;
        return index < numbers ? Math.Max(index, -1)
            : LastStandsForHigher ? last
            : -1;
    }
}

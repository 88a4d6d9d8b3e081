namespace DelayTimeMaintenance;

/// <summary>Refuses one policy, for a reason that need not hold for its neighbours. A search passes over such a policy.</summary>
internal sealed class UnpriceablePolicyException(string allowed, bool isWorkLimit)
    : ArgumentOutOfRangeException("policy", $"policy must be {allowed}")
{
    /// <summary>Whether the policy is sound, but too long to compute.</summary>
    public bool IsWorkLimit { get; } = isWorkLimit;
}

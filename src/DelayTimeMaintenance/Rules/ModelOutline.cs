namespace DelayTimeMaintenance;

/// <summary>What a policy's instructions must know of the model.</summary>
/// <param name="Lacking">The parts that they leave out.</param>
/// <param name="FailureRepair">How failures are repaired, if they are.</param>
/// <param name="HidesFailures">Whether a failure stays unseen until it is found.</param>
internal readonly record struct ModelOutline(ModelParts Lacking, FailureRepair? FailureRepair, bool HidesFailures)
{
    /// <summary>Puts a time into words; if null, it is written as a bare number.</summary>
    public Func<double, string>? TimeWording { get; init; }

    public string Time(double time) => TimeWording?.Invoke(time) ?? RuleWording.Time(time);
}

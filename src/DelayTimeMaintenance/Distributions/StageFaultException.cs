namespace DelayTimeMaintenance.Distributions;

/// <summary>A stage supplied by the user broke its contract. The model adds which of its stages that is.</summary>
internal sealed class StageFaultException(StageDistribution stage, string fault)
    : InvalidOperationException($"The stage '{stage}' {fault}.")
{
    public StageDistribution Stage { get; } = stage;
}

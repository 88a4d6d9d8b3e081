using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Optimization;

/// <summary>How strongly one input moves the cost rate, with the policy held fixed.</summary>
/// <param name="Parameter">The input's path in the model, such as "Costs.Failure" or "NormalStage.Shape".</param>
/// <param name="Value">d ln(rate)/d ln(input): the percentage by which the rate rises when the input rises by 1%.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record Elasticity(string Parameter, double Value);

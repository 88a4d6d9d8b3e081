using System.Text.Json.Serialization;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>What the uncertainty in a fit means for one policy.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record PolicyUncertainty
{
    /// <summary>The policy.</summary>
    public required MaintenancePolicy Policy { get; init; }

    /// <summary>Its cost rate if the estimates are right.</summary>
    public double CostRate { get; init; }

    /// <summary>The lower end of the 95% interval for its cost rate.</summary>
    public double LowerCostRate { get; init; }

    /// <summary>The upper end of that interval.</summary>
    public double UpperCostRate { get; init; }

    /// <summary>How much more it is expected to cost, per unit of time, than the best policy for the true parameters.</summary>
    public double ExpectedRegret { get; init; }

    /// <summary>The half-width of the 95% interval for <see cref="ExpectedRegret"/> that comes from the finite number of draws.</summary>
    public double ExpectedRegretError { get; init; }

    /// <summary>Whether the fit converged, and every policy behind these figures was priced to its tolerance.</summary>
    public bool Converged { get; init; }

    /// <summary>One line, the same in every culture.</summary>
    /// <returns>The rate with its interval, and the regret.</returns>
    public override string ToString() =>
        Guard.Text(
            $"{Policy}: cost rate {CostRate:G4} (95% from {LowerCostRate:G4} to {UpperCostRate:G4}), expected regret {ExpectedRegret:G2} ± {ExpectedRegretError:G1}{(Converged ? "" : " (NOT converged)")}"
        );
}

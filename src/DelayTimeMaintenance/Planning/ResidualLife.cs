using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Tables;

namespace DelayTimeMaintenance.Planning;

/// <summary>The mean time for which a stage goes on from an exposure, until it ends or a shock comes.</summary>
internal sealed class ResidualLife(AgedStage stage, double shockRate)
{
    /// <summary>The mean from the stage's very start, its delay included.</summary>
    public double Whole => From(-stage.Delay);

    /// <summary>The weighted sum of the means from many exposures. Each follows from the next higher, across the short step between them.</summary>
    public double Sum(Dictionary<double, double> weights)
    {
        (double sum, double above, double gainAbove, double mean) = (0, double.PositiveInfinity, double.PositiveInfinity, 0);
        foreach ((double exposure, double weight) in weights.OrderByDescending(point => point.Key))
        {
            (double step, double gain) = (above - exposure, stage.Gain(exposure));
            double lost = gainAbove - gain + (shockRate * step);
            if (stage.IsSmooth && gainAbove < 1e4 && lost < 0.1 && step < 0.05 * (exposure + stage.Age))
            {
                mean =
                    GaussNodes.OfOrder(3).Integrate(x => Math.Exp(gain - stage.Gain(exposure + x) - (shockRate * x)), 0, step)
                    + (Math.Exp(-lost) * mean);
            }
            else if (step > 0)
            {
                AgedStage later = stage.After(exposure);
                mean = Until(later, step) + (lost < 700 ? Math.Exp(-later.Gain(step - later.Delay) - (shockRate * step)) * mean : 0);
            }

            (sum, above, gainAbove) = (sum + (weight * mean), exposure, gain);
        }

        return sum;
    }

    private double From(double exposure) => Until(stage.After(exposure), double.PositiveInfinity);

    /// <summary>The integral of a stage's survival, with the shocks', up to a time. It is infinite if the tail is too heavy.</summary>
    private double Until(AgedStage aged, double time)
    {
        if (aged.IsInstant)
        {
            return 0;
        }

        StageProfile profile = new(aged, default, panel: 0, longest: time);
        double end = Math.Min(Math.Min(time, 45 / shockRate), aged.Delay + profile.End) - aged.Delay;
        if (
            end == profile.End
            && shockRate == 0
            && double.IsInfinity(time)
            && double.IsInfinity(StageProfile.LongestLife(new(aged, AgedStage.Instant, AgedStage.Instant)))
        )
        {
            return double.PositiveInfinity;
        }

        // Panels end at the quantiles, and grow geometrically between those that lie far apart.
        Mesh mesh = new Mesh().Place(profile.BreakpointsFor(double.PositiveInfinity));
        for (double cut = end / 3; cut > 0.01 * Math.Min(aged.ExposureAt(0.7), 1 / shockRate); cut /= 3)
        {
            mesh.Cut(cut);
        }

        PanelNodes quadrature = mesh.Lay(new(), 0, end, order: 14);
        double[] values = new double[quadrature.Count];
        quadrature.DistancesFrom(0, values);
        aged.ToGain(values);
        double sum = Elementary.Annuity(shockRate, Math.Min(time, aged.Delay));
        for (int node = 0; node < values.Length; node++)
        {
            sum += quadrature.Weights[node] * Math.Exp(-values[node] - (shockRate * quadrature.DistanceFrom(-aged.Delay, node)));
        }

        return sum;
    }
}

using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.RootFinding;

namespace DelayTimeMaintenance.Planning;

/// <summary>What will become of a unit if nothing more is done to it, to about eight digits. Safe to share between threads.</summary>
/// <remarks>Its times are on the calendar, at the unit's <see cref="UnitInService.UseRate"/>. The figures of the future are computed when they are asked for. So its properties can be written as JSON, but it cannot be read back.</remarks>
public sealed class Prognosis
{
    private readonly Lock gate = new();
    private readonly HiddenState state;
    private readonly double useRate;
    private readonly Lazy<double> meanRemainingLife;

    internal Prognosis(HiddenState state, double useRate) =>
        (this.state, this.useRate, meanRemainingLife) = (state, useRate, new(() => state.Model.NamingFaults(MeanLife) / useRate));

    /// <summary>False if the integrals over the history did not settle to eight digits.</summary>
    public bool Converged => state.Converged;

    /// <summary>The mean time from now to a failure, by wear or by a shock; infinite if a stage has no finite mean.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double MeanRemainingLife => state.FailedUnseen < 1 ? (1 - state.FailedUnseen) * meanRemainingLife.Value : 0;

    /// <summary>The chance that the unit has failed already, unseen; 0 unless the model has hidden failures. With the three states it sums to 1.</summary>
    public double HiddenFailureProbability => state.FailedUnseen;

    /// <summary>The chance that the unit is normal now.</summary>
    public double NormalProbability => ProbabilityOf(UnitState.Normal);

    /// <summary>The chance that it has a minor defect now.</summary>
    public double MinorDefectProbability => ProbabilityOf(UnitState.MinorDefect);

    /// <summary>The chance that it has a severe defect now.</summary>
    public double SevereDefectProbability => ProbabilityOf(UnitState.SevereDefect);

    /// <summary>The chance that the unit is in a true state now.</summary>
    /// <param name="state">The state.</param>
    /// <returns>The probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The state is not one of the three.</exception>
    public double ProbabilityOf(UnitState state) => (1 - HiddenFailureProbability) * Math.Min(1, this.state.States[Guard.Defined(state)]);

    /// <summary>The chance of a failure, by wear or by a shock, within a time from now.</summary>
    /// <param name="within">Finite and at least 0.</param>
    /// <returns>The probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The time is outside its range.</exception>
    public double FailureProbability(double within)
    {
        within = Math.Min(useRate * Guard.NonNegative(within), double.MaxValue);
        double shock = -Elementary.ExpM1(-state.Model.ShockRate * within);
        shock += (1 - shock) * state.FailedUnseen;
        lock (gate)
        {
            return shock + ((1 - shock) * state.Model.NamingFaults(() => state.WearOutProbability(within)));
        }
    }

    /// <summary>The time from now within which the unit fails with a given chance.</summary>
    /// <param name="probability">At least 0 and less than 1.</param>
    /// <returns>The time.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The probability is outside its range.</exception>
    public double RemainingLifeQuantile(double probability)
    {
        if (probability is not (>= 0 and < 1))
        {
            throw Guard.OutOfRange(nameof(probability), probability, "at least 0 and less than 1");
        }

        // On these scales a Weibull life is a straight line, and most others nearly so.
        static double Scale(double chance) => Math.Log(-Elementary.Log1P(-Math.Clamp(chance, 1e-300, 1 - 1e-16)));
        double Excess(double logTime) => Scale(FailureProbability(Math.Exp(logTime))) - Scale(probability);
        double near = Math.Log(double.IsFinite(MeanRemainingLife) ? MeanRemainingLife : state.Stages.DurationAt(1) / useRate);
        if (probability <= state.FailedUnseen || !double.IsFinite(near))
        {
            return 0;
        }

        double direction = Excess(near) > 0 ? -1 : 1;
        double far = near + direction;
        for (double step = 2; Math.Abs(far) < 690 && direction * Excess(far) < 0; step *= 2)
        {
            (near, far) = (far, Math.Clamp(far + (direction * step), -690, 690));
        }

        return Math.Exp(
            Brent.TryFindRoot(Excess, Math.Min(near, far), Math.Max(near, far), 1e-10, 200, out double root) || double.IsFinite(root)
                ? root
                : far
        );
    }

    /// <summary>The unit reaches each later stage unless a shock comes first, and a shock ends a share λ·mean of each.</summary>
    private double MeanLife()
    {
        double shockRate = state.Model.ShockRate;
        (double life, double fromHere) = (0, 0);
        foreach (
            (UnitState current, AgedStage stage) in new[]
            {
                (UnitState.SevereDefect, state.Stages.Severe),
                (UnitState.MinorDefect, state.Stages.Minor),
                (UnitState.Normal, state.Stages.Normal),
            }
        )
        {
            ResidualLife residual = new(stage, shockRate);

            // Cells that share a window of the severe onset share most of their exposures too.
            Dictionary<double, double> weights = [];
            foreach ((UnitState own, double exposure, _, double weight) in state.Points)
            {
                if (own == current)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(weights, exposure, out _) += weight;
                }
            }

            double Through(double mean, double weight) =>
                weight == 0 ? 0 : mean + ((shockRate == 0 ? weight : weight - (shockRate * mean)) * fromHere);
            life += Through(residual.Sum(weights), weights.Values.Sum());
            fromHere = current == UnitState.Normal ? 0 : Through(residual.Whole, 1);
        }

        return life;
    }
}

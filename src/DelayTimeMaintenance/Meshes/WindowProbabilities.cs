using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Meshes;

/// <summary>A run's integrals with the onsets in any windows, for inspections that follow no grid. For one thread.</summary>
internal sealed class WindowProbabilities(int order)
{
    private readonly WindowRule rule = new();

    /// <summary>The probability that a defect begins in its window and is still minor at the end.</summary>
    public double Minor(RunProfile run, OnsetWindows windows)
    {
        rule.LayForMinor(run, windows, order);
        Weigh(run.Normal.Stage, rule.NormalExposures);
        run.Minor.Stage.ToSurvival(rule.MinorExposures);
        return RowMath.Dot(rule.Weights, rule.MinorExposures);
    }

    /// <summary>The probability of both onsets with no failure by the end, or else the density of a failure at the end.</summary>
    public double Severe(RunProfile run, OnsetWindows windows, bool failsAtEnd)
    {
        rule.LayForSevere(run, windows, failsAtEnd, order);
        Weigh(run.Normal.Stage, rule.NormalExposures);
        Weigh(run.Minor.Stage, rule.MinorExposures);
        Span<double> last = rule.SevereExposures;
        if (!failsAtEnd)
        {
            run.Severe.Stage.ToSurvival(last);
        }
        else if (run.Severe.IsInstant)
        {
            return 0;
        }
        else
        {
            run.Severe.Stage.ToDensity(last);
        }

        ReadOnlySpan<double> weights = rule.Weights;
        ReadOnlySpan<int> ends = rule.GroupEnds;
        double sum = 0;
        for (int group = 0, node = 0; group < ends.Length; group++)
        {
            double onsets = 0;
            for (; node < ends[group]; node++)
            {
                onsets += weights[node];
            }

            sum += onsets * last[group];
        }

        return sum;
    }

    private void Weigh(AgedStage stage, Span<double> exposures)
    {
        if (!stage.IsInstant)
        {
            stage.ToDensity(exposures);
            RowMath.Multiply(exposures, rule.Weights);
        }
    }
}

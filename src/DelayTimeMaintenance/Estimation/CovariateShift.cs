using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Moves a fit to other values of its covariates. In the logarithm of each time scale that is linear, so the errors move with it.</summary>
internal static class CovariateShift
{
    /// <param name="fit">The fit.</param>
    /// <param name="shifts">How far each covariate moves.</param>
    /// <param name="keepsEffects">Whether the result still has the covariates, or is for those values alone.</param>
    public static StageFit Apply(StageFit fit, double[] shifts, bool keepsEffects)
    {
        List<ParameterEstimate> known = [.. fit.Parameters.Where(parameter => parameter.Value is not null)];
        if (shifts.Length == 0 || known.Count == 0)
        {
            return fit;
        }

        Matrix<double> move = CreateMatrix.DenseIdentity<double>(known.Count);
        foreach (WearStage stage in Enum.GetValues<WearStage>())
        {
            int scale = known.FindIndex(parameter => parameter.Name.StartsWith(StageFit.NameOf(stage, ""), StringComparison.Ordinal));
            for (int covariate = 0; covariate < shifts.Length && scale >= 0; covariate++)
            {
                if (
                    known.FindIndex(parameter => parameter.Name == StageFit.NameOfEffect(stage, fit.Covariates[covariate]))
                    is >= 0
                        and int effect
                )
                {
                    move[scale, effect] = Families.Stretch(fit.StageFamilies[(int)stage]) * shifts[covariate];
                }
            }
        }

        Vector<double> centres = move * CreateVector.Dense([.. known.Select(parameter => parameter.Normal.Centre)]);
        Matrix<double> root = move * CreateMatrix.DenseOfDiagonalArray([.. known.Select(parameter => parameter.Normal.Spread)]);
        Matrix<double> covariance = root * CreateMatrix.DenseOfRows(fit.Correlations) * root.Transpose();
        double Spread(int i) => Math.Sqrt(Math.Max(covariance[i, i], 1e-300));
        ParameterEstimate Moved(ParameterEstimate parameter) =>
            known.IndexOf(parameter) is not (>= 0 and int i) || parameter.Kind != ParameterKind.Stage ? parameter
            : Math.Abs(centres[i]) < 600 ? ParameterEstimate.Of(parameter.Name, centres[i], Spread(i))
            : throw Guard.OutOfRange(
                "Covariates",
                Guard.Text($"such that {parameter.Name} is e^{centres[i]:F0}"),
                "near enough to 0 for a time scale to be held there (count them from a typical value)"
            );

        bool Stays(ParameterEstimate parameter) => keepsEffects || parameter.Kind != ParameterKind.Effect;
        int[] kept = [.. Enumerable.Range(0, known.Count).Where(i => Stays(known[i]))];
        return fit with
        {
            Parameters = [.. fit.Parameters.Where(Stays).Select(Moved)],
            Correlations = Array.ConvertAll(kept, i => Array.ConvertAll(kept, j => covariance[i, j] / (Spread(i) * Spread(j)))),
            Covariates = keepsEffects ? fit.Covariates : [],
        };
    }
}

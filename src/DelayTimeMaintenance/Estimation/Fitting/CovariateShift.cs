using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Moves a fit to one unit's covariates. In the logarithm of each time scale that is linear, so the errors move with it.</summary>
internal static class CovariateShift
{
    public static StageFit Apply(StageFit fit, double[] values)
    {
        double[] shifts = [.. fit.Covariates.Select((name, i) => values[i] - fit.CovariateOrigin.GetValueOrDefault(name))];
        List<ParameterEstimate> known = [.. fit.Parameters.Where(parameter => parameter.Value is not null)];
        if (shifts.Length == 0 || known.Count == 0)
        {
            return fit;
        }

        (Matrix<double> move, Dictionary<string, string> lost) = (CreateMatrix.DenseIdentity<double>(known.Count), []);
        foreach (WearStage stage in Enum.GetValues<WearStage>())
        {
            List<ParameterEstimate> own = known.FindAll(parameter => parameter.IsOf(stage));
            for (int covariate = 0; covariate < shifts.Length && own.Count > 0; covariate++)
            {
                ParameterEstimate? effect = fit.Parameters.FirstOrDefault(each =>
                    each.Name == StageFit.NameOfEffect(stage, fit.Covariates[covariate])
                );
                if (effect?.Value is not null)
                {
                    move[known.IndexOf(own[0]), known.IndexOf(effect)] =
                        Families.Stretch(fit.StageFamilies[(int)stage]) * shifts[covariate];
                }
                else if (effect?.WhyUndetermined == ParameterEstimate.Unbounded && shifts[covariate] != 0)
                {
                    own.ForEach(parameter => lost[parameter.Name] = $"{effect.Name} has no maximum");
                }
            }
        }

        Vector<double> centres = move * CreateVector.Dense([.. known.Select(parameter => parameter.Normal.Centre)]);
        Matrix<double> root = move * CreateMatrix.DenseOfDiagonalArray([.. known.Select(parameter => parameter.Normal.Spread)]);
        Matrix<double> covariance = root * CreateMatrix.DenseOfRows(fit.Correlations) * root.Transpose();
        double Spread(int i) => Math.Sqrt(Math.Max(covariance[i, i], 1e-300));
        ParameterEstimate Moved(ParameterEstimate parameter) =>
            known.IndexOf(parameter) is not (>= 0 and int i) || parameter.Kind != ParameterKind.Stage ? parameter
            : lost.TryGetValue(parameter.Name, out string? why) ? new() { Name = parameter.Name, WhyUndetermined = why }
            : Math.Abs(centres[i]) < Families.LargestLog ? ParameterEstimate.Of(parameter.Name, centres[i], Spread(i))
            : throw Guard.OutOfRange(
                "covariates",
                Guard.Text($"such that {parameter.Name} is e^{centres[i]:F0}"),
                "near enough to those of the records for a time scale to be held there"
            );

        int[] kept =
        [
            .. Enumerable.Range(0, known.Count).Where(i => known[i].Kind != ParameterKind.Effect && !lost.ContainsKey(known[i].Name)),
        ];
        return fit with
        {
            Parameters = [.. fit.Parameters.Where(parameter => parameter.Kind != ParameterKind.Effect).Select(Moved)],
            Correlations = Array.ConvertAll(kept, i => Array.ConvertAll(kept, j => covariance[i, j] / (Spread(i) * Spread(j)))),
            Covariates = [],
            CovariateOrigin = NamedValues.Empty,
        };
    }
}

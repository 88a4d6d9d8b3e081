using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Draws parameters as a fit's intervals and correlations describe them. Safe to share between threads.</summary>
internal sealed class FitDraws
{
    private readonly Matrix<double>? correlationRoot;

    public FitDraws(StageFit fit, string name)
    {
        Fit = Enum.GetValues<WearStage>().All(stage => fit.Stage(stage) is not null)
            ? fit
            : throw new ArgumentException(
                $"{name} must determine every stage, but leaves {string.Join(", ", fit.Undetermined)} undetermined. Supply them by CompletedFrom(model).",
                name
            );
        Evd<double>? parts = fit.Correlations.Count == 0 ? null : CreateMatrix.DenseOfRows(fit.Correlations).Evd(Symmetricity.Symmetric);
        correlationRoot = parts is null ? null : parts.EigenVectors * parts.D.Map(eigenvalue => Math.Sqrt(Math.Max(0, eigenvalue)));
    }

    public StageFit Fit { get; }

    /// <summary>A model with the values of a fit or of a draw, for a unit's covariates if they are given.</summary>
    public static MaintenanceModel Apply(StageFit values, MaintenanceModel model, IReadOnlyDictionary<string, double>? covariates = null)
    {
        values = covariates is null || values.Covariates.Count == 0 ? values : values.For(covariates);
        double? ValueOf(string name) => values.Parameters.FirstOrDefault(parameter => parameter.Name == name)?.Value;
        InspectionErrors Errors(InspectionErrors? given, string? method, InspectionErrors otherwise)
        {
            // A draw of 0 would make a record impossible that the fit allows.
            double[] chances =
            [
                .. InspectionErrors.Kinds.Select(
                    (kind, i) =>
                        given?.Chance(kind.State, kind.Finding) is { } central
                            ? Math.Max(ValueOf(StageFit.NameOfError(i, method)) ?? central, Math.Min(central, ParameterSpace.LeastError))
                            : 0
                ),
            ];
            bool isFitted = chances.Where((chance, i) => chance > 0 || ValueOf(StageFit.NameOfError(i, method)) is not null).Any();

            // The two errors of one state lie side by side, and may not sum to more than 1.
            return isFitted
                ? InspectionErrors.From([.. chances.Select((chance, i) => chance / Math.Max(1, chance + chances[i ^ 1]))])
                : otherwise;
        }

        return model with
        {
            NormalStage = values.NormalStage ?? throw values.Refusal(),
            MinorDefectStage = values.MinorDefectStage ?? throw values.Refusal(),
            SevereDefectStage = values.SevereDefectStage ?? throw values.Refusal(),
            Repair = ValueOf(nameof(StageFit.ImprovementFactor)) is { } factor ? new ProportionalAgeReduction(factor) : model.Repair,
            ShockRate = ValueOf(nameof(StageFit.ShockRate)) ?? values.ShockRate ?? model.ShockRate,
            InspectionErrors = Errors(values.InspectionErrors, null, model.InspectionErrors),
            InspectionMethods =
            [
                .. from method in model.InspectionMethods
                let fitted = values.InspectionMethods.FirstOrDefault(own => own.Name == method.Name)
                select method with
                {
                    Errors = Errors(fitted?.Errors, method.Name, method.Errors),
                },
            ],
        };
    }

    /// <summary>The fit with other values: one draw in forty lies beyond each end of a parameter's interval, unless that is the end of its range.</summary>
    public StageFit Draw(ulong seed)
    {
        if (correlationRoot is null)
        {
            return Fit;
        }

        Xoshiro256 random = new(seed);
        double[] independent = new double[correlationRoot.RowCount];
        foreach (ref double normal in independent.AsSpan())
        {
            normal = Normal.InvCDF(0, 1, random.NextUniform());
        }

        Queue<double> correlated = new(correlationRoot * CreateVector.Dense(independent));
        return Fit with { Parameters = [.. Fit.Parameters.Select(own => own.Value is null ? own : own.At(correlated.Dequeue()))] };
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Which combinations of a fit's coordinates the records determine, and the covariance of those.</summary>
internal sealed class Determinacy
{
    /// <summary>A curvature below this, a standard error of 100 in a logarithm, is level to within the likelihood's rounding.</summary>
    private const double LevelCurvature = 1e-4;

    /// <summary>Up to this curvature, a standard error of 3, a direction is tried out before it is believed.</summary>
    private const double DoubtfulCurvature = 0.1;

    /// <summary>A combination moves with a level direction if it has this much of it. Less is the direction's own rounding.</summary>
    private const double LeastShare = 0.05;

    /// <summary>Newton's next step is this long, and the error this wide, only on a slope that levels out.</summary>
    private const double LongStep = 0.2;
    private const double WideError = 2.5;

    /// <summary>A ρ this near to 0 or 1 is at its end.</summary>
    private const double NearEnd = 0.005;

    private readonly List<Vector<double>> level = [];
    private readonly Vector<double> nextStep;

    public Determinacy(ParameterSpace space, LikelihoodMaximum maximum)
    {
        // With ρ, an error or the shock rate at its end the slope is not level, and the curvature there is no measure of the information.
        double[] point = maximum.Shape.Point;
        int shocks = space.IndexOf(ParameterKind.ShockRate) is >= 0 and int at && space.IsOnBound(point, at) ? at : -1;
        bool isAtEnd = space
            .Coordinates.Where(
                (coordinate, i) =>
                    coordinate.Kind == ParameterKind.Error || (i == shocks && space.Sample.HasUnmarkedFailures)
                        ? space.IsOnBound(point, i)
                        : coordinate.Kind == ParameterKind.ImprovementFactor && point[i] is < NearEnd or > 1 - NearEnd
            )
            .Any();
        Matrix<double> information = isAtEnd ? maximum.Shape.ScoreProducts : maximum.Information;

        // Where every failure is marked as wear, the shock rate is 0 whatever the rest are, and only its slope says how surely.
        if (shocks >= 0 && !space.Sample.HasUnmarkedFailures)
        {
            double own = Math.Pow(maximum.Shape.Gradient[shocks], 2);
            information = information.MapIndexed((i, j, entry) => i != shocks && j != shocks ? entry : i == j ? own : 0, Zeros.Include);
        }

        Evd<double> axes = information.Evd(Symmetricity.Symmetric);
        (Covariance, nextStep) = (CreateMatrix.Dense<double>(point.Length, point.Length), maximum.NextStep);
        for (int i = 0; i < point.Length; i++)
        {
            (Vector<double> axis, double curvature) = (axes.EigenVectors.Column(i), axes.EigenValues[i].Real);
            bool isOfStage = space.Coordinates[axis.AbsoluteMaximumIndex()].Stage is not null;
            if (curvature < LevelCurvature || (curvature < DoubtfulCurvature && isOfStage && maximum.IsLevelAlong(axis, curvature)))
            {
                level.Add(axis);
            }
            else
            {
                Covariance += axis.OuterProduct(axis) / curvature;
            }

            if (space.HasRunAway(point, i))
            {
                level.Add(CreateVector.Dense<double>(point.Length, j => i == j ? 1 : 0));
            }
        }
    }

    public Matrix<double> Covariance { get; }

    public bool Determines(Vector<double> combination)
    {
        Vector<double> unit = combination.Normalize(2);
        return level.TrueForAll(axis => Math.Abs(axis * unit) < LeastShare)
            && !(Math.Abs(nextStep * unit) > LongStep && unit * Covariance * unit > WideError * WideError);
    }
}

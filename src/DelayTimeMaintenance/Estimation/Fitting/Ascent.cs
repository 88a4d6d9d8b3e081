using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Where a climb of the likelihood has come to.</summary>
/// <param name="Shape">The point and the slope.</param>
/// <param name="Curvature">What it has learnt of the information there.</param>
/// <remarks>
/// The climb is BFGS within bounds, started from the scores' outer products. Unlike a general minimiser it keeps its best
/// point when it stalls on a ridge, which is how a parameter that the records cannot determine shows itself.
/// </remarks>
internal sealed record Ascent(LocalShape Shape, Matrix<double> Curvature)
{
    /// <summary>Gains in log-likelihood: the one that a result may leave, and the one at which a climb stops.</summary>
    public const double AcceptableGain = 2e-5;
    private const double NegligibleGain = 1e-7;

    private const int MostSteps = 120;

    /// <summary>A climb that stays where the integrals cannot be resolved is heading for a stage with no spread at all.</summary>
    private const int MostUnresolvedSteps = 8;

    /// <param name="likelihood">What is climbed.</param>
    /// <param name="shape">The start.</param>
    /// <param name="curvature">The information there, if anything is known of it.</param>
    /// <param name="job">Progress.</param>
    /// <param name="smallGain">For a rough climb, the gain that is not worth a step from each value. It ends at the first unresolved point too.</param>
    /// <param name="mostSteps">The most steps to take.</param>
    public static Ascent From(
        Likelihood likelihood,
        LocalShape shape,
        Matrix<double>? curvature,
        Job job,
        Func<double, double>? smallGain = null,
        int mostSteps = MostSteps
    )
    {
        // Far from the top, the scores' products are a better guide than anything that BFGS has learnt on the way.
        (bool far, double stride) = (curvature is null, 1);
        for (int step = 0, unresolved = 0; step < mostSteps && unresolved < (smallGain is null ? MostUnresolvedSteps : 1); step++)
        {
            curvature = far ? FirstCurvature(shape) : curvature!;
            Vector<double> direction = NewtonStep(likelihood.Space, shape, curvature);
            if (
                shape.Gradient * direction < (smallGain?.Invoke(shape.Value) ?? NegligibleGain)
                || SearchLine(likelihood, shape, direction, ref stride) is not { } next
            )
            {
                break;
            }

            far &= next.Value - shape.Value > 1 && step < 15;
            curvature = Update(curvature, CreateVector.Dense(next.Point) - CreateVector.Dense(shape.Point), shape.Gradient - next.Gradient);
            (shape, unresolved) = (next, next.IsResolved ? 0 : unresolved + 1);
            job.Reach(step / (step + 10.0));
        }

        return new(shape, curvature!);
    }

    /// <summary>The information as the scores alone show it, kept from being singular.</summary>
    public static Matrix<double> FirstCurvature(LocalShape shape) =>
        shape.ScoreProducts + CreateMatrix.DenseIdentity<double>(shape.Point.Length);

    /// <summary>Coordinates on a bound stay there if the slope, or the step with them free, would take them beyond it.</summary>
    public static Vector<double> NewtonStep(ParameterSpace space, LocalShape shape, Matrix<double> curvature)
    {
        bool Leaves(int i, double move) =>
            move < 0 ? shape.Point[i] <= space.Coordinates[i].Lowest : move > 0 && shape.Point[i] >= space.Coordinates[i].Highest;
        bool[] isPinned = [.. shape.Gradient.Select((slope, i) => Leaves(i, slope))];
        while (true)
        {
            Matrix<double> free = curvature.MapIndexed(
                (i, j, entry) => isPinned[i] || isPinned[j] ? (i == j ? 1 : 0) : entry,
                Zeros.Include
            );
            Vector<double> step =
                Invert(free, eigenvalue => Math.Max(Math.Abs(eigenvalue), 1e-7))
                * shape.Gradient.MapIndexed((i, slope) => isPinned[i] ? 0 : slope);
            int leaving = Enumerable.Range(0, step.Count).FirstOrDefault(i => !isPinned[i] && Leaves(i, step[i]), -1);
            if (leaving < 0)
            {
                return step.MapIndexed((i, move) => isPinned[i] ? 0 : move);
            }

            isPinned[leaving] = true;
        }
    }

    /// <summary>No coordinate moves further than the stride, which doubles whenever a whole one gains.</summary>
    private static LocalShape? SearchLine(Likelihood likelihood, LocalShape shape, Vector<double> direction, ref double stride)
    {
        double longest = Math.Min(1, stride / direction.InfinityNorm());
        for (double length = longest; length > 1e-5 * longest; length /= 3)
        {
            LocalShape next = likelihood.At(likelihood.Space.Clamp(CreateVector.Dense(shape.Point) + (length * direction)));
            if (next.Value > shape.Value)
            {
                stride =
                    length < longest ? 1
                    : longest < 1 ? 2 * stride
                    : stride;
                return next;
            }

            // A gain that is lost in the error of the integrals is not worth a shorter step.
            if (length * (shape.Gradient * direction) < AcceptableGain / 10)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>BFGS, with Powell's damping to keep the matrix positive where the likelihood is not concave.</summary>
    private static Matrix<double> Update(Matrix<double> curvature, Vector<double> move, Vector<double> slopeLost)
    {
        Vector<double> expected = curvature * move;
        (double expectedBend, double bend) = (move * expected, move * slopeLost);
        if (!(expectedBend > 0))
        {
            return curvature;
        }

        double trust = bend >= 0.2 * expectedBend ? 1 : 0.8 * expectedBend / (expectedBend - bend);
        Vector<double> blend = (trust * slopeLost) + ((1 - trust) * expected);
        Matrix<double> updated =
            curvature - (expected.OuterProduct(expected) / expectedBend) + (blend.OuterProduct(blend) / (move * blend));
        return updated.ForAll(double.IsFinite) ? updated : curvature;
    }

    /// <summary>The inverse of a symmetric matrix, with each eigenvalue first replaced by a positive one.</summary>
    private static Matrix<double> Invert(Matrix<double> symmetric, Func<double, double> makePositive)
    {
        // Far from the peak the scores can be so large that their squares overflow.
        Evd<double> parts = symmetric.Map(entry => Math.Clamp(entry, -1e100, 1e100)).Evd(Symmetricity.Symmetric);
        Matrix<double> inverted = CreateMatrix.DenseDiagonal(symmetric.RowCount, symmetric.RowCount, i =>
            1 / makePositive(parts.EigenValues[i].Real)
        );
        return parts.EigenVectors * inverted * parts.EigenVectors.Transpose();
    }
}

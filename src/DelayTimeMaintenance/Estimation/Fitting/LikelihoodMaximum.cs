using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The highest point found, with the information there.</summary>
/// <param name="Likelihood">What was climbed.</param>
/// <param name="Shape">The point and the slope.</param>
/// <param name="LogLikelihood">The value, by a finer rule than the search used.</param>
/// <param name="Information">The observed information.</param>
/// <param name="NextStep">Where Newton's method would go next: nowhere at a maximum, and always as far again on a slope that levels out.</param>
/// <param name="Converged">Whether Newton's method sees nothing left to gain, and the two rules agree.</param>
/// <remarks>
/// The search is BFGS within bounds, started from the scores' outer products. Unlike a general minimiser it keeps its best
/// point when it stalls on a ridge, which is how a parameter that the records cannot determine shows itself.
/// </remarks>
internal sealed record LikelihoodMaximum(
    Likelihood Likelihood,
    LocalShape Shape,
    double LogLikelihood,
    Matrix<double> Information,
    Vector<double> NextStep,
    bool Converged
)
{
    private const int MostStepsPerRound = 120;
    private const int MostRounds = 4;

    /// <summary>A climb that stays where the integrals cannot be resolved is heading for a stage with no spread at all.</summary>
    private const int MostUnresolvedSteps = 8;

    /// <summary>Gains in log-likelihood: the one at which a round stops, and the one that the result may leave.</summary>
    private const double NegligibleGain = 1e-7;
    private const double AcceptableGain = 2e-5;

    /// <summary>A move that loses less than this share of what the curvature foretells is on a level.</summary>
    private const double LevelShare = 0.1;

    public static LikelihoodMaximum Find(Likelihood likelihood, Job job)
    {
        ParameterSpace space = likelihood.Space;
        LocalShape shape = likelihood.At(space.Clamp(space.Coordinates.Select(coordinate => coordinate.Start)));
        if (!double.IsFinite(shape.Value))
        {
            throw Guard.OutOfRange(
                "histories",
                "impossible",
                "possible under a broad model (are some times beyond all others by a factor of 1e100?)"
            );
        }

        Matrix<double>? information = null;
        for (int round = 0; ; round++)
        {
            shape = Climb(likelihood, shape, information, job.Round(2 * round).Part(0, 2));
            information = likelihood.Information(shape);
            shape = Polish(likelihood, shape, information);

            Likelihood finer = likelihood with { Order = likelihood.Order * 3 / 2 };
            LocalShape check = finer.At(shape.Point, withSlope: false);
            Vector<double> step = NewtonStep(space, shape, information);
            bool rulesAgree = Math.Abs(check.Value - shape.Value) <= 1e-4 + (2e-7 * Math.Abs(check.Value));
            bool converged = rulesAgree && check.IsResolved && shape.Gradient * step / 2 <= AcceptableGain;
            if (converged || round == MostRounds - 1 || !(shape.IsResolved || check.IsResolved) || !double.IsFinite(check.Value))
            {
                return new(likelihood, shape, double.IsFinite(check.Value) ? check.Value : shape.Value, information, step, converged);
            }

            if (!rulesAgree && finer.At(shape.Point) is { Value: > double.NegativeInfinity } refined)
            {
                (likelihood, shape) = (finer, refined);
            }
        }
    }

    /// <summary>Whether a coordinate can be moved by 1, either way, at no real loss once the others have followed.</summary>
    /// <remarks>The curvature cannot tell: a level ridge may bend, and a slope that flattens out has some curvature wherever the climb stops.</remarks>
    /// <param name="direction">Where to look. Its longest coordinate is the one moved.</param>
    /// <param name="curvature">The curvature that way.</param>
    public bool IsLevelAlong(Vector<double> direction, double curvature)
    {
        int i = direction.AbsoluteMaximumIndex();
        return Array.Exists([1, -1], (int sign) =>
        {
            double[] start = Likelihood.Space.Clamp(CreateVector.Dense(Shape.Point) + (direction * (sign / direction[i])));
            Likelihood held = Likelihood with { Space = Likelihood.Space.Holding(i, start[i]) };
            return held.At(start) is { Value: > double.NegativeInfinity } moved
                && Climb(held, moved, null, new(null, Likelihood.CancellationToken)).Value
                    > Shape.Value - (LevelShare * curvature / (2 * direction[i] * direction[i]));
        });
    }

    /// <summary>The inverse of a symmetric matrix, with each eigenvalue first replaced by a positive one.</summary>
    public static Matrix<double> Invert(Matrix<double> symmetric, Func<double, double> makePositive)
    {
        Evd<double> parts = symmetric.Evd(Symmetricity.Symmetric);
        Matrix<double> inverted = CreateMatrix.DenseDiagonal(symmetric.RowCount, symmetric.RowCount, i =>
            1 / makePositive(parts.EigenValues[i].Real)
        );
        return parts.EigenVectors * inverted * parts.EigenVectors.Transpose();
    }

    private static LocalShape Climb(Likelihood likelihood, LocalShape shape, Matrix<double>? curvature, Job job)
    {
        // Far from the top, the scores' products are a better guide than anything that BFGS has learnt on the way.
        (bool far, double stride) = (curvature is null, 1);
        for (int step = 0, unresolved = 0; step < MostStepsPerRound && unresolved < MostUnresolvedSteps; step++)
        {
            curvature = far ? shape.ScoreProducts + CreateMatrix.DenseIdentity<double>(shape.Point.Length) : curvature!;
            Vector<double> direction = NewtonStep(likelihood.Space, shape, curvature);
            if (shape.Gradient * direction < NegligibleGain || SearchLine(likelihood, shape, direction, ref stride) is not { } next)
            {
                break;
            }

            far &= next.Value - shape.Value > 1 && step < 15;
            curvature = Update(curvature, CreateVector.Dense(next.Point) - CreateVector.Dense(shape.Point), shape.Gradient - next.Gradient);
            (shape, unresolved) = (next, next.IsResolved ? 0 : unresolved + 1);
            job.Reach(step / (step + 10.0));
        }

        return shape;
    }

    /// <summary>The last digits, by Newton's steps. The value is too flat there to judge them by, so the slope does.</summary>
    private static LocalShape Polish(Likelihood likelihood, LocalShape shape, Matrix<double> information)
    {
        for (
            int round = 0;
            round < 4 && NewtonStep(likelihood.Space, shape, information) is var step && step.InfinityNorm() is > 1e-7 and < 0.1;
            round++
        )
        {
            LocalShape next = likelihood.At(likelihood.Space.Clamp(CreateVector.Dense(shape.Point) + step));
            if (
                !(
                    next.Value > shape.Value - AcceptableGain
                    && next.Gradient * NewtonStep(likelihood.Space, next, information) < shape.Gradient * step
                )
            )
            {
                break;
            }

            shape = next;
        }

        return shape;
    }

    /// <summary>Coordinates on a bound stay there if the slope, or the step with them free, would take them beyond it.</summary>
    private static Vector<double> NewtonStep(ParameterSpace space, LocalShape shape, Matrix<double> curvature)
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
        return curvature - (expected.OuterProduct(expected) / expectedBend) + (blend.OuterProduct(blend) / (move * blend));
    }
}

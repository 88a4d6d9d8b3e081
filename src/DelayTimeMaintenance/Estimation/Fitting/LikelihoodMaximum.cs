using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The highest point found, with the information there.</summary>
/// <param name="Likelihood">What was climbed.</param>
/// <param name="Shape">The point and the slope.</param>
/// <param name="LogLikelihood">The value, by a finer rule than the search used.</param>
/// <param name="Information">The observed information.</param>
/// <param name="NextStep">Where Newton's method would go next: nowhere at a maximum, and always as far again on a slope that levels out.</param>
/// <param name="Converged">Whether Newton's method sees nothing left to gain, and the two rules agree.</param>
internal sealed record LikelihoodMaximum(
    Likelihood Likelihood,
    LocalShape Shape,
    double LogLikelihood,
    Matrix<double> Information,
    Vector<double> NextStep,
    bool Converged
)
{
    private const int MostRounds = 4;

    /// <summary>A move that loses less than this share of what the curvature foretells is on a level.</summary>
    private const double LevelShare = 0.1;

    /// <summary>The values of ρ that are tried. They crowd towards 1, since what counts is the share of its age that a repair leaves.</summary>
    private static readonly double[] Improvements = [0, 0.25, 0.5, 0.7, 0.85, 0.94, 0.98, 0.995, 1];

    /// <summary>The shares of sudden failures that are tried, where the records do not mark them all.</summary>
    private static readonly double[] ShockShares = [0, 0.15, 0.35, 0.55, 0.75, 0.9];

    /// <summary>The logarithms of the shapes that are tried for a stage that ends in a hidden failure, and of a log-normal stage's sigmas.</summary>
    private static readonly double[] LogShapes = [-2, -1.4, -0.7, 0, 0.7, 1.4, 2];

    /// <summary>Each profile is followed again after another has found a higher peak, up to this many times in all.</summary>
    private const int MostScansOfEach = 2;

    /// <summary>The profiles that the search has made, by their coordinates.</summary>
    private Dictionary<int, Profile> Profiles { get; init; } = [];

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

        (Matrix<double>? information, Dictionary<int, Profile> profiles) = (null, []);
        for (int round = 0; ; round++)
        {
            Ascent top = Ascent.From(likelihood, shape, information, job.Round(2 * round).Part(0, 2));
            shape = (round == 0 ? HighestPeak(likelihood, top, profiles) : top).Shape;
            information = likelihood.Information(shape);
            shape = Polish(likelihood, shape, information);

            Likelihood finer = likelihood with { Order = likelihood.Order * 3 / 2 };
            LocalShape check = finer.At(shape.Point, withSlope: false);
            Vector<double> step = Ascent.NewtonStep(space, shape, information);
            bool rulesAgree = Math.Abs(check.Value - shape.Value) <= 1e-4 + (2e-7 * Math.Abs(check.Value));
            bool converged = rulesAgree && check.IsResolved && shape.Gradient * step / 2 <= Ascent.AcceptableGain;
            if (converged || round == MostRounds - 1 || !(shape.IsResolved || check.IsResolved) || !double.IsFinite(check.Value))
            {
                return new(likelihood, shape, double.IsFinite(check.Value) ? check.Value : shape.Value, information, step, converged)
                {
                    Profiles = profiles,
                };
            }

            if (!rulesAgree && finer.At(shape.Point) is { Value: > double.NegativeInfinity } refined)
            {
                (likelihood, shape) = (finer, refined);
            }
        }
    }

    /// <summary>A coordinate's 95% interval by profile likelihood.</summary>
    /// <param name="i">The coordinate.</param>
    /// <param name="spread">Its standard error, which shows where to look first.</param>
    public (double Lower, double Upper) IntervalOf(int i, double spread) =>
        (Profiles.GetValueOrDefault(i) ?? new(Likelihood, i)).Interval(new(Shape, Information), spread);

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
                && Ascent.From(held, moved, null, new(null, Likelihood.CancellationToken)).Shape.Value
                    > Shape.Value - (LevelShare * curvature / (2 * direction[i] * direction[i]));
        });
    }

    /// <summary>Looks for a higher peak along ρ, along the shock rate, and along the shape of a stage whose end is never seen.</summary>
    /// <remarks>A falling hazard under poor repairs can mimic a rising one under good repairs, and a mild hazard can mimic shocks beside a steep one.</remarks>
    private static Ascent HighestPeak(Likelihood likelihood, Ascent top, Dictionary<int, Profile> profiles)
    {
        ParameterSpace space = likelihood.Space;
        (int At, double[] Grid)[] scans =
        [
            (space.IndexOf(ParameterKind.ImprovementFactor), Improvements),
            (space.Sample.HasUnmarkedFailures ? space.IndexOf(ParameterKind.ShockRate) : -1, ShockShares),
            (space.HiddenShape, LogShapes),
        ];
        scans = Array.FindAll(scans, scan => scan.At >= 0);

        // A higher peak along one leaves the others' profiles out of date.
        for (int turn = 0, settled = 0; settled < scans.Length && turn < MostScansOfEach * scans.Length && top.Shape.IsResolved; turn++)
        {
            (int at, double[] grid) = scans[turn % scans.Length];
            Ascent higher = (profiles[at] = new(likelihood, at)).HighestPeak(top, grid);
            (top, settled) = (higher, ReferenceEquals(higher, top) ? settled + 1 : 1);
        }

        return top;
    }

    /// <summary>The last digits, by Newton's steps. The value is too flat there to judge them by, so the slope does.</summary>
    private static LocalShape Polish(Likelihood likelihood, LocalShape shape, Matrix<double> information)
    {
        for (
            int round = 0;
            round < 4 && Ascent.NewtonStep(likelihood.Space, shape, information) is var step && step.InfinityNorm() is > 1e-7 and < 0.1;
            round++
        )
        {
            LocalShape next = likelihood.At(likelihood.Space.Clamp(CreateVector.Dense(shape.Point) + step));
            if (
                !(
                    next.Value > shape.Value - Ascent.AcceptableGain
                    && next.Gradient * Ascent.NewtonStep(likelihood.Space, next, information) < shape.Gradient * step
                )
            )
            {
                break;
            }

            shape = next;
        }

        return shape;
    }
}

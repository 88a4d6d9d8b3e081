using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The log-likelihood at a point, with its slope.</summary>
/// <param name="Point">The coordinates.</param>
/// <param name="Value">The log-likelihood; minus infinity outside the model.</param>
/// <param name="Gradient">Its slope.</param>
/// <param name="ScoreProducts">The sum of the outer products of the runs' slopes: near the maximum, the information for no extra work.</param>
/// <param name="IsResolved">Whether every run's integrals were followed as far as they needed.</param>
internal sealed record LocalShape(double[] Point, double Value, Vector<double> Gradient, Matrix<double> ScoreProducts, bool IsResolved);

/// <summary>The log-likelihood of a sample. The onsets are integrated over their windows, never guessed.</summary>
/// <param name="Space">Turns coordinates into stages.</param>
/// <param name="Order">The quadrature nodes on a smooth panel.</param>
/// <param name="Threads">The most threads to use.</param>
/// <param name="CancellationToken">Stops the work.</param>
internal sealed record Likelihood(ParameterSpace Space, int Order, int? Threads, CancellationToken CancellationToken)
{
    /// <summary>The runs are summed in this many parts, whatever the threads, so that threads cannot change a bit.</summary>
    private const int Parts = 8;
    private const double Step = 1e-5;

    private Sample Sample => Space.Sample;

    /// <summary>The value at a point, and its slope too unless that is not wanted.</summary>
    public LocalShape At(double[] point, bool withSlope = true)
    {
        InspectionErrors[] errors = Space.ErrorsAt(point);
        LocalShape[] parts = new LocalShape[Math.Min(Parts, 1 + (Sample.Runs.Length / 16))];
        Concurrently.For(
            parts.Length,
            Threads,
            part => parts[part] = OfPart(point, errors, part, parts.Length, withSlope),
            CancellationToken
        );
        LocalShape sum = parts.Aggregate(
            (x, y) =>
                new(point, x.Value + y.Value, x.Gradient + y.Gradient, x.ScoreProducts + y.ScoreProducts, x.IsResolved && y.IsResolved)
        );
        bool isSound =
            double.IsFinite(sum.Value + sum.ScoreProducts.Trace())
            && Enum.GetValues<UnitState>().All(state => errors.All(own => own.Wrong(state) <= 1));
        return isSound ? sum : sum with { Value = double.NegativeInfinity };
    }

    /// <summary>The observed information, minus the Hessian, by differences of the slope.</summary>
    /// <remarks>They are taken along the likelihood's own axes, so that a long ridge is not lost in the rounding across it.</remarks>
    public Matrix<double> Information(LocalShape shape)
    {
        Evd<double> axes = shape.ScoreProducts.Evd(Symmetricity.Symmetric);
        (Matrix<double> moves, Matrix<double> slopesLost) = (axes.EigenVectors.Clone(), axes.EigenVectors.Clone());
        for (int i = 0; i < shape.Point.Length; i++)
        {
            Vector<double> step = axes.EigenVectors.Column(i) * (0.01 / Math.Sqrt(1 + Math.Abs(axes.EigenValues[i].Real)));
            LocalShape Moved(int sign) =>
                At(Space.Clamp(CreateVector.Dense(shape.Point) + (sign * step))) is var moved && double.IsFinite(moved.Value)
                    ? moved
                    : shape;
            (LocalShape above, LocalShape below) = (Moved(1), Moved(-1));
            Vector<double> move = CreateVector.Dense(above.Point) - CreateVector.Dense(below.Point);
            moves.SetColumn(i, move.InfinityNorm() > 0 ? move : step);
            slopesLost.SetColumn(i, below.Gradient - above.Gradient);
        }

        (Matrix<double> bends, Matrix<double> back) = (moves.Transpose() * slopesLost, moves.Inverse());
        Matrix<double> information = back.Transpose() * (bends + bends.Transpose()) * back / 2;
        return information.ForAll(double.IsFinite) ? (information + information.Transpose()) / 2 : shape.ScoreProducts;
    }

    private LocalShape OfPart(double[] point, InspectionErrors[] errors, int part, int parts, bool withSlope)
    {
        bool fitsErrors = Array.Exists(Space.Coordinates, coordinate => coordinate.Kind == ParameterKind.Error);
        RunPosterior posterior = new(Order, depth: 20) { LeastChance = fitsErrors ? 1e-3 : 0 };
        (FindingChances chances, double improvement) = (Sample.Chances(errors), Space.ImprovementFactorAt(point));
        FindingChances?[] errorSlopes = Array.ConvertAll(Space.Coordinates, coordinate =>
            coordinate.Kind == ParameterKind.Error ? SlopeOfChances(coordinate.Index, coordinate.Method) : null
        );
        (double value, bool isResolved) = (0, true);
        (double[] gradient, double[] products, double[] score) = (
            new double[point.Length],
            new double[point.Length * point.Length],
            new double[point.Length]
        );
        for (int i = part; i < Sample.Runs.Length && value > double.NegativeInfinity; i += parts)
        {
            CancellationToken.ThrowIfCancellationRequested();
            (ObservedRun run, double count) = Sample.Runs[i];
            double[][] values = Array.ConvertAll(Enum.GetValues<WearStage>(), stage => Space.ValuesAt(point, stage, run));
            if (values.Where((own, stage) => own.Length > 0 && !Families.Holds(Sample.StageFamilies[stage], own[0])).Any())
            {
                value = double.NegativeInfinity;
                break;
            }

            // A late entry divides the likelihood by that of what was known by then.
            StageDistribution[] stages =
            [
                .. values.Select(
                    (own, stage) =>
                        own.Length > 0 ? Families.Create(Sample.StageFamilies[stage], own) : Space.KnownStages[stage] ?? Space.NeverEnding
                ),
            ];
            Array.Clear(score);
            for (int sign = 1; sign >= (run.Entry > 0 ? -1 : 1); sign -= 2)
            {
                ObservedRun weighed = sign > 0 ? run : run.RunningAt(run.Entry, run.Entry);
                double log = posterior.Weigh(weighed, Sample.StagesOf(stages, (1 - improvement) * run.Age), chances);
                (value, isResolved) = (
                    double.IsFinite(log) ? value + (sign * count * log) : double.NegativeInfinity,
                    isResolved && posterior.IsResolved
                );
                if (withSlope && double.IsFinite(value))
                {
                    AddStageSlopes(posterior, run, values, stages, improvement, sign, score);
                    AddErrorSlopes(posterior, weighed, chances, errorSlopes, sign, score);
                }
            }

            RowMath.AddMultiple(score, count, gradient);
            for (int row = 0; row < score.Length; row++)
            {
                RowMath.AddMultiple(score, count * score[row], products.AsSpan(row * score.Length));
            }
        }

        return new(point, value, CreateVector.Dense(gradient), CreateMatrix.Dense(point.Length, point.Length, products), isResolved);
    }

    private FindingChances SlopeOfChances(int error, int ofMethod)
    {
        (_, UnitState truth, UnitState wrong) = InspectionErrors.Kinds[error];
        return Sample.Chances(
            (method, state, finding) =>
                method != ofMethod || state != truth ? 0
                : finding == wrong ? 1
                : finding == truth ? -1
                : 0
        );
    }

    private void AddStageSlopes(
        RunPosterior posterior,
        ObservedRun run,
        double[][] values,
        StageDistribution[] stages,
        double improvement,
        int sign,
        double[] score
    )
    {
        double MeanLog(WearStage stage, StageDistribution distribution, double factor) =>
            posterior.MeanLog(Sample.RoleOf(stage), new(distribution, (1 - factor) * run.Age));
        Span<double> scaleSlopes = stackalloc double[3];
        for (int i = 0; i < score.Length; i++)
        {
            Coordinate coordinate = Space.Coordinates[i];
            if (coordinate is { Kind: ParameterKind.Stage, Stage: { } stage })
            {
                (StageFamily family, double[] own) = (Sample.StageFamilies[(int)stage], values[(int)stage]);
                double step =
                    (family == StageFamily.Gamma ? 30 * Step : Step)
                    * (coordinate.Index == 0 || family == StageFamily.Gamma ? Families.Spread(family, own) : 1);
                double Nudged(double by) =>
                    MeanLog(
                        stage,
                        Families.Create(
                            family,
                            [own[0] * (coordinate.Index == 0 ? 1 + by : 1), own[^1] * (coordinate.Index == 0 ? 1 : 1 + by)]
                        ),
                        improvement
                    );
                double slope = sign * (Nudged(step) - Nudged(-step)) / (2 * step);
                scaleSlopes[(int)stage] = coordinate.Index == 0 ? slope * Families.Stretch(family) : scaleSlopes[(int)stage];
                score[i] += slope;
            }
            else if (coordinate.Kind == ParameterKind.Effect)
            {
                score[i] += scaleSlopes[(int)coordinate.Stage!] * Space.Standardised(run.Covariates, coordinate.Index);
            }
            else if (coordinate.Kind == ParameterKind.ImprovementFactor && run.Start > 0)
            {
                (double above, double below) = (Math.Min(1, improvement + (10 * Step)), improvement - (10 * Step));
                score[i] +=
                    sign
                    * Sample.Present.Sum(each => MeanLog(each, stages[(int)each], above) - MeanLog(each, stages[(int)each], below))
                    / (above - below);
            }
        }
    }

    private static void AddErrorSlopes(
        RunPosterior posterior,
        ObservedRun run,
        FindingChances chances,
        FindingChances?[] slopes,
        int sign,
        double[] score
    )
    {
        foreach (Observation finding in Array.Exists(slopes, slope => slope is not null) ? run.Findings : ValueList<Observation>.Empty)
        {
            ByState perChance = posterior.StatesAt(finding.Time) * chances.Of(finding).Select(chance => chance > 0 ? 1 / chance : 0);
            for (int i = 0; i < score.Length; i++)
            {
                score[i] += slopes[i] is { } slope ? sign * (perChance * slope.Of(finding)).Sum : 0;
            }
        }
    }
}

using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The log-likelihood of one run after another at one point, each with its slopes. For one thread.</summary>
internal sealed class RunScorer
{
    private readonly ParameterSpace space;
    private readonly double[] point;
    private readonly bool withSlope;
    private readonly RunPosterior posterior;
    private readonly FindingChances chances;
    private readonly FindingChances?[] errorSlopes;
    private readonly bool fitsErrors;
    private readonly double shockRate;
    private readonly int shockAt;
    private readonly List<ShockTerm> terms = [];
    private readonly double[] ofTerm;
    private readonly double[] ofEntry;
    private LocalStages? stages;

    public RunScorer(ParameterSpace space, double[] point, InspectionErrors[] errors, int order, bool withSlope)
    {
        (this.space, this.point, this.withSlope, chances) = (space, point, withSlope, space.Sample.Chances(errors));
        (fitsErrors, shockRate, shockAt) = (
            space.IndexOf(ParameterKind.Error) >= 0,
            space.ShockRateAt(point),
            space.IndexOf(ParameterKind.ShockRate)
        );
        posterior = new(order, depth: 20) { LeastChance = fitsErrors ? 1e-3 : 0 };
        errorSlopes = Array.ConvertAll(
            space.Coordinates,
            each => each.Kind == ParameterKind.Error ? SlopeOfChances(each.Index, each.Method) : null
        );
        (Score, ofTerm, ofEntry) = (new double[point.Length], new double[point.Length], new double[point.Length]);
    }

    /// <summary>The slopes of the last run's log-likelihood, if they are wanted.</summary>
    public double[] Score { get; }

    /// <summary>Whether every integral so far was followed as far as it needed.</summary>
    public bool IsResolved { get; private set; } = true;

    /// <summary>A run's log-likelihood; minus infinity outside the model.</summary>
    public double Weigh(ObservedRun run)
    {
        stages = stages?.Covariates.Equals(run.Covariates) == true ? stages : LocalStages.At(space, point, run);
        if (stages is null)
        {
            return double.NegativeInfinity;
        }

        // A late entry divides the likelihood by that of what was known by then.
        double log = Sum(run, run, Score);
        if (run.Entry > 0 && double.IsFinite(log))
        {
            log -= Sum(run, run.RunningAt(run.Entry, run.Entry), ofEntry);
            RowMath.AddMultiple(ofEntry, -1, Score);
        }

        return double.IsFinite(log) ? log : double.NegativeInfinity;
    }

    /// <summary>The logarithm of the sum of some records' terms. Its slopes are theirs, each weighted by its share.</summary>
    private double Sum(ObservedRun run, ObservedRun records, double[] slopes)
    {
        ShockTerms.Write(records, shockRate, posterior.Order, terms);
        Array.Clear(slopes);
        double sum = double.NegativeInfinity;
        foreach (ShockTerm term in terms)
        {
            double log = posterior.Weigh(term.Records, stages!.Of(run), chances) + term.LogFactor;
            IsResolved &= posterior.IsResolved;
            if (!double.IsFinite(log))
            {
                continue;
            }

            sum = double.IsFinite(sum) ? Math.Max(sum, log) + Elementary.Log1P(Math.Exp(-Math.Abs(sum - log))) : log;
            if (withSlope)
            {
                WriteSlopes(run, term);
                double share = Math.Exp(log - sum);
                for (int i = 0; i < slopes.Length && share > 0; i++)
                {
                    slopes[i] += share * (ofTerm[i] - slopes[i]);
                }
            }
        }

        return sum;
    }

    private void WriteSlopes(ObservedRun run, ShockTerm term)
    {
        stages!.WriteSlopes(posterior, run, ofTerm);
        if (shockAt >= 0)
        {
            ofTerm[shockAt] = term.Slope * space.FailureRate;
        }

        for (int at = 0; fitsErrors && at < term.Records.Findings.Count; at++)
        {
            Observation finding = term.Records.Findings[at];
            ByState perChance = posterior.StatesAt(finding.Time) * chances.Of(finding).Select(chance => chance > 0 ? 1 / chance : 0);
            for (int i = 0; i < ofTerm.Length; i++)
            {
                ofTerm[i] += errorSlopes[i] is { } slope ? (perChance * slope.Of(finding)).Sum : 0;
            }
        }
    }

    private FindingChances SlopeOfChances(int error, int ofMethod)
    {
        (_, UnitState truth, UnitState wrong) = InspectionErrors.Kinds[error];
        return space.Sample.Chances(
            (method, state, finding) =>
                method != ofMethod || state != truth ? 0
                : finding == wrong ? 1
                : finding == truth ? -1
                : 0
        );
    }
}

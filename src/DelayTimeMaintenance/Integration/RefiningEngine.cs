using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>A deterministic engine: it repeats a whole computation at finer and finer levels until two agree.</summary>
public abstract class RefiningEngine : IntegrationEngine
{
    /// <summary>Sets when to stop.</summary>
    /// <param name="tolerance">The relative error to reach, from 1e-13 to 0.1.</param>
    /// <param name="levels">How many levels the engine has, at least 2. A result that is still short at the last is marked as not converged.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    protected RefiningEngine(double tolerance, int levels)
    {
        Tolerance = Guard.Between(tolerance, 1e-13, 0.1);
        Levels = Guard.Count(levels, minimum: 2);
    }

    /// <summary>The relative error to reach.</summary>
    public double Tolerance { get; }

    /// <summary>The least relative error to report for a policy.</summary>
    private protected virtual double SharedError => 0;

    /// <summary>Whether the second level comes before the first, which may then reuse whatever needs no check.</summary>
    private protected virtual bool ChecksAfterwards => false;

    private int Levels { get; }

    internal sealed override Estimate Run(
        Func<Approximation, double[]> computation,
        Func<Estimate, double> relativeError,
        int? maxDegreeOfParallelism,
        Job job
    )
    {
        AtOneLevel approximation = new(this, 1, job.Round(ChecksAfterwards ? 0 : 1)) { IsCheckedNext = ChecksAfterwards };
        double[] Coarsest() => computation(new AtOneLevel(this, 0, job.Round(ChecksAfterwards ? 1 : 0)));
        (double[]? coarser, double[]? coarse, double[] fine) = (null, ChecksAfterwards ? null : Coarsest(), computation(approximation));
        coarse ??= Coarsest();
        while (true)
        {
            Estimate estimate = Estimate.FromLevels(coarse, fine, approximation.IsErratic ? coarser : null);
            estimate.SharedError = Math.Max(SharedError, approximation.SharedShare * Tolerance);
            estimate.Converged = relativeError(estimate) <= Tolerance && !(approximation.IsErratic && coarser is null);
            if (estimate.Converged || approximation.IsLastAffordable || approximation.Level == Levels - 1)
            {
                return estimate;
            }

            try
            {
                approximation = new(this, approximation.Level + 1, job.Round(approximation.Level + 1));
                (coarser, coarse, fine) = (coarse, fine, computation(approximation));
            }
            catch (ArgumentException) when (approximation.IsUnaffordable)
            {
                return estimate;
            }
        }
    }

    /// <summary>Whether an integrand is known to take so long at a level that no finer one should be tried.</summary>
    private protected virtual bool IsSlow(CubeIntegrand integrand, int level) => false;

    /// <summary>Integrates over the unit cube at one level. May be called from several threads at once.</summary>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="level">From 0. Each level should at least halve the error of the one before.</param>
    /// <param name="integrals">Receives the integral of each output. It holds zeros on entry.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    protected abstract void IntegrateAtLevel(
        CubeIntegrand integrand,
        int level,
        Span<double> integrals,
        CancellationToken cancellationToken
    );

    internal sealed class AtOneLevel(RefiningEngine engine, int level, Job job) : Approximation(job)
    {
        public RefiningEngine Engine => engine;

        public int Level => level;

        /// <summary>The error to allow in what is cut short or interpolated. It falls tenfold with each level, so that it shows in their difference.</summary>
        public double Aim { get; } = engine.Tolerance * Math.Pow(0.1, level);

        /// <summary>Whether the coarser level is still to come.</summary>
        public bool IsCheckedNext { get; init; }

        /// <summary>Set by a computation that would take too long at the next level.</summary>
        public bool IsLastAffordable { get; set; }

        /// <summary>Set by one that gave up at this level for the work. The levels before it then stand, short of the tolerance.</summary>
        public bool IsUnaffordable { get; set; }

        /// <summary>Set by one whose error falls slowly: the share of the tolerance that two levels may have in common.</summary>
        public double SharedShare { get; set; }

        /// <summary>Set by one whose error falls unsteadily, so that two levels may agree by chance. A third must then agree with them.</summary>
        public bool IsErratic { get; set; }

        public override void Integrate(CubeIntegrand integrand, long label, Span<double> integrals)
        {
            Job.CancellationToken.ThrowIfCancellationRequested();
            integrals.Clear();
            engine.IntegrateAtLevel(integrand, level, integrals, Job.CancellationToken);
            engine.RequireFinite(integrals, integrand);
            IsLastAffordable |= engine.IsSlow(integrand, level);
        }
    }
}

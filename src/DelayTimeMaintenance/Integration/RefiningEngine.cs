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

    private int Levels { get; }

    internal sealed override Estimate Run(
        Func<Approximation, double[]> computation,
        Func<Estimate, double> relativeError,
        int? maxDegreeOfParallelism,
        Job job
    )
    {
        double[] coarse = computation(new AtOneLevel(this, 0, job.Round(0)));
        (double[]? coarser, Estimate? estimate) = (null, null);
        for (int level = 1; ; level++)
        {
            AtOneLevel approximation = new(this, level, job.Round(level));
            double[] fine;
            try
            {
                fine = computation(approximation);
            }
            catch (ArgumentException) when (approximation.IsUnaffordable && estimate is not null)
            {
                return estimate;
            }

            estimate = Estimate.FromLevels(coarse, fine, approximation.IsErratic ? coarser : null);
            estimate.SharedError = SharedError;
            estimate.Converged = relativeError(estimate) <= Tolerance && !(approximation.IsErratic && coarser is null);
            if (estimate.Converged || approximation.IsLastAffordable || level == Levels - 1)
            {
                return estimate;
            }

            (coarser, coarse) = (coarse, fine);
        }
    }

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

        /// <summary>Set by a computation that would take too long at the next level.</summary>
        public bool IsLastAffordable { get; set; }

        /// <summary>Set by one that gave up at this level for the work. The levels before it then stand, short of the tolerance.</summary>
        public bool IsUnaffordable { get; set; }

        /// <summary>Set by one whose error falls unsteadily, so that two levels may agree by chance. A third must then agree with them.</summary>
        public bool IsErratic { get; set; }

        public override void Integrate(CubeIntegrand integrand, long label, Span<double> integrals)
        {
            Job.CancellationToken.ThrowIfCancellationRequested();
            integrals.Clear();
            engine.IntegrateAtLevel(integrand, level, integrals, Job.CancellationToken);
            engine.RequireFinite(integrals, integrand);
        }
    }
}

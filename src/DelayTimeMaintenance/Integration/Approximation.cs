using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>
/// One way to approximate integrals: a level of a refining engine, or a replicate of a sampling one. A computation
/// runs whole under several approximations, and the spread of its results is its error, however many integrals it chains.
/// </summary>
internal abstract class Approximation(Job job)
{
    public Job Job { get; } = job;

    /// <summary>Writes the integral of each of the integrand's outputs.</summary>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="label">Names the integral. Equal labels get equal random points, different labels independent ones.</param>
    /// <param name="integrals">One place per output.</param>
    public abstract void Integrate(CubeIntegrand integrand, long label, Span<double> integrals);
}

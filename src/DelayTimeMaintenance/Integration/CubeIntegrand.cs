namespace DelayTimeMaintenance.Integration;

/// <summary>One or more functions on the open unit cube, evaluated together on a block of points.</summary>
/// <remarks>An engine may call <see cref="Evaluate"/> from several threads at once.</remarks>
public abstract class CubeIntegrand
{
    /// <summary>The number of coordinates of a point, at least 1.</summary>
    public abstract int Dimensions { get; }

    /// <summary>The number of functions, at least 1. The default is 1.</summary>
    public virtual int Outputs => 1;

    /// <summary>Evaluates every function at each of a block of n points.</summary>
    /// <param name="points">Coordinate d of point i is at <c>d * n + i</c>, strictly between 0 and 1.</param>
    /// <param name="values">Receives function f at point i at <c>f * n + i</c>.</param>
    public abstract void Evaluate(ReadOnlySpan<double> points, Span<double> values);
}

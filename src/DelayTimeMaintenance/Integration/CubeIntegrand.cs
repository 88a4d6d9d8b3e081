using System.Buffers;
using System.Numerics.Tensors;

namespace DelayTimeMaintenance.Integration;

/// <summary>One or more functions on the open unit cube, evaluated together on a block of points.</summary>
/// <remarks>An engine may call <see cref="Evaluate"/> from several threads at once.</remarks>
public abstract class CubeIntegrand
{
    /// <summary>The number of coordinates of a point, at least 1.</summary>
    public abstract int Dimensions { get; }

    /// <summary>The number of functions, at least 1. The default is 1.</summary>
    public virtual int Outputs => 1;

    /// <summary>The steps of work, of about a nanosecond, that one point is known to take; 0 if that is not known.</summary>
    internal virtual double StepsPerPoint => 0;

    /// <summary>Evaluates every function at each of a block of n points.</summary>
    /// <param name="points">Coordinate d of point i is at <c>d * n + i</c>, strictly between 0 and 1.</param>
    /// <param name="values">Receives function f at point i at <c>f * n + i</c>.</param>
    public abstract void Evaluate(ReadOnlySpan<double> points, Span<double> values);

    /// <summary>Adds each function's sum over a block of points to a sum of its own. The library's integrands do so without keeping the values.</summary>
    internal virtual void AddSums(ReadOnlySpan<double> points, Span<double> sums)
    {
        int count = points.Length / Dimensions;
        double[] values = ArrayPool<double>.Shared.Rent(sums.Length * count);
        Evaluate(points, values.AsSpan(0, sums.Length * count));
        for (int output = 0; output < sums.Length; output++)
        {
            sums[output] += TensorPrimitives.Sum<double>(values.AsSpan(output * count, count));
        }

        ArrayPool<double>.Shared.Return(values);
    }
}

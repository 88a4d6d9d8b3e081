using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A formula in two arguments, written once for a whole vector of them.</summary>
internal interface ILaneFunction
{
    Vector<double> Apply(Vector<double> x, Vector<double> y);
}

/// <summary>Runs the element-wise formulas that <c>TensorPrimitives</c> lacks.</summary>
internal static class Lanes
{
    /// <summary>The longest span that a kernel takes at once, so that its scratch space fits the stack and the cache.</summary>
    public const int Chunk = 256;

    /// <summary>How many values come before the first that is not above 0.</summary>
    public static int CountWhilePositive(ReadOnlySpan<double> values)
    {
        int count = 0;
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            if (!Vector.GreaterThanAll(vector, Vector<double>.Zero))
            {
                break;
            }

            count += Vector<double>.Count;
        }

        while (count < values.Length && values[count] > 0)
        {
            count++;
        }

        return count;
    }

    /// <summary>Writes the function of each x and the y beside it. The destination may be either of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply<TFunction>(TFunction function, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination)
        where TFunction : struct, ILaneFunction
    {
        int last = x.Length - Vector<double>.Count;
        if (last < 0)
        {
            for (int i = 0; i < x.Length; i++)
            {
                destination[i] = function.Apply(new Vector<double>(x[i]), new Vector<double>(y[i]))[0];
            }

            return;
        }

        // The last vector may overlap the one before, so it is computed before anything is overwritten.
        Vector<double> tail = function.Apply(new Vector<double>(x[last..]), new Vector<double>(y[last..]));
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x[..^1]);
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y)[..xs.Length];
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(destination)[..xs.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            results[i] = function.Apply(xs[i], ys[i]);
        }

        tail.CopyTo(destination[last..]);
    }
}

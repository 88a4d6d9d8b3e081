using System.Numerics;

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

    public static void Apply<TFunction>(TFunction function, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination)
        where TFunction : ILaneFunction, allows ref struct
    {
        int width = Vector<double>.Count;
        int i = 0;
        for (; i <= x.Length - width; i += width)
        {
            function.Apply(new Vector<double>(x[i..]), new Vector<double>(y[i..])).CopyTo(destination[i..]);
        }

        if (i < x.Length)
        {
            Vector<double> tail = function.Apply(Padded(x[i..]), Padded(y[i..x.Length]));
            for (int lane = 0; i + lane < x.Length; lane++)
            {
                destination[i + lane] = tail[lane];
            }
        }
    }

    private static Vector<double> Padded(ReadOnlySpan<double> values)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        lanes.Fill(values[0]);
        values.CopyTo(lanes);
        return new Vector<double>(lanes);
    }
}

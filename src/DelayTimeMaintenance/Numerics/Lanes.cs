using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>A formula in two arguments, written once for a whole vector of them.</summary>
internal interface ILaneFunction
{
    Vector<double> Apply(Vector<double> x, Vector<double> y);
}

/// <summary>Runs element-wise formulas over spans.</summary>
internal static class Lanes
{
    /// <summary>The longest span that a kernel takes at once, so that its scratch space fits the stack and the cache.</summary>
    public const int Chunk = 256;

    /// <summary>How many values come before the first that is not above 0.</summary>
    [MethodImpl(Hot.Path)]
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

    /// <summary>Replaces each x by a function of it alone.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Apply<TFunction>(TFunction function, Span<double> x)
        where TFunction : struct, ILaneFunction => Apply(function, x, x, x);

    /// <summary>Writes the function of each x and the y beside it. The destination may be either of them.</summary>
    /// <remarks>The function is inlined at one place only, and this in no caller, so that the compiler does not give up on a long one.</remarks>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    public static void Apply<TFunction>(TFunction function, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination)
        where TFunction : struct, ILaneFunction
    {
        int last = x.Length - Vector<double>.Count;
        if (last < 0)
        {
            ApplyToFew(function, x, y, destination);
            return;
        }

        ref double xs = ref MemoryMarshal.GetReference(x),
            ys = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref double results = ref MemoryMarshal.GetReference(destination[..x.Length]);

        // The last vector may overlap the one before, so it is read before anything is overwritten.
        (Vector<double> lastX, Vector<double> lastY) = (Vector.LoadUnsafe(ref xs, (nuint)last), Vector.LoadUnsafe(ref ys, (nuint)last));
        for (int at = 0; ; at += Vector<double>.Count)
        {
            Vector<double> a = lastX,
                b = lastY;
            if (at < last)
            {
                (a, b) = (Vector.LoadUnsafe(ref xs, (nuint)at), Vector.LoadUnsafe(ref ys, (nuint)at));
            }

            function.Apply(a, b).StoreUnsafe(ref results, (nuint)Math.Min(at, last));
            if (at >= last)
            {
                return;
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private static void ApplyToFew<TFunction>(TFunction function, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination)
        where TFunction : struct, ILaneFunction
    {
        for (int i = 0; i < x.Length; i++)
        {
            destination[i] = function.Apply(new Vector<double>(x[i]), new Vector<double>(y[i]))[0];
        }
    }
}

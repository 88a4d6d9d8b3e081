using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace DelayTimeMaintenance.Tables;

/// <summary>Where an integrand's outputs go: a row of values for each, or only the sum of each row if the points have equal weights.</summary>
/// <param name="values">The rows, or the sums to add to.</param>
/// <param name="isSummed">Which of the two.</param>
internal readonly ref struct OutputRows(Span<double> values, bool isSummed)
{
    private readonly Span<double> values = values;

    public void Put(int output, ReadOnlySpan<double> row)
    {
        if (isSummed)
        {
            values[output] += TensorPrimitives.Sum(row);
        }
        else
        {
            row.CopyTo(values[(output * row.Length)..]);
        }
    }

    public void PutProduct(int output, ReadOnlySpan<double> weights, ReadOnlySpan<double> factors)
    {
        if (isSummed)
        {
            values[output] += TensorPrimitives.Dot(weights, factors);
        }
        else
        {
            TensorPrimitives.Multiply(weights, factors, values[(output * weights.Length)..]);
        }
    }

    /// <summary>Puts the weights times each of the <see cref="Measure.WaitTerms"/> powers of x, from the 0th.</summary>
    public void PutPowers(int first, ReadOnlySpan<double> weights, ReadOnlySpan<double> x)
    {
        if (isSummed)
        {
            WideMath.Run(new PowerSums(weights, x, values.Slice(first, Measure.WaitTerms)), x.Length);
            return;
        }

        Put(first, weights);
        for (int output = first + 1; output < first + Measure.WaitTerms; output++)
        {
            PutProduct(output, values.Slice((output - 1) * x.Length, x.Length), x);
        }
    }

    /// <summary>Adds up the powers six at a time, in registers.</summary>
    private readonly ref struct PowerSums(ReadOnlySpan<double> weights, ReadOnlySpan<double> x, Span<double> sums) : IWideLoop
    {
        private const int AtOnce = 6;

        private readonly ref readonly double weights = ref GetReference(weights[..x.Length]);
        private readonly ref readonly double x = ref GetReference(x);
        private readonly Span<double> sums = sums;

        [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
        public void Run<T>(nuint from, nuint to)
            where T : struct, IDoubles<T>
        {
            for (int first = 0; first < sums.Length; first += AtOnce)
            {
                T a = 0.0,
                    b = 0.0,
                    c = 0.0,
                    d = 0.0,
                    e = 0.0,
                    f = 0.0;
                for (nuint at = from; at < to; at += (nuint)T.Count)
                {
                    T once = T.Load(in x, at);
                    T square = once * once;
                    T cube = square * once;
                    T low = T.Load(in weights, at);
                    for (int power = 0; power < first; power += AtOnce)
                    {
                        low *= cube * cube;
                    }

                    T high = low * cube;
                    a += low;
                    b = T.Fma(low, once, b);
                    c = T.Fma(low, square, c);
                    d += high;
                    e = T.Fma(high, once, e);
                    f = T.Fma(high, square, f);
                }

                TensorPrimitives.Add(sums.Slice(first, AtOnce), [a.Sum, b.Sum, c.Sum, d.Sum, e.Sum, f.Sum], sums[first..]);
            }
        }
    }
}

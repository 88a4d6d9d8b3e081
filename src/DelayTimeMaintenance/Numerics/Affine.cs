using System.Numerics;
using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>max(slope·x + intercept, floor), in one pass.</summary>
internal readonly struct Affine(double slope, double intercept, double floor) : ILaneFunction
{
    [MethodImpl(Hot.Inline)]
    public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
        Vector.MaxNative(Vector.MultiplyAddEstimate(x, new(slope), new Vector<double>(intercept)), new Vector<double>(floor));

    [MethodImpl(Hot.Inline)]
    public void Apply(Span<double> values) => Apply(values, values);

    [MethodImpl(Hot.Inline)]
    public void Apply(ReadOnlySpan<double> values, Span<double> destination) => Lanes.Apply(this, values, values, destination);
}

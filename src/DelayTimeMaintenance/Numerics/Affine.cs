using System.Numerics;

namespace DelayTimeMaintenance.Numerics;

/// <summary>max(slope·x + intercept, floor), in one pass.</summary>
internal readonly struct Affine(double slope, double intercept, double floor) : ILaneFunction
{
    public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
        Vector.MaxNative(Vector.MultiplyAddEstimate(x, new(slope), new Vector<double>(intercept)), new Vector<double>(floor));

    public void Apply(Span<double> values) => Apply(values, values);

    public void Apply(ReadOnlySpan<double> values, Span<double> destination) => Lanes.Apply(this, values, values, destination);
}

using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tables;

/// <summary>A point where quadrature panels must end, because a function changes character there.</summary>
/// <param name="Position">Where.</param>
/// <param name="Gap">How far before the point the function is singular; infinite if it is only steep.</param>
/// <param name="Exponent">From that singularity the function goes as the distance to the power Exponent − 1.</param>
internal readonly record struct Breakpoint(double Position, double Gap = double.PositiveInfinity, double Exponent = 1)
{
    public bool IsSmooth => double.IsInfinity(Gap);

    public int Power => Singularity.PowerFor(Exponent);

    /// <summary>The same breakpoint on the function's integral, which is smoother.</summary>
    public Breakpoint Integrated => this with { Exponent = Exponent + 1 };

    /// <summary>The breakpoint that two densities leave on their convolution.</summary>
    public Breakpoint Plus(Breakpoint other) =>
        new(
            Position + other.Position,
            Math.Min(Gap, other.Gap),
            Gap == other.Gap ? Exponent + other.Exponent : (Gap < other.Gap ? Exponent : other.Exponent) + 1
        );
}

using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Integration;

/// <summary>
/// A nested integral, the paper's equation (43), carried to the unit cube by the linear map of equation (44).
/// </summary>
/// <remarks>
/// An infinite upper limit is mapped by x = lower + u/(1 − u), the paper's ϑ = r/l with r = 1, shifted so that any
/// lower limit will do. It works best when the integrand decays over a distance of the order of 1.
/// </remarks>
public sealed class NestedIntegral : CubeIntegrand
{
    private readonly Func<ReadOnlySpan<double>, double> integrand;
    private readonly ValueList<Func<ReadOnlySpan<double>, (double Lower, double Upper)>> limits;

    /// <summary>Describes the integral.</summary>
    /// <param name="integrand">The function of all the variables, outermost first.</param>
    /// <param name="limits">
    /// For each variable, outermost first, its limits given the variables outside it. The lower limit is finite; the upper
    /// may be infinite. A range whose upper limit is not above its lower is empty.
    /// </param>
    /// <exception cref="ArgumentException">An argument is null, or there are no limits.</exception>
    public NestedIntegral(
        Func<ReadOnlySpan<double>, double> integrand,
        params IEnumerable<Func<ReadOnlySpan<double>, (double Lower, double Upper)>> limits
    )
    {
        this.integrand = Guard.NotNull(integrand);
        this.limits = Guard.Items(limits);
        Guard.Count(this.limits.Count, name: "limits.Count");
    }

    /// <inheritdoc/>
    public override int Dimensions => limits.Count;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">A limit is NaN, or a lower limit is infinite.</exception>
    public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        Guard.Count(points.Length, values.Length * Dimensions, values.Length * Dimensions);
        Span<double> variables = new double[Dimensions];
        for (int point = 0; point < values.Length; point++)
        {
            double jacobian = 1;
            for (int depth = 0; depth < Dimensions && jacobian > 0; depth++)
            {
                (double lower, double upper) = limits[depth](variables[..depth]);
                if (!double.IsFinite(lower) || double.IsNaN(upper))
                {
                    throw new InvalidOperationException(
                        Guard.Text(
                            $"limits[{depth}] gave ({lower}, {upper}); the lower limit must be finite and the upper a number or infinity."
                        )
                    );
                }

                double u = points[(depth * values.Length) + point];
                bool unbounded = double.IsPositiveInfinity(upper);
                variables[depth] = lower + (unbounded ? u / (1 - u) : u * (upper - lower));
                jacobian *= unbounded ? 1 / ((1 - u) * (1 - u)) : upper - lower;
            }

            values[point] = jacobian > 0 ? jacobian * integrand(variables) : 0;
        }
    }
}

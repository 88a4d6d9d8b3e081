namespace DelayTimeMaintenance.Integration;

/// <summary>A point on one side of which an integrand behaves like a power of the distance to it.</summary>
/// <param name="Position">Where it is; it may lie outside the range of integration.</param>
/// <param name="Power">Nodes near it are spaced as this power of a smooth variable.</param>
/// <param name="FacesRight">Whether the rough side is the right one.</param>
internal readonly record struct Singularity(double Position, int Power, bool FacesRight)
{
    /// <summary>A singularity that lies before the stretch that it roughens.</summary>
    public static Singularity Before(double position, int power) => new(position, power, true);

    /// <summary>A singularity that lies after the stretch that it roughens.</summary>
    public static Singularity After(double position, int power) => new(position, power, false);

    /// <summary>The grading under which Gauss rules converge quickly on x^(exponent − 1).</summary>
    public static int PowerFor(double exponent) => (int)Math.Clamp(Math.Ceiling(4.5 / exponent), 2, 40);
}

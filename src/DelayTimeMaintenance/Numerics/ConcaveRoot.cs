namespace DelayTimeMaintenance.Numerics;

/// <summary>Finds where a falling, concave function of a positive number is 0, however sharply it bends there.</summary>
/// <remarks>The line through two points beyond the root meets 0 beyond it too, and nearer. So the search closes in from that side.</remarks>
internal static class ConcaveRoot
{
    private const int MostRounds = 60;

    /// <param name="function">The function. Its last call is at the root, to within the tolerance.</param>
    /// <param name="guess">Where to start; above 0.</param>
    /// <param name="slope">About its slope, for the first step.</param>
    /// <param name="gentlest">The gentlest slope that it can have at its root, if that is no higher than some number.</param>
    /// <param name="tolerance">The relative error to reach.</param>
    /// <returns>The root, and the slope there.</returns>
    public static (double Root, double Slope) Find(
        Func<double, double> function,
        double guess,
        double slope,
        Func<double, double> gentlest,
        double tolerance
    )
    {
        (double X, double Y)? below = null,
            beyond = null;
        double x = guess;
        for (int round = 0; ; round++)
        {
            double y = function(x);
            (double X, double Y)? other = beyond ?? below;
            bool isSure = y < 0 && beyond is not null;
            slope = other is var (otherX, otherY) && (y - otherY) / (x - otherX) is < 0 and double secant ? secant : slope;
            (y < 0 ? ref beyond : ref below) = (x, y);
            double next = x - (y / slope);
            if (Math.Abs(y / gentlest(x)) <= tolerance * x || (isSure && x - next <= tolerance * x) || round == MostRounds)
            {
                return (Math.Max(0, next), slope);
            }

            // A chord falls short of the root, so after one that did, the next point is halfway to the other side.
            double lowest = below?.X ?? x / 2;
            x =
                beyond is not var (highest, _) ? next * (1 + tolerance)
                : y >= 0 ? (next + highest) / 2
                : next > lowest ? next
                : (lowest + highest) / 2;
        }
    }
}

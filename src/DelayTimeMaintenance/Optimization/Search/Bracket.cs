namespace DelayTimeMaintenance.Optimization;

/// <summary>What a curve's prices say of it in the gap between two neighbouring intervals. Positions run from 0 to 1 across the gap.</summary>
/// <remarks>
/// A convex curve lies above the line through any two of its points, outside them, and a concave one lies above its chord. So the lines from
/// the prices on either side give a lower bound, as long as the curve has no dip that the four prices do not show.
/// </remarks>
/// <param name="Left">The value at 0.</param>
/// <param name="Right">The value at 1.</param>
/// <param name="FromLeft">How much more steeply than the chord the line from the left falls; infinite if it bounds nothing.</param>
/// <param name="FromRight">The same for the line from the right.</param>
/// <param name="Curvature">That of the parabola through the three nearest prices.</param>
internal readonly record struct Bracket(double Left, double Right, double FromLeft, double FromRight, double Curvature)
{
    /// <param name="left">The value at 0.</param>
    /// <param name="right">The value at 1.</param>
    /// <param name="before">The distance to the next price below 0, and that price; null at a corner or an end.</param>
    /// <param name="after">The same above 1.</param>
    /// <param name="blind">The curvature to allow for if one is missing and the other bounds nothing.</param>
    public static Bracket Of(
        double left,
        double right,
        (double Distance, double Value)? before,
        (double Distance, double Value)? after,
        double blind
    )
    {
        double fromLeft = before is { } one ? ((one.Value - left) / one.Distance) + right - left : 0;
        double fromRight = after is { } other ? ((other.Value - right) / other.Distance) + left - right : 0;
        (double toLeft, double toRight) = (before?.Distance ?? double.PositiveInfinity, after?.Distance ?? double.PositiveInfinity);
        double unbounded = fromLeft > 0 || fromRight > 0 ? double.PositiveInfinity : 0;
        return unbounded == 0 && (before is null || after is null)
            ? new(left, right, blind, blind, blind)
            : new(
                left,
                right,
                fromLeft > 0 ? fromLeft : unbounded,
                fromRight > 0 ? fromRight : unbounded,
                toLeft < toRight ? fromLeft / (1 + toLeft) : fromRight / (1 + toRight)
            );
    }

    /// <summary>The lower bound at a position, or else the parabola's value there.</summary>
    public double At(double x, bool isBound) =>
        double.Lerp(Left, Right, x)
        - (
            !isBound ? Curvature * x * (1 - x)
            : double.IsInfinity(FromLeft) ? FromRight * (1 - x)
            : double.IsInfinity(FromRight) ? FromLeft * x
            : Math.Min(FromLeft * x, FromRight * (1 - x))
        );

    /// <summary>Where in a range the bound, or else the parabola, is lowest, and its value; infinite if the range is empty.</summary>
    public (double At, double Value) Least((double From, double To) range, bool isBound)
    {
        double inner = isBound ? FromRight / (FromLeft + FromRight) : 0.5 + ((Left - Right) / (2 * Curvature));
        double at = At(range.From, isBound) <= At(range.To, isBound) ? range.From : range.To;
        at = inner > range.From && inner < range.To && At(inner, isBound) < At(at, isBound) ? inner : at;
        return (at, range.From <= range.To ? At(at, isBound) : double.PositiveInfinity);
    }

    /// <summary>The part of a range in which the bound, or else the parabola, is at most a limit; reversed if there is none.</summary>
    public (double From, double To) Below(double limit, (double From, double To) range, bool isBound)
    {
        (double at, double least) = Least(range, isBound);
        return least > limit ? (1, 0) : (Crossing(at, range.From, limit, isBound), Crossing(at, range.To, limit, isBound));
    }

    private double Crossing(double inside, double outside, double limit, bool isBound)
    {
        if (At(outside, isBound) <= limit)
        {
            return outside;
        }

        for (double middle = (inside + outside) / 2; Math.Abs(outside - inside) > 1e-13; middle = (inside + outside) / 2)
        {
            (inside, outside) = At(middle, isBound) <= limit ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}

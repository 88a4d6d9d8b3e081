using DelayTimeMaintenance.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The profile likelihood of one coordinate: for each of its values, the highest that the others can reach. For one thread.</summary>
/// <param name="likelihood">The likelihood.</param>
/// <param name="i">The coordinate.</param>
internal sealed class Profile(Likelihood likelihood, int i)
{
    /// <summary>A 95% interval ends where the root of twice the fall from the peak reaches this.</summary>
    private const double Quantile = ParameterEstimate.Quantile95;

    /// <summary>From a point whose root is this near, one step of Newton's method gives the end to a few thousandths of a standard error.</summary>
    private const double NearRoot = 0.06;

    /// <summary>This near to ρ = 1 the profile bends too sharply for that, and a point must be five times as near.</summary>
    private const double LastStretch = 0.01;

    /// <summary>A point is climbed to until less than the first is to gain, or less than the second's share of its fall below the third.</summary>
    private const double SmallGain = 0.02;
    private const double ShareOfFall = 0.2;
    private const double DeepFall = 5;

    /// <summary>A point whose fall is within the first of that at an interval's end may fix that end, so it is climbed to the second.</summary>
    private const double NearEnd = 0.2;
    private const double SmallGainAtEnd = 0.004;

    /// <summary>A peak that seems to be no more than this below the highest is climbed in full.</summary>
    private const double Rival = 1;

    /// <summary>A climb is taken up again if the scores foretell this many times the gain at which it stopped.</summary>
    private const double Doubt = 3;

    /// <summary>Beside unmarked shocks, a stage with less spread than the first is believed only if its peak is higher by the second.</summary>
    /// <remarks>
    /// Such a stage can always sit on the few oldest failures and leave the rest to the shocks, and the likelihood of that has no bound.
    /// Hidden failures have no exact times to sit on.
    /// </remarks>
    private const double Spike = 0.1;
    private const double LeadOfSpike = 6;
    private const int MostSteps = 12;
    private const int MostPointsForEnd = 12;

    private readonly List<Node> nodes = [];
    private readonly Coordinate range = likelihood.Space.Coordinates[i];
    private readonly Job job = new(null, likelihood.CancellationToken);

    /// <summary>Follows the profile from a peak over a grid, and climbs any other peak that its values and slopes show.</summary>
    /// <returns>The highest, which is the one given unless another is higher.</returns>
    public Ascent HighestPeak(Ascent top, double[] grid)
    {
        Node first = NodeOf(top);
        foreach (int side in (int[])[-1, 1])
        {
            Node last = first;
            foreach (
                double x in grid.Select(x => Math.Clamp(x, range.Lowest, range.Highest))
                    .Where(x => side * (x - first.X) > 0)
                    .OrderBy(x => side * x)
            )
            {
                last = Add(x, last, first.Value) is { Climb: not null } node ? node : last;
            }
        }

        Node[] along = [.. nodes.Append(first).Where(node => node.Climb is not null).OrderBy(node => node.X)];
        IEnumerable<(double X, double Value, Node Near)> peaks = along
            .Zip(along.Skip(1), (left, right) => PeakBetween(left, right, first))
            .OfType<(double, double, Node)>()
            .Concat(along.Where(node => node != first && IsPeak(node, along, first)).Select(node => (node.X, node.Value, node)));
        foreach ((double x, double value, Node near) in peaks.OrderByDescending(peak => peak.Value).ToArray())
        {
            if (value > top.Shape.Value - Rival && (x == near.X ? near : Add(x, near, first.Value)).Climb is { } start)
            {
                Ascent other = Ascent.From(likelihood, start.Shape, start.Curvature, job);
                nodes.Add(NodeOf(other));
                double lead = IsSpike(other) && !IsSpike(top) ? LeadOfSpike : Ascent.AcceptableGain;
                top = other.Shape.IsResolved && other.Shape.Value > top.Shape.Value + lead ? other : top;
            }
        }

        nodes.Add(first);
        return top;
    }

    /// <summary>The least stretch that holds every value whose profile is within 1.92 of the peak.</summary>
    public (double Lower, double Upper) Interval(Ascent top, double spread) => (End(NodeOf(top), -1, spread), End(NodeOf(top), 1, spread));

    /// <summary>Whether a point is above the first peak, or is an end of the profile towards which it rises.</summary>
    private static bool IsPeak(Node node, Node[] along, Node first) =>
        node.Value > first.Value || (node == along[0] && node.Slope < 0) || (node == along[^1] && node.Slope > 0);

    /// <summary>The peak of the cubic that has two points' values and slopes, if it has one between them that is not the first peak.</summary>
    private static (double X, double Value, Node Near)? PeakBetween(Node left, Node right, Node first)
    {
        const int Parts = 16;
        (double width, double rise) = (right.X - left.X, right.Value - left.Value);
        double At(double t) =>
            left.Value + (t * rise) + (t * (1 - t) * (((1 - t) * ((left.Slope * width) - rise)) + (t * (rise - (right.Slope * width)))));
        double best = Enumerable.Range(1, Parts - 1).Select(part => (double)part / Parts).MaxBy(At);
        bool turns = left != first && right != first && left.Slope > 0 && right.Slope < 0;
        return turns || At(best) > Math.Max(left.Value, right.Value) + SmallGain
            ? (left.X + (best * width), Math.Max(At(best), Math.Max(left.Value, right.Value)), best < 0.5 ? left : right)
            : null;
    }

    private bool IsSpike(Ascent peak) =>
        likelihood.Space is { Sample: { HasUnmarkedFailures: true, HidesFailures: false } } space
        && space.Unknown.Any(stage =>
            space.ValuesAt(peak.Shape.Point, stage, space.Sample.Runs[0].Run) is [_, ..] values
            && Families.Spread(space.Sample.StageFamilies[(int)stage], values) < Spike
        );

    private Node NodeOf(Ascent climb) => new(climb.Shape.Point[i], climb.Shape.Value, climb.Shape.Gradient[i], climb);

    /// <summary>Finds the profile at a value, starting from where another point's ridge leads.</summary>
    private Node Add(double x, Node near, double top)
    {
        (LocalShape known, Matrix<double> curvature) = near.Climb!;
        Likelihood held = likelihood with { Space = likelihood.Space.Holding(i, x) };
        LocalShape moved = known with
        {
            Point = held.Space.Clamp(known.Point),
            Gradient = known.Gradient - (curvature.Column(i) * (x - near.X)),
        };
        Vector<double> lead = Ascent.NewtonStep(held.Space, moved, curvature);
        LocalShape start = held.At(held.Space.Clamp(CreateVector.Dense(moved.Point) + (lead / Math.Max(1, 2 * lead.InfinityNorm()))));
        start = double.IsFinite(start.Value) ? start : held.At(moved.Point);
        if (!double.IsFinite(start.Value))
        {
            nodes.Add(new(x, start.Value, 0, null));
            return nodes[^1];
        }

        double Small(double value) =>
            Math.Abs(top - value - (Quantile * Quantile / 2)) < NearEnd
                ? SmallGainAtEnd
                : Math.Max(SmallGain, ShareOfFall * (top - DeepFall - value));
        Ascent climb = Ascent.From(held, start, start.Value > near.Value - DeepFall ? curvature : null, job, Small, MostSteps);

        // What was learnt elsewhere can make a climb stop too soon, so the scores have a say too.
        Vector<double> byScores = Ascent.NewtonStep(held.Space, climb.Shape, Ascent.FirstCurvature(climb.Shape));
        bool hasStalled = climb.Shape.IsResolved && climb.Shape.Gradient * byScores > Doubt * Small(climb.Shape.Value);
        climb = hasStalled ? Ascent.From(held, climb.Shape, null, job, Small, MostSteps) : climb;

        // The step that was not worth taking still corrects the value and the slope.
        Vector<double> left = Ascent.NewtonStep(held.Space, climb.Shape, climb.Curvature);
        left = climb.Shape.Gradient * left < Small(climb.Shape.Value) ? left : 0 * left;
        nodes.Add(
            new(x, climb.Shape.Value + (climb.Shape.Gradient * left / 2), climb.Shape.Gradient[i] - (climb.Curvature.Row(i) * left), climb)
        );
        return nodes[^1];
    }

    /// <summary>One end of the interval. The root of twice the fall is nearly straight, so Newton's method works on that, within a bracket.</summary>
    private double End(Node peak, int side, double spread)
    {
        double bound = side < 0 ? range.Lowest : range.Highest;
        double Root(Node node) => Math.Sqrt(2 * Math.Max(0, peak.Value - node.Value));
        for (int round = 0; ; round++)
        {
            Node[] outwards = [peak, .. nodes.Where(node => side * (node.X - peak.X) > 0).OrderBy(node => side * node.X)];
            int at = Array.FindLastIndex(outwards, node => Root(node) <= Quantile);
            (Node inside, Node? outside) = (outwards[at], outwards.ElementAtOrDefault(at + 1));
            if (inside.X == bound)
            {
                return bound;
            }

            Node near = outside is { Climb: not null } && Root(outside) - Quantile < Quantile - Root(inside) ? outside : inside;
            double fall = Math.Max(0, -side * near.Slope) * spread;
            double x =
                Root(near) < 0.5
                    ? near.X + (side * spread * (double.Hypot(fall, Quantile) - fall))
                    : near.X + (side * (Quantile - Root(near)) * Root(near) / Math.Max(-side * near.Slope, double.Epsilon));
            bool isBracketed = side * (x - inside.X) >= 0 && side * ((outside?.X ?? bound) - x) >= 0;
            double enough = range.Highest - x < LastStretch ? NearRoot / 5 : NearRoot;
            if ((isBracketed && Math.Abs(Root(near) - Quantile) < enough) || round == MostPointsForEnd)
            {
                return isBracketed ? x : outside?.X ?? bound;
            }

            // A guess that makes no headway gives way to the secant, or to halving where the outer point is outside the model.
            double share = outside?.Climb is null ? 0.5 : Math.Clamp((Quantile - Root(inside)) / (Root(outside) - Root(inside)), 0.1, 0.9);
            x = isBracketed && x != inside.X && x != outside?.X ? x : inside.X + (share * (outside?.X - inside.X)) ?? bound;
            Add(x, outside?.Climb is not null && Math.Abs(outside.X - x) < Math.Abs(inside.X - x) ? outside : inside, peak.Value);
        }
    }

    /// <summary>A point of the profile, with the climb that found it; that is null outside the model.</summary>
    private sealed record Node(double X, double Value, double Slope, Ascent? Climb);
}

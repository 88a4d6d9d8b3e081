using System.Numerics;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Integration;

/// <summary>
/// Nodes and weights on a line, made of Gauss panels that end at given cuts and are graded towards nearby singularities.
/// </summary>
/// <remarks>
/// A node is kept as a panel's end plus an offset. Its distance to a singularity at that end then keeps full
/// precision, even where it is 1e-30 of the panel.
/// </remarks>
/// <param name="allocate">Supplies memory; by default the heap does.</param>
internal sealed class PanelNodes(Func<int, ArraySegment<double>>? allocate = null)
{
    /// <summary>A singularity matters to a panel if it is nearer than this share of the panel's length.</summary>
    public const double Reach = 0.6;

    /// <summary>From a first position: room for the anchors, then for the offsets, then for the weights.</summary>
    private double[] values = [];
    private int first;
    private int capacity;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Weights => values.AsSpan(first + (2 * capacity), Count);

    public PanelNodes Clear()
    {
        Count = 0;
        return this;
    }

    /// <summary>A node's position less <paramref name="origin"/>.</summary>
    [MethodImpl(Hot.Small)]
    public double DistanceFrom(double origin, int node) => values[first + node] - origin + values[first + capacity + node];

    /// <summary>Writes the position of each node less <paramref name="origin"/>.</summary>
    public void DistancesFrom(double origin, Span<double> destination) => Distances(origin, 1, 0, Count, destination);

    /// <summary>Writes <paramref name="pivot"/> less the position of each node.</summary>
    public void DistancesTo(double pivot, Span<double> destination) => Distances(pivot, -1, 0, Count, destination);

    /// <summary>The same for consecutive segments of nodes, each with its own pivot.</summary>
    public void DistancesTo(ReadOnlySpan<double> pivots, ReadOnlySpan<int> segmentEnds, Span<double> destination)
    {
        for (int segment = 0, start = 0; segment < segmentEnds.Length; start = segmentEnds[segment++])
        {
            Distances(pivots[segment], -1, start, segmentEnds[segment], destination);
        }
    }

    /// <summary>Appends one node.</summary>
    [MethodImpl(Hot.Path)]
    public void Add(double position, double weight)
    {
        Append(position, 1, out Span<double> newOffsets, out Span<double> newWeights);
        (newOffsets[0], newWeights[0]) = (0, weight);
    }

    /// <summary>Appends a rule for one range; an empty range adds nothing.</summary>
    /// <param name="lower">The range's start.</param>
    /// <param name="upper">The range's end.</param>
    /// <param name="cuts">Where panels must end, in any order, which this sorts. Those outside the range are ignored.</param>
    /// <param name="singularities">Where the integrand is rough. Those inside the range must be among the cuts.</param>
    /// <param name="order">The nodes on a smooth panel.</param>
    [MethodImpl(Hot.Path)]
    public void Add(double lower, double upper, Span<double> cuts, ReadOnlySpan<Singularity> singularities, int order)
    {
        if (cuts.Length > 1)
        {
            cuts.Sort();
        }

        foreach (double cut in cuts)
        {
            if (cut > lower && cut < upper)
            {
                AddPanel(lower, cut, singularities, order);
                lower = cut;
            }
        }

        if (upper > lower)
        {
            AddPanel(lower, upper, singularities, order);
        }
    }

    [MethodImpl(Hot.Path)]
    private static (double Gap, int Power) Nearest(ReadOnlySpan<Singularity> singularities, double end, bool facesRight)
    {
        (double Gap, int Power) nearest = (double.PositiveInfinity, 1);
        foreach (Singularity singularity in singularities)
        {
            double gap = facesRight ? end - singularity.Position : singularity.Position - end;
            if (
                singularity.FacesRight == facesRight
                && gap >= 0
                && (gap < nearest.Gap || (gap == nearest.Gap && singularity.Power > nearest.Power))
            )
            {
                nearest = (gap, singularity.Power);
            }
        }

        return nearest;
    }

    [MethodImpl(Hot.Small)]
    private void Distances(double origin, double sign, int start, int end, Span<double> destination) =>
        Lanes.Apply(
            new Distance(origin, sign),
            values.AsSpan(first + start, end - start),
            values.AsSpan(first + capacity + start, end - start),
            destination[start..]
        );

    [MethodImpl(Hot.Path)]
    private void AddPanel(double lower, double upper, ReadOnlySpan<Singularity> singularities, int order)
    {
        double length = upper - lower;
        (double Gap, int Power) left = Nearest(singularities, lower, facesRight: true);
        (double Gap, int Power) right = Nearest(singularities, upper, facesRight: false);
        bool roughLeft = left.Gap < Reach * length;
        bool roughRight = right.Gap < Reach * length;
        if (roughLeft && roughRight)
        {
            AddGraded(lower, length / 2, left, order);
            AddGraded(upper, -length / 2, right, order);
        }
        else if (roughLeft)
        {
            AddGraded(lower, length, left, order);
        }
        else if (roughRight)
        {
            AddGraded(upper, -length, right, order);
        }
        else
        {
            AddPlain(lower, length, GaussNodes.OfOrder(order));
        }
    }

    private void AddPlain(double anchor, double length, GaussNodes quadrature)
    {
        ReadOnlySpan<double> nodes = quadrature.Nodes;
        ReadOnlySpan<double> shares = quadrature.Weights;
        Append(anchor, nodes.Length, out Span<double> newOffsets, out Span<double> newWeights);
        RowMath.Multiples(nodes, length, newOffsets);
        RowMath.Multiples(shares, length, newWeights);
    }

    /// <summary>Gauss nodes in u, where the distance to the singularity is u^power. A negative length runs leftwards.</summary>
    [MethodImpl(Hot.Path)]
    private void AddGraded(double anchor, double length, (double Gap, int Power) singularity, int order)
    {
        (double gap, int power) = singularity;
        GaussNodes quadrature = GaussNodes.OfOrder(order + (order * Math.Min(power, 8) / 8));
        double farthest = gap + Math.Abs(length);
        double nearest = gap == 0 ? 0 : Math.Pow(gap / farthest, 1.0 / power);
        ReadOnlySpan<double> nodes = quadrature.Nodes;
        Append(anchor, nodes.Length, out Span<double> newOffsets, out Span<double> newWeights);
        Lanes.Apply(new GradedSlope(nearest, farthest, power), nodes, nodes, newWeights);
        Lanes.Apply(new GradedOffset(nearest, gap, Math.Sign(length)), nodes, newWeights, newOffsets);
        Lanes.Apply(new GradedWeight(power * (1 - nearest)), quadrature.Weights, newWeights, newWeights);
    }

    [MethodImpl(Hot.Small)]
    private void Append(double anchor, int nodes, out Span<double> newOffsets, out Span<double> newWeights)
    {
        if (Count + nodes > capacity)
        {
            Grow(Math.Max(32, 2 * (Count + nodes)));
        }

        RowMath.Fill(values.AsSpan(first + Count, nodes), anchor);
        newOffsets = values.AsSpan(first + capacity + Count, nodes);
        newWeights = values.AsSpan(first + (2 * capacity) + Count, nodes);
        Count += nodes;
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Grow(int room)
    {
        ArraySegment<double> grown = allocate?.Invoke(3 * room) ?? new double[3 * room];
        for (int part = 0; Count > 0 && part < 3; part++)
        {
            values.AsSpan(first + (part * capacity), Count).CopyTo(grown.AsSpan(part * room));
        }

        (values, first, capacity) = (grown.Array!, grown.Offset, room);
    }

    /// <summary>farthest·u^(power − 1).</summary>
    private readonly struct GradedSlope(double nearest, double farthest, int power) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y)
        {
            (Vector<double> u, Vector<double> slope) = (VectorMath.Fma(x, 1 - nearest, new(nearest)), new(farthest));
            for (int bits = power - 1; bits > 0; bits >>= 1, u *= u)
            {
                slope = (bits & 1) == 1 ? slope * u : slope;
            }

            return slope;
        }
    }

    private readonly struct GradedOffset(double nearest, double gap, double sign) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.Abs((y * VectorMath.Fma(x, 1 - nearest, new(nearest))) - new Vector<double>(gap)) * sign;
    }

    private readonly struct GradedWeight(double factor) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x * y * factor;
    }

    private readonly struct Distance(double origin, double sign) : ILaneFunction
    {
        [MethodImpl(Hot.Small)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => (x - new Vector<double>(origin) + y) * sign;
    }
}

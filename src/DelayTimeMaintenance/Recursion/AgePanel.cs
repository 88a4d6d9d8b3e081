using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The responses of the runs that start on a stretch of ticks, as polynomials in the logarithm of the start.</summary>
/// <remarks>
/// Newton's form on Leja's points gains one term for each run played, and its last terms show what is left. So a state that few
/// cycles reach costs few runs, and one whose terms do not fall is given up.
/// </remarks>
internal sealed class AgePanel
{
    private const int MostTerms = 32;

    /// <summary>Each stretch ends this many times later than it begins.</summary>
    private const int Growth = 8;

    /// <summary>On [−2, 2], where the products in Newton's form neither grow nor shrink.</summary>
    private static readonly double[] Points = LejaPoints();

    private readonly Dictionary<KnowledgeState, List<Term>> terms = [];
    private readonly Func<int, KnowledgeState, RunResponse> playAtPoint;

    private readonly KnowledgeGraph graph;
private readonly int horizon;
    private readonly int first;
    private readonly int mostTerms;

    private AgePanel(int first, int end, KnowledgeGraph graph, RunRequest widest, Func<RunRequest, KnowledgeState, RunResponse> play)
{
this.graph = graph;
        (this.first, End, horizon, mostTerms) = (first, end, widest.Horizon, Math.Min(MostTerms, end - first));
        playAtPoint = (point, entry) =>
        {
            double start = first * Math.Pow((end - 1.0) / first, (Points[point] + 2) / 4);
            return play(widest with { Start = start, Stages = graph.Plan.Model.StagesOfRun(start * graph.Plan.Grid.Tick), LastStart = end }, entry);
        };
    }

    public int End { get; }

    /// <summary>The panel that a run starts in, if enough others do too for the terms that so likely a run needs.</summary>
    public static AgePanel? Around(
        RunRequest run, KnowledgeGraph graph, double digits,
        Func<RunRequest> likeliest,
        Func<RunRequest, KnowledgeState, RunResponse> play
    )
    {
        // Stretches begin on the same ticks in every pass, so that rules can share their tables.
        int first = 1 << (BitOperations.Log2((uint)run.LastStart) / 3 * 3);
        int end = (int)Math.Min((long)Growth * first, graph.Plan.LastTick);
        
// Each term takes the longest of the runs that it stands for, and those near the age limit are short.
double runs = (end - run.LastStart) * (1 - (0.5 * (end - first) / (graph.Plan.LastTick - first)));
return runs > 3 + (2.5 * Math.Max(0, digits))
            ? new(first, end, graph, likeliest() with { Horizon = graph.Plan.LastTick - first }, play)
            : null;
    }

    /// <summary>Writes the response of the run that starts on a tick, to within a tolerance.</summary>
    /// <returns>The work that took, or null if the tolerance cannot be met.</returns>
    public double? Interpolate(KnowledgeState entry, int start, double tolerance, RunResponse response)
    {
        List<Term> known = CollectionsMarshal.GetValueRefOrAddDefault(terms, entry, out _) ??= [];
        int count = 0;
        for (; count == 0 || known[count - 1].Size + (count > 1 ? 0.1 * known[count - 2].Size : 0) > tolerance; count++)
        {
            if (count == mostTerms)
            {
                return null;
            }

            if (count == known.Count)
            {
                RunResponse term = playAtPoint(count, entry);
                term.Scale(1 / AddTerms(known, count, Points[count], -1, horizon, 0, term).Product);
known.Add(new(term.Size(), [.. term.Channels.ToArray().Select(each => (each.Channel, each.Series, Bearing(each.Channel, each.Series)))]));
            }
        }

        double x = (4 * Math.Log((double)start / first) / Math.Log((End - 1.0) / first)) - 2;
        return AddTerms(known, count, x, 1, horizon - (start - first), 0.01 * tolerance, response.Clear()).Steps;
    }

    [MethodImpl(Hot.Path)]
    private static (double Product, double Steps) AddTerms(List<Term> known, int count, double x, double sign, int lastTick, double negligible, RunResponse sum)
    {
        (double product, double steps) = (1, 0);
        for (int i = 0; i < count; product *= x - Points[i++])
        {
            foreach ((Channel channel, Band series, double bearing) in known[i].Channels)
            {
                if (bearing > negligible)
                {
                    Span<double> values = series.Before(lastTick + 1L);
                    sum[channel].Add(series.First, values, sign * product);
                    steps += 8 + (0.25 * values.Length);
                }
            }
        }

        return (product, steps);
    }

    /// <summary>Each point is as far from those before it as can be, by the product of the distances. The middle comes first.</summary>
    private static double[] LejaPoints()
    {
        const int Candidates = 257;
        double[] points = new double[MostTerms];
        double[] products = new double[Candidates];
        Array.Fill(products, 1);
        for (int i = 1; i < points.Length; i++)
        {
            double best = 0;
            for (int candidate = 0; candidate < Candidates; candidate++)
            {
                double x = 2 * double.CosPi(candidate / (Candidates - 1.0));
                products[candidate] *= Math.Abs(x - points[i - 1]);
                (best, points[i]) = products[candidate] > best ? (products[candidate], x) : (best, points[i]);
            }
        }

        return points;
    }

    /// <summary>The most that a series by lag can add to the wait, as a share of the lead time. Such series are many, and most bear on nothing.</summary>
    private double Bearing(Channel channel, Band series) =>
        channel.Flow switch
        {
            Flow.CarriedWait => TensorPrimitives.SumOfMagnitudes<double>(series.Values),
            Flow.RestartByLag => TensorPrimitives.SumOfMagnitudes<double>(series.Values) * graph.Plan.Grid.Counts.Wait(graph.Restarts[channel.Index].Lag!.Value),
            _ => double.PositiveInfinity,
        } / graph.Plan.Grid.Counts.Wait(0);

    private readonly record struct Term(double Size, (Channel Channel, Band Series, double Bearing)[] Channels);
}

using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The cycles that start runs at one node, summed over the ticks that it stands for.</summary>
internal sealed class NodeMass(int lags)
{
    public double Probability { get; set; }

    /// <summary>The same with each cycle discounted to its start.</summary>
    public double Discounted { get; set; }

    public double Elapsed { get; set; }

    public double Spent { get; set; }

    public double[] ByLag { get; } = new double[lags];

    public double[] DiscountedByLag { get; } = new double[lags];

    /// <summary>Adds the cycles that come from another node by a transition.</summary>
    public void Add(NodeMass from, in Transition by)
    {
        Probability += from.Probability * by.Probability;
        Discounted += from.Discounted * by.Discounted;
        Elapsed += (from.Elapsed * by.Probability) + (from.Probability * by.Time);
        Spent += (from.Spent * by.Probability) + (from.Discounted * by.Spent);
    }

    /// <summary>Adds the orders that another node's cycles carry, some ticks older.</summary>
    public void Carry(NodeMass from, int ticks, in Transition by)
    {
        int count = Math.Min(from.ByLag.Length, ByLag.Length - ticks);
        RowMath.AddMultiple(from.ByLag.AsSpan(0, count), by.Probability, ByLag.AsSpan(ticks));
        RowMath.AddMultiple(from.DiscountedByLag.AsSpan(0, count), by.Discounted, DiscountedByLag.AsSpan(ticks));
    }
}

/// <summary>Sums over some of a run's histories, per unit of probability that starts it.</summary>
/// <param name="Probability">Their probability.</param>
/// <param name="Discounted">The same, discounted by their length.</param>
/// <param name="Time">Probability × that length.</param>
/// <param name="Spent">Probability × the money spent.</param>
internal readonly record struct Transition(double Probability, double Discounted, double Time, double Spent)
{
    public static Transition Stay => new(1, 1, 0, 0);

    public static Transition operator +(Transition x, Transition y) =>
        new(x.Probability + y.Probability, x.Discounted + y.Discounted, x.Time + y.Time, x.Spent + y.Spent);

    public static Transition operator *(Transition x, double share) =>
        new(x.Probability * share, x.Discounted * share, x.Time * share, x.Spent * share);
}

/// <summary>A run from one state of knowledge at one virtual age, with where its repairs lead.</summary>
internal sealed class RunNode(double start, KnowledgeState entry, int lags)
{
    /// <summary>In ticks.</summary>
    public double Start => start;

    public KnowledgeState Entry => entry;

    /// <summary>Its responses, each with how much of it counts; the first is from the run's start. Empty until it is played.</summary>
    public List<(RunResponse Response, Transition Share)> Responses { get; } = [];

    public Dictionary<RunNode, Transition> Repairs { get; } = [];

    /// <summary>The part of those that has an order from this run, by its lag.</summary>
    public Dictionary<(RunNode To, int Lag), Transition> NewOrders { get; } = [];

    /// <summary>The part so soon that an order carried into the run may still be out, by the run's length.</summary>
    public Dictionary<(RunNode To, int Ticks), Transition> EarlyRepairs { get; } = [];

    /// <summary>The runs that it has stood for so far in the mean cycle.</summary>
    public double Reach { get; set; }

    /// <summary>The reach for which its responses are accurate enough.</summary>
    public double PlayedFor { get; private set; }

    /// <summary>Forgets its responses, to be played again.</summary>
    public void Reset(double playedFor)
    {
        PlayedFor = playedFor;
        Responses.Clear();
        Repairs.Clear();
        NewOrders.Clear();
        EarlyRepairs.Clear();
    }

    public NodeMass NoMass() => new(entry.Spare == SpareStatus.Carried ? lags : 0);
}

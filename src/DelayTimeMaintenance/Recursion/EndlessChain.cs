using DelayTimeMaintenance.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Sums all the runs of a cycle in closed form, where there is no limit at all and every run is the first one again.</summary>
/// <remarks>The states in which runs start then form a Markov chain, and the expected number of runs from each solves a linear system.</remarks>
internal sealed class EndlessChain(CyclePlan plan, KnowledgeGraph graph, TableSource tables, ICycleLedger ledger)
{
    private const int MostEntries = 1000;
    private const int MostLags = 20_000;

    private readonly List<KnowledgeState> entries = [graph.Start];
    private readonly List<RunResponse> responses = [];
    private readonly List<(int From, int To, Flow Flow, int? Lag, Band Series)> repairs = [];

    public static bool Suits(CyclePlan plan, KnowledgeGraph graph, TableSource tables) =>
        plan is { LastTick: int.MaxValue, RepairLimit: null, CountedRepairs: 0, ServesLowerAges: false, KeepsEveryOrder: false }
        && plan is { Model.IsAgeless: true, Model.ExtraCosts.Count: 0, Grid.LongestLag: <= MostLags }
        && tables.IsQuadrature
        && graph.IsTimeless;

    /// <returns>False, with nothing posted, if runs start in too many states.</returns>
    public bool Play()
    {
        ResponseSource source = new(plan, graph, tables);
        RunRequest run = new(0, plan.Model.StagesOfRun(0), int.MaxValue, Reach: 100, 1e-4 * RunChain.Negligible(plan.Model, tables.Rule), int.MaxValue - 1);
        for (int from = 0; from < entries.Count && !graph.IsStale; from++)
        {
            if (entries.Count > MostEntries)
            {
                return false;
            }

            responses.Add(source.Play(run, entries[from], 1, new()));
            NoteRepairs(from);
        }

        if (!graph.IsStale)
        {
            Post();
        }

        return true;
    }

    private void NoteRepairs(int from)
    {
        foreach ((Channel channel, Band series) in responses[from].Channels)
        {
            if (channel.Flow >= Flow.Restart)
            {
                Restart restart = graph.Restarts[channel.Index];
                entries.AddRange(entries.Contains(restart.Entry) ? [] : [restart.Entry]);
                repairs.Add((from, entries.IndexOf(restart.Entry), channel.Flow, restart.Lag, series));
            }
        }
    }

    private void Post()
    {
        double rate = plan.Model.DiscountRate;
        double[] first = [1, .. new double[entries.Count - 1]];
        double[] runs = Solve(0, first);
        double[] discounted = rate == 0 ? runs : Solve(rate, first);
        double[] elapsed = Solve(0, Inflow(Flow.Restart, runs, time => time));
        double[] spent = Solve(0, Inflow(Flow.RestartSpent, discounted, _ => 1));
        double[][] byLag = ByLag(0, runs);
        double[][] discountedByLag = rate == 0 ? byLag : ByLag(rate, discounted);

        CohortFlows flows = new(plan.Grid, ledger);
        for (int i = 0; i < entries.Count; i++)
        {
            flows.Post(0, new(entries[i], 0, runs[i], spent[i], elapsed[i], byLag[i]), responses[i], counts: 1, money: 0);
            flows.Post(0, new(entries[i], 0, discounted[i], 0, 0, discountedByLag[i]), responses[i], counts: 0, money: 1);
        }
    }

    /// <summary>What flows into each state in all, given what flows in from outside, with runs discounted by their length.</summary>
    /// <remarks>The diagonal is the sum of all that leaves a state, not one less what returns: failures may be too rare for that difference.</remarks>
    private double[] Solve(double rate, double[] inflow)
    {
        Matrix<double> system = CreateMatrix.DenseDiagonal(entries.Count, entries.Count, i => Ends(responses[i]));
        foreach ((int from, int to, _, _, Band series) in repairs.Where(repair => repair is { Flow: Flow.Restart, Lag: null }))
        {
            double onward = from == to ? 0 : Sum(series, time => Math.Exp(-rate * time));
            system[to, from] -= onward;
            system[from, from] += onward + (rate == 0 ? 0 : Sum(series, time => rate * Elementary.Annuity(rate, time)));
        }

        double[] totals = [.. system.Solve(CreateVector.Dense(inflow))];
        return totals.All(double.IsFinite) && (inflow[0] != 1 || totals.All(total => total is > -1e-9 and < 1e15))
            ? totals
            : throw Workload.Refusal(plan, Workload.MostTicks);
    }

    private static double Ends(RunResponse response)
    {
        double sum = 0;
        foreach ((Channel channel, Band series) in response.Channels)
        {
            sum += channel is { Flow: Flow.Ends, Discounted: false, Index: Endings.Failure or >= Endings.FirstNamed } ? RowMath.Sum(series.Values) : 0;
        }

        return sum;
    }

    private double[] Inflow(Flow flow, double[] runs, Func<double, double> weight)
    {
        double[] inflow = new double[entries.Count];
        foreach ((int from, int to, _, _, Band series) in repairs.Where(repair => repair.Flow == flow && repair.Lag is null))
        {
            inflow[to] += runs[from] * Sum(series, weight);
        }

        return inflow;
    }

    /// <summary>The runs by the lag of the order that they carry. Lags only grow, so each follows from the shorter ones.</summary>
    private double[][] ByLag(double rate, double[] runs)
    {
        double[][] byLag = [.. entries.Select(entry => new double[entry.Spare == SpareStatus.Carried ? plan.Grid.LongestLag : 0])];
        foreach ((int from, int to, _, int? lag, Band series) in repairs.Where(repair => repair.Lag is not null))
        {
            byLag[to][lag!.Value] += runs[from] * Sum(series, time => Math.Exp(-rate * time));
        }

        for (int lag = 0; lag < plan.Grid.LongestLag; lag++)
        {
            foreach ((int from, int to, Flow flow, _, Band series) in repairs)
            {
                for (int ticks = series.First; flow == Flow.Restart && ticks < Math.Min(series.End, byLag[from].Length - lag); ticks++)
                {
                    byLag[to][lag + ticks] += byLag[from][lag] * series[ticks] * (rate == 0 ? 1 : Math.Exp(-rate * ticks * plan.Grid.Tick));
                }
            }
        }

        return byLag;
    }

    private double Sum(Band series, Func<double, double> weight)
    {
        double sum = 0;
        for (int tick = series.First; tick < series.End; tick++)
        {
            sum += series[tick] * weight(tick * plan.Grid.Tick);
        }

        return sum;
    }
}

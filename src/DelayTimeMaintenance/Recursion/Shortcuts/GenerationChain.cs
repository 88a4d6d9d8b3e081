using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Chains runs repair by repair instead of tick by tick, where there is no age limit and the ticks would be too many.</summary>
/// <remarks>
/// That is so with many long runs, with a heavy tail, and with no limit at all when every run is the first one again. The states in which runs start then
/// form a Markov chain, and the expected number of runs from each solves a linear system.
/// </remarks>
internal sealed class GenerationChain(CyclePlan plan, KnowledgeGraph graph, TableSource tables, ICycleLedger ledger)
{
    private const int MostStates = 1000;
    private const int MostLags = 20_000;
    private const int MostGenerations = 100_000;

    /// <summary>This chain is the quicker once a cycle has this many ticks. With no M, it is taken to have this many runs.</summary>
    private const double ManyTicks = 2000;
    private const int UsualRuns = 30;

    /// <summary>A stage is sharply timed if nine in ten units, those between these gains, end it within a factor of two.</summary>
    private const double EarlyGain = 0.05;
    private const double LateGain = 3;

    /// <summary>The shares of what is negligible that a whole node, and each tick of its run, may drop.</summary>
    private const double DroppedByNode = 0.1;
    private const double DroppedInRun = 0.01;

    /// <summary>With no limit, runs are played as if a cycle had this many. Beyond the most, or below 0, the system has lost its digits.</summary>
    private const double EndlessRuns = 100;
    private const double MostRuns = 1e15;
    private const double Rounding = 1e-9;

    /// <summary>The work of sending cycles on to one node, and the carried lags that take as much again.</summary>
    private const double StepsPerTransition = 30;
    private const int LagsPerTransition = 50;

    private readonly RunNodes nodes = new(plan, graph, tables, (RefiningEngine.AtOneLevel)tables.Approximation);
    private readonly CohortFlows flows = new(plan, ledger);
    private readonly double negligible = RunChain.Negligible(plan, tables.Approximation);

    public static bool Suits(CyclePlan plan, KnowledgeGraph graph, TableSource tables) =>
        plan is { FirstLimitTick: int.MaxValue, KeepsEveryOrder: false, RepairsFailures: false }
        && plan is { Model.ExtraCosts.Count: 0, Grid.LongestLag: <= MostLags }
        && tables.IsQuadrature
        && graph.IsTimeless
        && (IsEndless(plan) || HasManyLongRuns(plan) || HeavyTails.AreIn(plan.Model, plan.Grid.Tick));

    /// <returns>False, with nothing posted, if runs start in too many states.</returns>
    public bool Play()
    {
        if (IsEndless(plan))
        {
            return Solve();
        }

        Iterate();
        return true;
    }

    private static bool IsEndless(CyclePlan plan) => plan is { RepairLimit: null, CountedRepairs: 0, Model.IsAgeless: true };

    private static bool HasManyLongRuns(CyclePlan plan) =>
        plan.RepairLimit != 1
        && plan.Model.IsSmooth
        && !IsSharplyTimed(plan.Model.StagesOfRun(0))
        && Math.Min(plan.RepairLimit ?? UsualRuns, UsualRuns) * plan.Model.StagesOfRun(0).DurationAt(1) > ManyTicks * plan.Grid.Tick;

    /// <summary>Runs then change too suddenly with their start for a few fixed nodes to follow.</summary>
    private static bool IsSharplyTimed(RunStages unit) =>
        Array.Exists([unit.Normal, unit.Minor, unit.Severe], stage => stage.DurationAt(LateGain) < 2 * stage.DurationAt(EarlyGain));

    private static NodeMass MassAt(Dictionary<RunNode, NodeMass> masses, RunNode node) =>
        CollectionsMarshal.GetValueRefOrAddDefault(masses, node, out _) ??= node.NoMass();

    private static void AddNewOrders(RunNode node, NodeMass mass, Dictionary<RunNode, NodeMass> next)
    {
        foreach (((RunNode to, int lag), Transition by) in node.NewOrders)
        {
            MassAt(next, to).ByLag[lag] += mass.Probability * by.Probability;
            MassAt(next, to).DiscountedByLag[lag] += mass.Discounted * by.Discounted;
        }
    }

    private void Iterate()
    {
        // Runs after more repairs than are counted are alike to the ledger, and are posted together.
        Dictionary<RunNode, NodeMass> current =
                new()
                {
                    [nodes.First] = new(0) { Probability = 1, Discounted = 1 },
                },
            alike = [];
        DecayForecast forecast = new(negligible);
        double usualTicks = Math.Max(1, plan.Model.StagesOfRun(0).DurationAt(1) / plan.Grid.Tick);
        for (int repairs = 0; current.Count > 0 && !graph.IsStale; repairs++)
        {
            Dictionary<RunNode, NodeMass> next = [];
            foreach ((RunNode node, NodeMass mass) in current)
            {
                // A run that starts late in a heavy tail may last as long again.
                double reach = Math.Abs(mass.Probability) * (1 + (node.Start / usualTicks));
                if (reach <= DroppedByNode * negligible || graph.IsStale)
                {
                    continue;
                }

                nodes.Played(node, node.Reach += reach, DroppedInRun * negligible);
                if (repairs < plan.CountedRepairs)
                {
                    Post(node, mass, repairs);
                }
                else
                {
                    MassAt(alike, node).Add(mass, Transition.Stay);
                    MassAt(alike, node).Carry(mass, 0, Transition.Stay);
                }

                SendOn(node, mass, repairs + 1 == plan.RepairLimit ? null : next);
                Workload.Require(
                    plan,
                    tables.Workspace.Steps,
                    repairs < MostGenerations && node.Start < Workload.LatestTick ? 0 : Workload.MostTicks + 1,
                    0
                );
            }

            current = next;
            Workload.Require(
                plan,
                tables.Workspace.Steps,
                repairs,
                Math.Min(plan.RepairLimit ?? int.MaxValue, forecast.End(repairs, next.Values.Sum(mass => mass.Probability)))
            );
            tables.Approximation.Job.Reach(repairs / (repairs + 5.0));
        }

        foreach ((RunNode node, NodeMass mass) in alike)
        {
            Post(node, mass, plan.CountedRepairs);
        }
    }

    private void SendOn(RunNode node, NodeMass mass, Dictionary<RunNode, NodeMass>? next)
    {
        if (next is null)
        {
            return;
        }

        foreach ((RunNode to, Transition by) in node.Repairs)
        {
            MassAt(next, to).Add(mass, by);
        }

        foreach (((RunNode to, int ticks), Transition by) in node.EarlyRepairs)
        {
            MassAt(next, to).Carry(mass, ticks, by);
        }

        AddNewOrders(node, mass, next);
        tables.Workspace.Spend(
            StepsPerTransition
                * (node.Repairs.Count + node.NewOrders.Count + (node.EarlyRepairs.Count * (1 + (mass.ByLag.Length / LagsPerTransition))))
        );
    }

    private bool Solve()
    {
        List<RunNode> all = [nodes.First];
        for (int i = 0; i < all.Count && all.Count <= MostStates && !graph.IsStale; i++)
        {
            all.AddRange([.. nodes.Played(all[i], EndlessRuns, DroppedInRun * negligible).Repairs.Keys.Except(all)]);
        }

        if (all.Count > MostStates || graph.IsStale)
        {
            return graph.IsStale;
        }

        double[] Inflow(double[] runs, Func<Transition, double> amount) =>
            [.. all.Select(to => all.Select((from, i) => runs[i] * amount(from.Repairs.GetValueOrDefault(to))).Sum())];
        double[] first = [1, .. new double[all.Count - 1]];
        (double[] runs, double[] discounted) = (Totals(all, by => by.Probability, first), Totals(all, by => by.Discounted, first));
        (double[] elapsed, double[] spent) = (
            Totals(all, by => by.Probability, Inflow(runs, by => by.Time)),
            Totals(all, by => by.Probability, Inflow(discounted, by => by.Spent))
        );
        if (!runs.All(count => count is > -Rounding and < MostRuns))
        {
            throw Workload.Refusal(plan, Workload.MostTicks);
        }

        Dictionary<RunNode, NodeMass> masses = [];
        foreach ((int i, RunNode node) in all.Index())
        {
            NodeMass mass = MassAt(masses, node);
            (mass.Probability, mass.Discounted, mass.Elapsed, mass.Spent) = (runs[i], discounted[i], elapsed[i], spent[i]);
            AddNewOrders(node, mass, masses);
        }

        CarryOrders(masses);
        all.ForEach(node => Post(node, masses[node], 0));
        return true;
    }

    /// <summary>Lags only grow, so the orders at each follow from those at the shorter ones.</summary>
    private void CarryOrders(Dictionary<RunNode, NodeMass> masses)
    {
        for (int lag = 0; lag < plan.Grid.LongestLag; lag++)
        {
            foreach ((RunNode node, NodeMass from) in masses)
            {
                foreach (
                    ((RunNode to, int ticks), Transition by) in node.EarlyRepairs.Where(early =>
                        lag + early.Key.Ticks < plan.Grid.LongestLag
                    )
                )
                {
                    masses[to].ByLag[lag + ticks] += from.ByLag[lag] * by.Probability;
                    masses[to].DiscountedByLag[lag + ticks] += from.DiscountedByLag[lag] * by.Discounted;
                }

                tables.Workspace.Spend(node.EarlyRepairs.Count);
            }
        }
    }

    /// <summary>What flows into each state in all, given what flows in from outside.</summary>
    /// <remarks>The diagonal is the sum of all that leaves a state, not one less what returns: failures may be too rare for that difference.</remarks>
    private static double[] Totals(List<RunNode> all, Func<Transition, double> onward, double[] inflow)
    {
        Matrix<double> system = CreateMatrix.DenseDiagonal(all.Count, all.Count, i =>
            all[i].Responses.Sum(each => each.Share.Probability * each.Response.EndedForGood())
        );
        foreach ((int from, RunNode node) in all.Index())
        {
            foreach ((RunNode to, Transition by) in node.Repairs)
            {
                system[from, from] += to == node ? by.Probability - onward(by) : by.Probability;
                system[all.IndexOf(to), from] -= to == node ? 0 : onward(by);
            }
        }

        return [.. system.Solve(CreateVector.Dense(inflow))];
    }

    private void Post(RunNode node, NodeMass mass, int repairs)
    {
        foreach ((int index, (RunResponse response, Transition share)) in node.Responses.Index())
        {
            NodeMass part = new(0);
            part.Add(mass, share);
            tables.Workspace.Spend(
                flows.Post(
                    0,
                    new(node.Entry, repairs, part.Probability, part.Spent, part.Elapsed, index == 0 ? mass.ByLag : []),
                    response,
                    counts: 1,
                    money: 0
                )
            );
            tables.Workspace.Spend(
                flows.Post(
                    0,
                    new(node.Entry, repairs, part.Discounted, 0, 0, index == 0 ? mass.DiscountedByLag : []),
                    response,
                    counts: 0,
                    money: 1
                )
            );
        }
    }
}

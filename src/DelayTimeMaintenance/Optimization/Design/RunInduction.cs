using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Backward induction over one run, for an owner who is told the tick of each onset once its defect is found. For one thread.</summary>
/// <remarks>That can only help, so the values are a floor. It also makes what is known a few numbers: the onsets, and the last inspection.</remarks>
internal sealed class RunInduction
{
    /// <summary>While the values are being sought, a stretch is cut at twice the length that its neighbour used, and this many ticks more.</summary>
    private const int SpareTicks = 8;

    /// <summary>A weight below this share of that of its first tick may be rounding.</summary>
    private const double LeastShare = 1e-9;

    private readonly RunFates run;
    private readonly TickLanes lanes;
    private readonly Stretch stretch;
    private readonly IStretchReader? reader;
    private readonly int width;

    /// <summary>The ticks for which a stretch may go on once all have failed: a unit that has failed unseen may be left until its spare comes.</summary>
    private readonly int overtime;

    /// <summary>The ticks by which every defect has failed, and that overtime.</summary>
    private readonly int ticks;
    private readonly double[] repairs;
    private readonly double[] normalStops;
    private readonly double[] defectStops;

    /// <param name="run">What the unit does.</param>
    /// <param name="lanes">The spare and the prices.</param>
    /// <param name="afterRepair">Writes the values of the run that starts some ticks into this one.</param>
    /// <param name="reader">If given, reads the stretches that it wants.</param>
    public RunInduction(RunFates run, TickLanes lanes, Action<int, Span<double>> afterRepair, IStretchReader? reader = null)
    {
        (this.reader, overtime) = (reader, lanes.HidesFailures ? lanes.Here : 0);
        ticks = run.Normal.Length + run.Fates.Max(fate => fate.Length) + overtime;
        (this.run, this.lanes, width, stretch) = (run, lanes, lanes.Width, new(lanes, ticks));
        (repairs, normalStops, defectStops) = (
            new double[(ticks + 1) * width],
            new double[(ticks + 1) * width],
            new double[(ticks + 1) * width]
        );
        for (int tick = 0; tick <= ticks; tick++)
        {
            Span<double> row = repairs.AsSpan(tick * width, width);
            afterRepair(tick, row);
            new Affine(1, lanes.Costs.Repair, double.MinValue).Apply(row);
            RowMath.AddMultiple(lanes.RepairSurcharge, 1, row);
            TensorPrimitives.MinNumber(row, lanes.NormalReplacement, normalStops.AsSpan(tick * width, width));
            TensorPrimitives.MinNumber(row, lanes.DefectReplacement, defectStops.AsSpan(tick * width, width));
        }
    }

    /// <summary>The values worked out so far.</summary>
    public double Work => stretch.Work;

    /// <summary>The row of values at the run's start.</summary>
    /// <param name="table">If given, receives the best moves.</param>
    /// <param name="mayCut">False if every stretch is to be solved to its full length.</param>
    [MethodImpl(Hot.Path)]
    public double[] Solve(RunTable? table, bool mayCut)
    {
        (TickFlow[] Flows, double[] Found)[] fates = Array.ConvertAll(run.Fates, fate => SolveDefect(fate, table, mayCut));
        (TickFlow[] flows, double[] found, int reach) = (new TickFlow[ticks], new double[ticks * width], ticks);
        run.Normal.CopyTo(flows, 0);

        // A stretch may outlast the normal stage. The last few that do so too are counted as failures.
        flows[run.Normal.Length] = default(TickFlow) with { Fails = run.Normal[^1].Alive };
        stretch.Solve(run.Normal[^1].Alive, [], [], normalStops.AsSpan(run.Normal.Length * width));
        for (int last = run.Normal.Length - 1, fate = fates.Length - 1; last >= 0; last--)
        {
            // Going back, each tick adds its own defects to those that began after the last inspection.
            RowMath.AddMultiple(stretch.Values(0), 1, found.AsSpan(last * width));
            fate -= fate > 0 && run.Fates[fate].Tick > last ? 1 : 0;
            int later = Math.Min(fate + 1, fates.Length - 1);
            double share =
                later == fate ? 0 : Math.Max(0, last - run.Fates[fate].Tick) / (double)(run.Fates[later].Tick - run.Fates[fate].Tick);
            foreach ((int own, double part) in (ReadOnlySpan<(int, double)>)[(fate, 1 - share), (later, share)])
            {
                int count = part == 0 ? 0 : run.Fates[own].Length;
                Add(fates[own].Flows.AsSpan(0, count), part * run.Onsets[last], flows.AsSpan(last));
                RowMath.AddMultiple(fates[own].Found.AsSpan(0, count * width), part * run.Onsets[last], found.AsSpan(last * width));
            }

            SolveStretch(
                new(UnitState.Normal, 0, 0, last),
                last == 0 ? 1 : run.Normal[last - 1].Alive,
                flows.AsSpan(last),
                found.AsSpan(last * width),
                normalStops.AsSpan(last * width),
                mayCut,
                ref reach
            );
            table?.Normal.Add(PlanFrom(0, last, lanes.NormalReplacement));
        }

        table?.Normal.Reverse();
        return [.. stretch.Values(0)];
    }

    [MethodImpl(Hot.Small)]
    private static void Add(ReadOnlySpan<TickFlow> flows, double weight, Span<TickFlow> sums) =>
        RowMath.AddMultiple(MemoryMarshal.Cast<TickFlow, double>(flows), weight, MemoryMarshal.Cast<TickFlow, double>(sums));

    /// <summary>Leaves out the last plans, which have no weight to choose by. The one before them serves for all later ticks.</summary>
    private static Plan[] WhileAlive(Plan[] plans, TickFlow[] flows) =>
        plans[..Math.Max(1, 1 + Array.FindLastIndex(flows, flow => flow.Alive > LeastShare * flows[0].Alive))];

    /// <summary>For the defects of one tick: their flow on each tick since, and the value of finding them at its end.</summary>
    [MethodImpl(Hot.Path)]
    private (TickFlow[] Flows, double[] Found) SolveDefect(OnsetFate fate, RunTable? table, bool mayCut)
    {
        (TickFlow[] flows, double[] found, int reach) = (
            new TickFlow[fate.Length + overtime],
            new double[(fate.Length + overtime) * width],
            fate.Length
        );
        fate.Minor.CopyTo(flows, 0);

        // A real rule does not know when the defect began, and takes a severe one to have had the median time as a minor one.
        int usual = Math.Max(0, Array.FindIndex(fate.Minor, flow => flow.Alive < 0.5));
        List<Plan> minor = [];
        for (int onset = fate.Minor.Length - 1; onset >= 0; onset--)
        {
            int tick = fate.Tick + onset + 1;
            ReadOnlySpan<double> stops = defectStops.AsSpan(tick * width);
            SolveStretch(
                new(UnitState.MinorDefect, fate.Tick, 0, onset),
                fate.Minor[onset].Alive,
                flows.AsSpan(onset + 1),
                found.AsSpan((onset + 1) * width),
                stops,
                mayCut,
                ref reach
            );
            RowMath.AddMultiple(stretch.Values(0), 1, found.AsSpan(onset * width));
            if (table is not null)
            {
                minor.Insert(0, PlanFrom(0, tick, lanes.DefectReplacement));
            }

            TickFlow[] severe = fate.Severe[onset];
            Plan[]? plans = table is not null && onset == usual ? new Plan[severe.Length] : null;
            StretchOrigin turned = new(UnitState.SevereDefect, fate.Tick, onset, 0);
            RowMath.AddMultiple(SolveSevere(severe, turned, mayCut, plans), 1, found.AsSpan(onset * width));
            Add(severe, 1, flows.AsSpan(onset));
            if (plans is not null)
            {
                table!.Severe.Add(new(tick - 1, WhileAlive(plans, severe)));
            }
        }

        table?.Minor.Add(new(fate.Tick, WhileAlive([.. minor], fate.Minor)));
        return (flows, found);
    }

    /// <summary>For the defects that turn severe just before a tick, the value of finding them on that tick and on each after it.</summary>
    /// <remarks>Where failures show, one stretch serves for all. Where they hide, each finding also says that there has been none.</remarks>
    [MethodImpl(Hot.Path)]
    private ReadOnlySpan<double> SolveSevere(TickFlow[] severe, StretchOrigin turned, bool mayCut, Plan[]? plans)
    {
        int tick = turned.Tick;
        if (!lanes.HidesFailures)
        {
            stretch.Solve(severe[0].Alive, severe.AsSpan(1), [], defectStops.AsSpan(tick * width));
            for (int since = (plans?.Length ?? 0) - 1; since >= 0; since--)
            {
                plans![since] = PlanFrom(since, tick, lanes.DefectReplacement);
            }

            for (int since = 0; reader is not null && since < severe.Length; since++)
            {
                Offer(turned with { Since = since }, severe[since].Alive, severe.AsSpan(since + 1), skipped: since);
            }

            return stretch.Values(0, severe.Length);
        }

        TickFlow[] flows = [.. severe, .. new TickFlow[overtime]];
        double[] found = new double[flows.Length * width];
        for (int since = severe.Length - 1, reach = 0; since >= 0; since--)
        {
            ReadOnlySpan<double> stops = defectStops.AsSpan((tick + since) * width);
            StretchOrigin origin = turned with { Since = since };
            SolveStretch(origin, severe[since].Alive, flows.AsSpan(since + 1), found.AsSpan((since + 1) * width), stops, mayCut, ref reach);
            stretch.Values(0).CopyTo(found.AsSpan(since * width));
            plans?[since] = PlanFrom(0, tick + since, lanes.DefectReplacement);
        }

        return found.AsSpan(0, severe.Length * width);
    }

    [MethodImpl(Hot.Path)]
    private void SolveStretch(
        StretchOrigin origin,
        double alive,
        ReadOnlySpan<TickFlow> flows,
        ReadOnlySpan<double> found,
        ReadOnlySpan<double> stops,
        bool mayCut,
        ref int reach
    )
    {
        (bool mustRun, mayCut) = (origin.Tick == 0, mayCut && reader?.Wants(origin) != true);
        if (lanes.Closes)
        {
            // Running on to the close may be best from any lane, and nothing counts beyond it.
            stretch.Solve(alive, flows[..(mayCut ? Math.Min(flows.Length, lanes.Here) : flows.Length)], found, stops, mustRun);
        }

        for (int length = -1; !lanes.Closes && length < flows.Length && (length < 0 || reach >= length);)
        {
            length = mayCut ? Math.Min(flows.Length, (2 * reach) + SpareTicks) : flows.Length;
            stretch.Solve(alive, flows[..length], found, stops, mustRun);
            reach = Math.Max(stretch.Follow(0, lanes.None).Tick, stretch.Follow(0, lanes.Here).Tick);
        }

        Offer(origin, alive, flows, skipped: 0);
    }

    /// <summary>Shows the reader the stretch last solved, if it wants it.</summary>
    [MethodImpl(Hot.Small)]
    private void Offer(StretchOrigin origin, double alive, ReadOnlySpan<TickFlow> flows, int skipped)
    {
        if (reader?.Wants(origin) == true)
        {
            reader.Read(
                origin,
                new()
                {
                    Stretch = stretch,
                    Lanes = lanes,
                    Skipped = skipped,
                    Alive = alive,
                    Flows = flows,
                    Repairs = repairs.AsSpan(origin.Tick * width),
                }
            );
        }
    }

    /// <summary>The best moves from some ticks into the stretch last solved, which began on a tick of the run.</summary>
    private Plan PlanFrom(int since, int start, double[] replacement)
    {
        Move MoveFrom(int lane, out int? order)
        {
            (order, int tick, bool inspects, lane) = stretch.Follow(since, lane);
            order -= since;
            return new(
                tick - since,
                inspects ? MoveKind.Inspect
                    : repairs[((start + tick) * width) + lane] < replacement[lane] ? MoveKind.Repair
                    : MoveKind.Replace
            );
        }

        return new(
            MoveFrom(lanes.None, out int? order),
            order,
            MoveFrom(lanes.Here, out _),
            [.. Enumerable.Range(0, lanes.Here).Select(lag => MoveFrom(lag, out _))]
        );
    }
}

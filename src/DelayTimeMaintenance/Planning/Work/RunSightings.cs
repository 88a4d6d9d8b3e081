using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Planning;

/// <summary>The sightings that are tabulated for the runs that start near one age. Any other is taken for the nearest of them.</summary>
internal sealed class RunSightings
{
    /// <summary>No more is tabulated of a stage once fewer than this share are left in it. The induction counts its last few as failures.</summary>
    private const double LeastShare = 2e-4;

    /// <summary>A smaller chance may be rounding.</summary>
    private const double LeastChance = 1e-9;

    private readonly UnitClass owner;
    private readonly int reach;
    private readonly Sighting[] normal;

    /// <summary>For each grade of defect: the ticks in which it may have begun, and for each its sightings by the time since.</summary>
    private readonly (int[] Onsets, Sighting[][] Rows) minor;
    private readonly (int[] Onsets, Sighting[][] Rows) severe;
    private readonly Dictionary<StretchOrigin, Sighting> byOrigin = [];

    /// <param name="owner">The class of unit.</param>
    /// <param name="run">What the runs do.</param>
    /// <param name="start">The tick on which they start.</param>
    /// <param name="firstNumber">The number of the first sighting.</param>
    public RunSightings(UnitClass owner, RunFates run, double start, int firstNumber)
    {
        (this.owner, reach, NextNumber) = (owner, owner.Reach, firstNumber);
        (OnsetFate Fate, (double Alive, double Ticks)[] Severe)[] fates = Array.ConvertAll(run.Fates, fate => (fate, SevereOf(fate)));
        int[] fateTicks = Array.ConvertAll(run.Fates, fate => fate.Tick);
        int[] nearest = [.. run.Onsets.Select((_, tick) => TickScale.Nearest(fateTicks, tick))];
        normal = RowOf(
            default,
            since => since == 0 ? 1 : AliveAt(run.Normal, since - 1),
            (since, ticks) =>
            {
                (int last, double minors, double minorTicks, double severes, double severeTicks) = (since + ticks - 1, 0, 0, 0, 0);
                for (int onset = since; onset <= Math.Min(last, run.Onsets.Length - 1); onset++)
                {
                    (OnsetFate fate, (double Alive, double Ticks)[] turned) = fates[nearest[onset]];
                    double stays = run.Onsets[onset] * AliveAt(fate.Minor, last - onset);
                    (double alive, double stood) = last - onset < turned.Length ? turned[last - onset] : default;
                    (minors, minorTicks) = (minors + stays, minorTicks + (stays * (last - onset)));
                    (severes, severeTicks) = (severes + (run.Onsets[onset] * alive), severeTicks + (run.Onsets[onset] * stood));
                }

                return (last < 0 ? 1 : AliveAt(run.Normal, last), minors, severes, minorTicks, severeTicks);
            }
        );

        // The age matters to a defect only through the repair that it may get, so onsets can lie as far apart as the runs' starts.
        int Band(int tick) => (int)(Math.Log(1 + (tick / (start + (owner.Life / 4)))) / Math.Log(1 + (owner.Spacing / 2)));
        (int[], Sighting[][]) Thinned(IEnumerable<(int Tick, double Chance, Func<Sighting[]> Row)> onsets)
        {
            (int Tick, double Chance, Func<Sighting[]> Row)[] kept =
            [
                .. onsets
                    .Where(onset => onset.Chance > 0 && onset.Tick <= reach)
                    .GroupBy(onset => Band(onset.Tick))
                    .Select(band => band.MaxBy(onset => onset.Chance))
                    .OrderBy(onset => onset.Tick),
            ];
            return (Array.ConvertAll(kept, onset => onset.Tick), Array.ConvertAll(kept, onset => onset.Row()));
        }

        double Chance(OnsetFate fate, TickFlow[] flows) => flows[0].Alive > LeastChance ? run.Onsets[fate.Tick] * flows[0].Alive : 0;
        minor = Thinned(run.Fates.Select(fate => (fate.Tick, Chance(fate, fate.Minor), (Func<Sighting[]>)(() => MinorRow(fate)))));
        severe = Thinned(
            from fate in run.Fates
            from turn in fate.Severe.Index()
            select (fate.Tick + turn.Index, Chance(fate, turn.Item), (Func<Sighting[]>)(() => SevereRow(fate, turn.Index)))
        );
    }

    private delegate (double Normal, double Minor, double Severe, double MinorTicks, double SevereTicks) Weights(int since, int ticks);

    /// <summary>The number after that of its last sighting.</summary>
    public int NextNumber { get; private set; }

    public Sighting? Find(StretchOrigin origin) => byOrigin.GetValueOrDefault(origin);

    /// <summary>Whether a unit can be seen in a state.</summary>
    public bool Has(UnitState state) => state == UnitState.Normal || (state == UnitState.MinorDefect ? minor : severe).Onsets.Length > 0;

    /// <summary>The sighting nearest to one on some tick of the run, in a state that had stood for some whole ticks.</summary>
    public Sighting Nearest(UnitState state, double tick, double since)
    {
        ref readonly (int[] Onsets, Sighting[][] Rows) grade = ref state == UnitState.MinorDefect ? ref minor : ref severe;
        Sighting[] row = state == UnitState.Normal ? normal : grade.Rows[TickScale.Nearest(grade.Onsets, tick - since - 1)];
        return row[Math.Min(row.Length - 1, owner.Scale.PositionOf(since))];
    }

    private static double AliveAt(TickFlow[] flows, int tick) => tick < flows.Length ? flows[tick].Alive : 0;

    /// <summary>The weight that is severe at the end of a tick since the onset, having turned no earlier than another; and that times its whole ticks.</summary>
    private static (double Alive, double Ticks) SevereAt(OnsetFate fate, int tick, int turnedFrom)
    {
        (double alive, double ticks) = (0, 0);
        for (int turned = Math.Max(turnedFrom, tick - fate.Severe[0].Length); turned <= Math.Min(tick, fate.Severe.Length - 1); turned++)
        {
            double own = AliveAt(fate.Severe[turned], tick - turned);
            (alive, ticks) = (alive + own, ticks + (own * (tick - turned)));
        }

        return (alive, ticks);
    }

    private static (double Alive, double Ticks)[] SevereOf(OnsetFate fate) =>
        [.. Enumerable.Range(0, fate.Length).Select(tick => SevereAt(fate, tick, 0))];

    private Sighting[] MinorRow(OnsetFate fate) =>
        RowOf(
            new(UnitState.MinorDefect, fate.Tick, 0, 0),
            since => AliveAt(fate.Minor, since),
            (since, ticks) =>
                SevereAt(fate, since + ticks, since + 1) is var turned
                    ? (0, AliveAt(fate.Minor, since + ticks), turned.Alive, 0, turned.Ticks)
                    : default
        );

    private Sighting[] SevereRow(OnsetFate fate, int turned) =>
        RowOf(
            new(UnitState.SevereDefect, fate.Tick, turned, 0),
            since => AliveAt(fate.Severe[turned], since),
            (since, ticks) => (0, 0, AliveAt(fate.Severe[turned], since + ticks), 0, 0)
        );

    /// <summary>The sightings in one state that began on one tick.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="staying">The weight that is still in the state after some ticks.</param>
    /// <param name="weights">What becomes of that weight in some more. All weights are discounted, as the induction's are.</param>
    private Sighting[] RowOf(StretchOrigin first, Func<int, double> staying, Weights weights)
    {
        double Undiscounted(double weight, int ticks) => weight > 1e-250 ? weight * Math.Exp(owner.DiscountPerTick * ticks) : 0;
        bool IsLeft(double weight, int ticks) => ticks == 0 || Undiscounted(weight, ticks) >= LeastShare * staying(0);
        Sighting SightingAt(int since)
        {
            List<Drift> drifts = [];
            foreach (int ticks in owner.Scale.Counts.TakeWhile(ticks => ticks == 0 || first.Tick + since + ticks <= reach))
            {
                (double normals, double minors, double severes, double minorTicks, double severeTicks) = weights(since, ticks);
                (double running, int period) = (normals + minors + severes, owner.TicksPerPeriod);
                (double, double, double, double, double) next = weights(since, ticks + period);
                bool isLeft = IsLeft(running, since + ticks);
                if (!isLeft && !owner.HidesFailures)
                {
                    break;
                }

                float Chance(double weight) => (float)Undiscounted(weight / staying(since), ticks);
                float risk = running > 0 ? (float)(1 - Undiscounted((next.Item1 + next.Item2 + next.Item3) / running, period)) : 1;
                drifts.Add(
                    new(Chance(normals), Chance(minors), Chance(severes), Mean(minorTicks, minors), Mean(severeTicks, severes), risk)
                );
                if (!isLeft)
                {
                    break;
                }
            }

            StretchOrigin origin = first with { Since = since };
            return byOrigin[origin] = new(NextNumber++, origin, [.. drifts]);
        }

        return
        [
            .. owner
                .Scale.Counts.TakeWhile(since => since == 0 || (first.Tick + since <= reach && IsLeft(staying(since), since)))
                .Select(SightingAt),
        ];

        static float Mean(double sum, double weight) => weight > 0 ? (float)(sum / weight) : 0;
    }
}

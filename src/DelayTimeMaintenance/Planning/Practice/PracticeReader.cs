using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Reads the usual intervals, the usual response to each finding and any work by age from a log's histories.</summary>
internal sealed class PracticeReader
{
    /// <summary>Fewer cases than this do not show a habit.</summary>
    private const int FewestCases = 3;

    /// <summary>A time beyond this factor of the median, either way, is an exception, and is left out of the mean.</summary>
    private const double Exceptional = 2.5;

    /// <summary>The middle half of some work by age must lie within this share of its median age.</summary>
    private const double AgeScatter = 0.25;

    /// <summary>A first or a shortened interval counts as one of its own if it differs from the usual one by this factor.</summary>
    private const double Distinct = 1.5;

    /// <summary>A delay is stated to within this share of the interval, and an age limit to within this share of itself.</summary>
    private const double Closeness = 1.0 / 24;

    /// <summary>The numbers of ticks in an interval that are tried for stating them.</summary>
    private static readonly int[] Divisors = [1, 2, 3, 4, 6, 12];

    private readonly Life[] lives;

    /// <summary>Whether the log has minor defects. A defect that was not graded then counts as minor, and otherwise as severe.</summary>
    private readonly bool grades;

    /// <summary>Whether the log has any finding. If it has none, a failure that was found came to light at other work, and not at an inspection.</summary>
    private readonly bool inspects;

    public PracticeReader(IEnumerable<AssetReader> assets)
    {
        lives =
        [
            .. from asset in assets
            from each in asset.Histories.Index()
            let endsUnfailed = !each.Item.Observations[^1].IsFailure
            select new Life(each.Item.Observations, each.Item.EntryAge, IsReplaced: endsUnfailed && each.Index < asset.Histories.Count - 1),
        ];
        grades = lives.Any(life => life.Entries.Any(entry => entry.Kind == ObservationKind.MinorDefect));
        inspects = lives.Any(life => life.Entries.Any(entry => entry.Kind is <= ObservationKind.SevereDefect or ObservationKind.Defective));
    }

    public ObservedPractice Read()
    {
        ILookup<UnitState?, double> gaps = lives.SelectMany(Gaps).ToLookup(gap => gap.After, gap => gap.Length);
        double? interval = Usual(gaps[UnitState.Normal]) ?? Usual(gaps.SelectMany(each => each));

        // Work is called for by a failure before it, or by a defect that was found well within an interval before it.
        bool IsCalledFor(Life life, int at) =>
            at > 0
            && life.Entries[at - 1] is var last
            && (last.IsFailure || (FindingOf(last) > UnitState.Normal && !(life.Entries[at].Time - last.Time > interval / 2)));
        bool MayBeByAge(Life life) =>
            (life.IsReplaced || (!inspects && life.Entries[^1].Kind == ObservationKind.FoundFailed))
            && !IsCalledFor(life, life.Entries.Count - 1);
        double? age = UsualAge(lives.Select(life => (life.EntryAge, life.Entries[^1].Time, MayBeByAge(life))));
        foreach (ref Life life in lives.AsSpan())
        {
            life = MayBeByAge(life) && life.Entries[^1].Time > (1 - AgeScatter) * age ? life with { IsReplaced = false } : life;
        }

        (Response minor, Response severe) = (ResponseTo(UnitState.MinorDefect), ResponseTo(UnitState.SevereDefect));
        bool[] repaired =
        [
            .. lives.SelectMany(
                life => life.Entries.Index().Where(each => each.Item.IsFailure),
                (life, each) => each.Index < life.Entries.Count - 1
            ),
        ];
        return new()
        {
            Policy = interval is { } usual
                ? Inspecting(usual, Usual(gaps[null]), Usual(gaps[UnitState.MinorDefect]), minor, severe, age)
                : NotInspecting(UsualAge(lives.SelectMany(life => Runs(life, at => !IsCalledFor(life, at)))), age),
            InspectionInterval = interval,
            ReplacementAge = age,
            RepairsFailures = IsMost(repaired),
        };
    }

    private static bool IsMost(bool[] cases) => 2 * cases.Count(holds => holds) > cases.Length;

    private static double? Usual(IEnumerable<double> times) =>
        times.Order().ToArray() is { Length: >= FewestCases } sorted && sorted[sorted.Length / 2] is var median
            ? sorted.Where(time => time <= Exceptional * median && Exceptional * time >= median).Average()
            : null;

    /// <summary>The median age at some work, with all other endings taken as censoring; null if the work does not cluster there.</summary>
    private static double? UsualAge(IEnumerable<(double From, double To, bool IsWork)> spells)
    {
        (double From, double To, bool IsWork)[] all = [.. spells];
        IReadOnlyList<(double Age, double Survival)> curve = KaplanMeier.Estimate(all);
        double AgeAt(double survival) => curve.FirstOrDefault(step => step.Survival <= survival).Age;
        double median = AgeAt(0.5);
        bool IsNear(double age) => Math.Abs(age - median) < AgeScatter * median;
        return IsNear(AgeAt(0.75)) && IsNear(AgeAt(0.25)) && all.Count(spell => spell.IsWork && IsNear(spell.To)) >= FewestCases
            ? median
            : null;
    }

    /// <summary>The spells from new, or from a planned repair, to the next one. A failure's repair does not restart that clock.</summary>
    private static IEnumerable<(double From, double To, bool IsWork)> Runs(Life life, Func<int, bool> isPlanned)
    {
        double? start = life.EntryAge == 0 ? 0 : null;
        foreach ((int at, Observation entry) in life.Entries.Index())
        {
            bool isWork = entry.Kind == ObservationKind.Repaired && isPlanned(at);
            if (start is not null && (isWork || at == life.Entries.Count - 1))
            {
                yield return (0, entry.Time - start.Value, isWork);
            }

            start = isWork ? entry.Time : start;
        }
    }

    private static MaintenancePolicy NotInspecting(double? overhaul, double? age) =>
        overhaul is { } every && !(age < Distinct * every)
            ? new(every, null, (int?)(0.5 + (age / every)))
            {
                ShorteningDivisor = 1,
                Rule = new CalendarRule { RepairsWithoutInspecting = true },
            }
        : age is { } limit ? MaintenancePolicy.AgeReplacement(limit)
        : MaintenancePolicy.RunToFailure;

    /// <summary>A ready rule where one says it closely enough, and otherwise a calendar on the longest ticks that do.</summary>
    private MaintenancePolicy Inspecting(double interval, double? first, double? watch, Response minor, Response severe, double? age)
    {
        (first, watch) = (first > Distinct * interval ? first : null, watch < interval / Distinct && !minor.IsUsual ? watch : null);
        Response leading = minor.IsUsual ? minor : severe;
        bool replacesSevere = leading.Repairs && severe is { IsUsual: true, Repairs: false };
        int? limit = RepairLimit(replacesSevere ? UnitState.MinorDefect : UnitState.SevereDefect);
        double? severeDelay = leading.Repairs && !replacesSevere ? null : severe.Delay;
        bool IsClose(double? time, double scale, int divisor) =>
            time is not { } own || Math.Abs(Math.IEEERemainder(own, interval / divisor)) <= Closeness * scale;
        int ticks = Divisors.FirstOrDefault(
            each => IsClose(leading.Delay, interval, each) && IsClose(severeDelay, interval, each) && IsClose(age, age ?? 0, each),
            Divisors[^1]
        );
        int TicksOf(double time) => (int)Math.Min(Math.Round(time / interval * ticks), CalendarRule.MostTicks);
        bool isPlain = ticks == 1 && first is null && !replacesSevere && TicksOf(leading.Delay ?? 0) + TicksOf(severeDelay ?? 0) == 0;
        if (isPlain || (leading.Repairs && watch is not null))
        {
            return new(interval, limit, age is { } last ? Math.Max(1, (int)Math.Round(last / interval)) : null)
            {
                ShorteningDivisor = (int)Math.Round(interval / watch ?? 1),
                Rule = !minor.IsUsual
                    ? MaintenanceRule.Paper
                    : new StandardRule { OnMinorStreak = minor.Repairs ? MinorResponse.Repair : MinorResponse.Replace },
            };
        }

        ticks = Math.Max(ticks, (int)Math.Round(interval / watch ?? 1));
        int wait = minor.IsUsual ? TicksOf(minor.Delay ?? 0) : CalendarRule.MostTicks;
        return new(interval / ticks, leading.Repairs ? limit : null, age is { } end ? Math.Max(2, TicksOf(end)) : null)
        {
            ShorteningDivisor = 1,
            Rule = new CalendarRule
            {
                FirstInspection = TicksOf(first ?? interval),
                Interval = ticks,
                RepairsBeforeAge = leading.Repairs ? null : 0,
                RepairDelay = leading.Repairs && grades ? wait : 0,
                ReplacementDelay = !leading.Repairs && grades ? wait : 0,
                WatchInterval = grades && !minor.IsUsual ? TicksOf(watch ?? interval) : null,
                NormalFindingCancelsWork = grades && !minor.IsUsual,
                ReplacesSevereDefects = replacesSevere,
                SevereDelay = TicksOf(severeDelay ?? 0),
            },
        };
    }

    private UnitState? FindingOf(Observation entry) =>
        entry.Kind switch
        {
            ObservationKind.Normal => UnitState.Normal,
            ObservationKind.FoundFailed when inspects => UnitState.Normal,
            ObservationKind.MinorDefect or ObservationKind.Defective when grades => UnitState.MinorDefect,
            ObservationKind.SevereDefect or ObservationKind.Defective => UnitState.SevereDefect,
            _ => null,
        };

    /// <summary>The time to each inspection by the usual method, with what was known before it: null for a new unit.</summary>
    private IEnumerable<(UnitState? After, double Length)> Gaps(Life life)
    {
        (double? last, UnitState? known) = (life.EntryAge == 0 ? 0 : null, null);
        foreach (Observation entry in life.Entries.Where(entry => entry.Method is null))
        {
            if (FindingOf(entry) is { } finding)
            {
                if (entry.Time > last)
                {
                    yield return (known, entry.Time - last.Value);
                }

                (last, known) = (entry.Time, finding);
            }

            known = entry.Kind == ObservationKind.Repaired ? UnitState.Normal : known;
        }
    }

    /// <summary>What came straight after each such finding, where that was work or another inspection.</summary>
    private Response ResponseTo(UnitState finding)
    {
        (Observation Found, Observation Next)[] cases =
        [
            .. from life in lives
            from pair in life.Entries.Zip(life.Entries.Skip(1))
            where FindingOf(pair.First) == finding && !pair.Second.IsFailure
            where pair.Second.Kind != ObservationKind.NotFailed || life.IsReplaced
            select pair,
        ];
        (Observation Found, Observation Next)[] work = Array.FindAll(cases, each => FindingOf(each.Next) is null);
        bool isUsual = 2 * work.Length > cases.Length;

        // A severe defect that is mostly left waits for the time that such defects were watched, over the number that were dealt with.
        double waited = (isUsual ? work : cases).Sum(each => each.Next.Time - each.Found.Time);
        return new(
            isUsual,
            IsMost(Array.ConvertAll(work, each => each.Next.Kind == ObservationKind.Repaired)),
            cases.Length == 0 ? null : waited / Math.Max(1, work.Length)
        );
    }

    /// <summary>The paper's M: the first repair in whose place most units were replaced; null if there is none.</summary>
    /// <param name="worst">The worst finding that is repaired.</param>
    private int? RepairLimit(UnitState worst)
    {
        IEnumerable<(int Number, bool IsReplacement)> WorkOn(Life life) =>
            life
                .Entries.Zip(life.Entries.Skip(1))
                .Where(pair => FindingOf(pair.First) > UnitState.Normal && FindingOf(pair.First) <= worst)
                .Where(pair =>
                    pair.Second.Kind == ObservationKind.Repaired || (pair.Second.Kind == ObservationKind.NotFailed && life.IsReplaced)
                )
                .Select((pair, i) => (i + 1, pair.Second.Kind != ObservationKind.Repaired));
        IGrouping<int, bool>[] byNumber =
        [
            .. lives.SelectMany(WorkOn).GroupBy(work => work.Number, work => work.IsReplacement).OrderBy(work => work.Key),
        ];
        return byNumber is [] ? 1 : Array.Find(byNumber, work => IsMost([.. work]))?.Key;
    }

    /// <summary>One unit's entries, and whether a planned replacement ended them. Once the age limit is known, one for age no longer counts.</summary>
    private sealed record Life(IReadOnlyList<Observation> Entries, double EntryAge, bool IsReplaced);

    /// <summary>Whether a finding mostly leads to work before the next inspection, whether that is mostly a repair, and the mean time to it.</summary>
    private readonly record struct Response(bool IsUsual, bool Repairs, double? Delay);
}

using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Planning;

/// <summary>Plays a policy on from today for every unit of a fleet, through later cycles, and counts by period.</summary>
/// <remarks>Immutable and safe to share between threads. On one machine a seed gives the same bits with any number of threads.</remarks>
public sealed partial class FleetForecaster
{
    /// <summary>Each block of one unit's futures has its own random stream, and one thread adds up a block for all units in order.</summary>
    private const int FuturesPerBlock = 128;

    /// <summary>Units are weighed this many at a time, so that memory does not grow with the fleet.</summary>
    private const int UnitsPerWave = 32;
    internal const int MostFuturePeriods = 10_000_000;
    private const int MostCycles = 1_000_000;

    private readonly MaintenanceModel model;
    private readonly MaintenancePolicy policy;
    private readonly ILogger logger;
    private readonly FitDraws? draws;

    /// <summary>Creates a forecaster.</summary>
    /// <param name="model">The model of any unit that has none of its own. A unit's successors share its model.</param>
    /// <param name="policy">Takes over from each record: what it decided on the last finding is done today, unless the record shows it done. A unit past its limits is replaced today.</param>
    /// <param name="logger">Receives a debug entry for each forecast.</param>
    /// <exception cref="ArgumentException">An argument is null, or none of the model's stages has a length.</exception>
    public FleetForecaster(MaintenanceModel model, MaintenancePolicy policy, ILogger? logger = null) =>
        (this.model, this.policy, this.logger) = (MaintenanceModel.Usable(model), Guard.NotNull(policy), logger ?? NullLogger.Instance);

    /// <summary>The futures of the whole fleet to play, from 2 to ten million; 10,000 by default, or 400 with a <see cref="Fit"/>.</summary>
    public int Futures
    {
        get =>
            field > 0 ? field
            : draws is null ? 10_000
            : 400;
        init => field = Guard.Count(value, 2, MostFuturePeriods, nameof(Futures));
    }

    /// <summary>If set, each future draws its own parameters from this fit, for the whole fleet, so the bands hold its uncertainty as well as chance.</summary>
    /// <remarks>It must determine every stage, and its covariates are read from each unit's history. Every future then weighs each history anew.</remarks>
    public StageFit? Fit
    {
        get => draws?.Fit;
        init => draws = value is null ? null : new(value, nameof(Fit));
    }

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Forecasts a fleet.</summary>
    /// <param name="units">The units in service. A history's <see cref="UnitHistory.Count"/> makes it that many independent ones.</param>
    /// <param name="periodLength">Finite and greater than 0.</param>
    /// <param name="periods">At least 1, and at most ten million with all the futures.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The counts and the cost of each period.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or a model makes its unit's history impossible.</exception>
    /// <exception cref="InvalidOperationException">The rule, or one of a model's own functions, broke its contract; the message names it.</exception>
    public FleetForecast Forecast(
        IEnumerable<UnitInService> units,
        double periodLength,
        int periods,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ValueList<UnitInService> fleet = Guard.Items(units);
        Guard.Positive(periodLength);
        Guard.Count(periods, 1, MostFuturePeriods / Futures);

        // Each unit is played on its own clock, on which the periods are shorter if it runs less.
        return Forecast(
            fleet,
            position => periodLength * fleet[position].UseRate,
            periodLength,
            periods,
            seed,
            new(progress, cancellationToken)
        );
    }

    /// <summary>The same, with the length of a period given for each unit on its own clock.</summary>
    internal FleetForecast Forecast(
        IReadOnlyList<UnitInService> fleet,
        Func<int, double> ownPeriodLength,
        double periodLength,
        int periods,
        int seed,
        Job job
    )
    {
        (double[] sums, CancellationToken cancellationToken) = (new double[Futures * periods * PeriodBook.Columns], job.CancellationToken);
        void Play(UnitSampler unit, int position, int block, Range futures)
        {
            PeriodBook book = new(sums, ownPeriodLength(position), periods);
            OwnSpare spare = new(unit.Model, book);
            SteppedUnit player = new(unit.Model, policy, book, spare, cancellationToken)
            {
                Random = new(Xoshiro256.Mix(Xoshiro256.Mix((ulong)seed, position), block)),
            };
            unit.Model.NamingFaults(() =>
                PlayBlock(unit, fleet[position], futures, player, spare, book, periods * ownPeriodLength(position))
            );
        }

        if (draws is not null)
        {
            job.ForEach(Futures, MaxDegreeOfParallelism, future =>
            {
                StageFit values = draws.Draw(Xoshiro256.Mix(~(ulong)seed, future));
                MaintenanceModel shared = FitDraws.Apply(values, model);
                foreach ((int position, UnitInService unit) in fleet.Index())
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    bool isLikeOthers = unit.Model is null && values.Covariates.Count == 0;
                    MaintenanceModel own = isLikeOthers ? shared : FitDraws.Apply(values, unit.Model ?? model, unit.History.Covariates);
                    Play(SamplerOf(own, unit, position), position, future, future..(future + 1));
                }
            });
        }

        for (int first = 0; draws is null && first < fleet.Count; first += UnitsPerWave)
        {
            UnitSampler[] wave = new UnitSampler[Math.Min(UnitsPerWave, fleet.Count - first)];
            Concurrently.For(
                wave.Length,
                MaxDegreeOfParallelism,
                i => wave[i] = SamplerOf(fleet[first + i].Model ?? model, fleet[first + i], first + i),
                cancellationToken
            );
            job.Part((double)first / fleet.Count, (double)(first + wave.Length) / fleet.Count)
                .ForEach(((Futures - 1) / FuturesPerBlock) + 1, MaxDegreeOfParallelism, block =>
                {
                    foreach ((int i, UnitSampler unit) in wave.Index())
                    {
                        Play(unit, first + i, block, (block * FuturesPerBlock)..Math.Min(Futures, (block + 1) * FuturesPerBlock));
                    }
                });
        }

        ForecastPeriod Over(int from, int to) =>
            PeriodBook.ToPeriod(from * periodLength, to * periodLength, column => new(Column(sums, periods, from, to, column)));
        FleetForecast forecast = new()
        {
            Periods = [.. Enumerable.Range(0, periods).Select(period => Over(period, period + 1))],
            Total = Over(0, periods),
        };
        job.Reach(1);
        LogForecast(logger, fleet.Count, periods * periodLength, forecast.Total.Cost.Mean);
        return forecast;
    }

    [LoggerMessage(EventId = 10, Level = LogLevel.Debug, Message = "{Units} units will cost {Cost} over {Horizon}")]
    private static partial void LogForecast(ILogger logger, int units, double horizon, double cost);

    private double[] Column(double[] sums, int periods, int from, int to, int column)
    {
        double[] futures = new double[Futures];
        for (int future = 0; future < futures.Length; future++)
        {
            for (int period = from; period < to; period++)
            {
                futures[future] += sums[(((future * periods) + period) * PeriodBook.Columns) + column];
            }
        }

        return futures;
    }

    private UnitSampler SamplerOf(MaintenanceModel own, UnitInService unit, int position) =>
        own.NamingFaults(() => new UnitSampler(UnitClock.Restate(own, unit.UseRate), policy, unit, position));

    private static bool PlayBlock(
        UnitSampler sampler,
        UnitInService unit,
        Range futures,
        SteppedUnit player,
        OwnSpare spare,
        PeriodBook book,
        double horizon
    )
    {
        double end = horizon * (1 + 1e-12);
        for (book.Future = futures.Start.Value; book.Future < futures.End.Value; book.Future++)
        {
            for (int copy = 0; copy < unit.History.Count; copy++)
            {
                book.CycleStart = -unit.Age;
                sampler.Resume(player, spare, sampler.DrawToday(player));
                player.PlayTo((unit.Age + horizon) * (1 + 1e-12));
                for (int cycles = 0; !player.IsRunning && book.CycleStart <= end; cycles++)
                {
                    if (cycles == MostCycles)
                    {
                        throw Guard.OutOfRange(
                            "periodLength",
                            horizon,
                            Guard.Text($"such that all the periods hold at most {MostCycles} cycles of a unit")
                        );
                    }

                    player.Start();
                    player.PlayTo(end - book.CycleStart);
                }

                spare.HoldUntil(player.Cycle.Now);
            }
        }

        return true;
    }
}

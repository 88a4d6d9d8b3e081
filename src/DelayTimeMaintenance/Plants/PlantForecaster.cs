using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Plants;

/// <summary>Plays a plant on from today's units, shelves and open orders, and counts by period.</summary>
/// <remarks>Immutable and safe to share between threads. On one machine a seed gives the same bits with any number of threads.</remarks>
public sealed partial class PlantForecaster
{
    private const int FuturesPerBlock = 64;
    private readonly Plant plant;
    private readonly ILogger logger;

    /// <summary>Creates a forecaster.</summary>
    /// <param name="plant">The plant. Each policy takes over from its units' records, as in a <see cref="FleetForecaster"/>.</param>
    /// <param name="logger">Receives a debug entry for each forecast.</param>
    /// <exception cref="ArgumentException">The plant is null, or has no shutdowns for a group that inspects at them.</exception>
    public PlantForecaster(Plant plant, ILogger? logger = null) =>
        (this.plant, this.logger) = (Plant.Usable(plant), logger ?? NullLogger.Instance);

    /// <inheritdoc cref="FleetForecaster.Futures"/>
    public int Futures
    {
        get;
        init => field = Guard.Count(value, 2, FleetForecaster.MostFuturePeriods, nameof(Futures));
    } = 10_000;

    /// <summary>The time from today to the next shutdown, if the plant has any; finite and at least 0. If null, the default, a whole interval.</summary>
    public double? TimeToShutdown
    {
        get;
        init => field = value is { } time ? Guard.NonNegative(time, nameof(TimeToShutdown)) : null;
    }

    /// <inheritdoc cref="FleetForecaster.MaxDegreeOfParallelism"/>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Forecasts the plant.</summary>
    /// <param name="today">Each of its groups, once, in any order.</param>
    /// <param name="periodLength">Finite and greater than 0.</param>
    /// <param name="periods">At least 1, and at most ten million with all the futures and groups.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The cost, failures, spares to buy and chance of running out in each period.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, the groups do not match the plant's, or a history is impossible.</exception>
    /// <exception cref="InvalidOperationException">A rule, or one of a model's own functions, broke its contract; the message names it.</exception>
    public PlantForecast Forecast(
        IEnumerable<GroupToday> today,
        double periodLength,
        int periods,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (Job job, int rows) = (new(progress, cancellationToken), plant.Groups.Count + 1);
        double horizon = Guard.Positive(periodLength) * Guard.Count(periods, 1, FleetForecaster.MostFuturePeriods / Futures / rows);
        GroupToday[] groups = InOrder(Guard.Items(today));
        if (groups.SelectMany(group => group.Units).FirstOrDefault(unit => unit.UseRate != 1) is { } partTime)
        {
            throw Guard.OutOfRange(
                nameof(partTime.UseRate),
                partTime.UseRate,
                "1 in a plant, whose units share one calendar (state the history and the group's model in calendar time)"
            );
        }

        double longest = PlantSimulator.MostEvents / Futures / Pace.Of(plant, cancellationToken).EventsPerTime;
        Guard.Between(periodLength, 0, longest / periods);
        (UnitSampler Sampler, UnitInService Unit)[][] units =
        [
            .. plant.Groups.Zip(groups, (group, own) =>
                job.Watch(own.Units)
                    .SelectMany(
                        (unit, i) =>
                            Enumerable.Repeat(
                                (Sampler: new UnitSampler(unit.Model ?? group.Model, group.Policy, unit, i), Unit: unit),
                                unit.History.Count
                            )
                    )
                    .OrderByDescending(each => each.Unit.Age)
                    .ToArray()
            ),
        ];
        Outcome[,,] outcomes = new Outcome[rows, periods, Futures];
        job.ForEach(((Futures - 1) / FuturesPerBlock) + 1, MaxDegreeOfParallelism, block =>
        {
            PlantRun run = new(plant, cancellationToken);
            for (int future = block * FuturesPerBlock; future < Math.Min(Futures, (block + 1) * FuturesPerBlock); future++)
            {
                run.Reset(Xoshiro256.Mix((ulong)seed, future), TimeToShutdown);
                Array.ForEach(run.Groups, group => group.Resume(groups[group.Index], units[group.Index]));
                for (int period = 0; period < periods; period++)
                {
                    Tally[] tallies = run.PlayTo((period + 1) * periodLength);
                    for (int row = 0; row < rows; row++)
                    {
                        double Sum(Figure figure) => BatchMeans.Sum(tallies, row + 1 < rows ? row..(row + 1) : .., figure);
                        outcomes[row, period, future] = new(
                            Sum(Figure.Cost),
                            Sum(Figure.Failures),
                            Sum(Figure.Orders) + Sum(Figure.Expedited),
                            Sum(Figure.Probability) - Sum(Figure.Filled)
                        );
                    }
                }
            }
        });

        PlantPeriod Over(int row, int from, int to)
        {
            double[] Column(Func<Outcome, double> figure) =>
                [
                    .. Enumerable
                        .Range(0, Futures)
                        .Select(future => Enumerable.Range(from, to - from).Sum(period => figure(outcomes[row, period, future]))),
                ];
            return new()
            {
                Group = plant.Groups.ElementAtOrDefault(row)?.Name,
                Start = from * periodLength,
                End = to * periodLength,
                Cost = new(Column(each => each.Cost)),
                Failures = new(Column(each => each.Failures)),
                SparesBought = new(Column(each => each.SparesBought)),
                RunsOut = new(Array.ConvertAll(Column(each => each.Shortages), times => Math.Min(1, times))),
            };
        }

        IEnumerable<PlantPeriod> Periods(int row) => Enumerable.Range(0, periods).Select(period => Over(row, period, period + 1));
        PlantForecast forecast = new()
        {
            Periods = [.. Periods(rows - 1)],
            Total = Over(rows - 1, 0, periods),
            ByGroup = [.. Enumerable.Range(0, rows - 1).SelectMany(Periods)],
        };
        job.Reach(1);
        LogForecast(logger, forecast.Total.Cost.Mean, horizon);
        return forecast;
    }

    [LoggerMessage(EventId = 14, Level = LogLevel.Debug, Message = "The plant will cost {Cost} over {Horizon}")]
    private static partial void LogForecast(ILogger logger, double cost, double horizon);

    private GroupToday[] InOrder(ValueList<GroupToday> today)
    {
        static string Names(IEnumerable<string> names) =>
            string.Join(", ", names.Order(StringComparer.Ordinal).Select(name => $"'{name}'"));
        (string given, string wanted) = (Names(today.Select(group => group.Name)), Names(plant.Groups.Select(group => group.Name)));
        return
        [
            .. from own in given == wanted ? plant.Groups : throw Guard.OutOfRange(nameof(today), $"[{given}]", $"the groups {wanted}")
            let state = today.Single(each => each.Name == own.Name)
            let count = state.UnitsWaiting + state.Units.Sum(unit => (long)unit.History.Count)
            select count != own.Count
                ? throw Guard.OutOfRange(
                    nameof(today),
                    count,
                    Guard.Text($"such that '{own.Name}' has its {own.Count} units, running or waiting")
                )
            : state is { UnitsWaiting: > 0, SparesOnShelf: > 0 }
                ? throw Guard.OutOfRange(nameof(today), $"both for '{own.Name}'", "without units waiting beside spares on the shelf")
            : state,
        ];
    }

    /// <summary>One period of one future.</summary>
    private readonly record struct Outcome(double Cost, double Failures, double SparesBought, double Shortages);
}

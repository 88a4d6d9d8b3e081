using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Plants;

/// <summary>Tunes each group's stock, T, M, N, expediting and opportunities together, by simulation. Each group keeps its rule.</summary>
/// <remarks>
/// It changes one setting at a time, so a better plant may lie several changes away. Immutable and safe to share between threads. On one
/// machine a seed gives the same result with any number of threads.
/// </remarks>
public sealed partial class PlantOptimizer
{
    /// <summary>The search stops improving after this many events, and as many again under constraints that bind, and each stated figure is from about this many cycles.</summary>
    private const double MostWork = 3e8;
    private const double StatedCycles = 1e6;

    /// <summary>The curve of cost against stock goes this many steps to each side, each point on this share of those cycles.</summary>
    private const int CurveSteps = 3;
    private const double CurveShare = 0.1;

    /// <summary>Times move by each of these factors in turn, until that gains no more.</summary>
    private static readonly double[] Factors = [1.3, 1.12];

    private readonly Plant plant;
    private readonly ILogger logger;

    /// <summary>Creates an optimiser.</summary>
    /// <param name="plant">The plant as it is.</param>
    /// <param name="logger">Receives an entry for each search: a warning if it misses the constraints.</param>
    /// <exception cref="ArgumentException">The plant is null, or has no shutdowns for a group that inspects at them.</exception>
    public PlantOptimizer(Plant plant, ILogger? logger = null) =>
        (this.plant, this.logger) = (Plant.Usable(plant), logger ?? NullLogger.Instance);

    /// <summary>The settings to leave as they are in every group; none by default.</summary>
    public GroupSettings Held { get; init; }

    /// <summary>Further settings to leave as they are, by the name of their group. A name that the plant lacks is refused.</summary>
    public IReadOnlyDictionary<string, GroupSettings> HeldByGroup
    {
        get;
        init =>
            field = Guard.NotNull(value, nameof(HeldByGroup)).Keys.Except(plant.Groups.Select(group => group.Name)).FirstOrDefault()
                is { } unknown
                ? throw Guard.OutOfRange(
                    nameof(HeldByGroup),
                    $"'{unknown}'",
                    $"keyed by {string.Join(" or ", plant.Groups.Select(group => $"'{group.Name}'"))}"
                )
                : value.ToDictionary();
    } = new Dictionary<string, GroupSettings>();

    /// <summary>The least availability of the plant to accept, from 0 to 1.</summary>
    public double? MinimumAvailability
    {
        get;
        init => field = value is { } share ? Guard.Between(share, 0, 1, nameof(MinimumAvailability)) : null;
    }

    /// <summary>The least fill rate of the plant to accept, from 0 to 1.</summary>
    public double? MinimumFillRate
    {
        get;
        init => field = value is { } share ? Guard.Between(share, 0, 1, nameof(MinimumFillRate)) : null;
    }

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Searches for the best settings, starting from each unit's own optimum where that is better than what was given.</summary>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The best plant found, its figures, the saving, and the cost against stock.</returns>
    /// <exception cref="ArgumentException">The plant has too many events to compare settings on, or a group's cycles never end.</exception>
    /// <exception cref="InvalidOperationException">A rule, or one of a model's own functions, broke its contract; the message names it.</exception>
    public PlantOptimum Optimize(int seed = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        (Job job, Pace pace) = (new(progress, cancellationToken), Pace.Of(plant, cancellationToken));
        if (pace.WarmUp * pace.EventsPerTime > MostWork / 100)
        {
            throw Guard.OutOfRange(
                nameof(plant),
                Guard.Text($"one of {pace.WarmUp * pace.EventsPerTime:G2}"),
                Guard.Text($"one that settles within {MostWork / 100:G2} events to be optimised (try a part of it)")
            );
        }

        Race race = new(plant, pace, this, Xoshiro256.Mix((ulong)seed, 0), cancellationToken);
        foreach ((int index, UnitGroup group) in plant.Groups.Index())
        {
            race.Challenge(race.Best.With(index, group with { Policy = OwnOptimum(group, cancellationToken) }));
        }

        // The constraints steer the search only if the best plant without them misses them. So one that does not bind changes nothing.
        Descend(race, pace, job.Part(0, 0.8));
        if (race.ImposeConstraints())
        {
            race.Challenge(plant);
            Descend(race, pace, job.Part(0, 0.8));
        }

        PlantOptimum optimum = Report(race.Best, Xoshiro256.Mix((ulong)seed, 1), job.Part(0.8, 1));
        job.Reach(1);
        LogFound(
            logger,
            optimum.IsFeasible ? LogLevel.Information : LogLevel.Warning,
            optimum.Evaluation.CostRate,
            optimum.Saving,
            optimum.IsFeasible
        );
        return optimum;
    }

    [LoggerMessage(EventId = 13, Message = "The best plant found costs {CostRate}, which saves {Saving}; feasible: {IsFeasible}")]
    private static partial void LogFound(ILogger logger, LogLevel level, double costRate, double saving, bool isFeasible);

    private bool IsFree(UnitGroup group, GroupSettings setting) => ((Held | HeldByGroup.GetValueOrDefault(group.Name)) & setting) == 0;

    private void Descend(Race race, Pace pace, Job job)
    {
        foreach (double factor in Factors)
        {
            while (Improve(race, factor, pace, job)) { }
        }
    }

    /// <summary>Tries every free setting, and goes on with each for as long as it gains.</summary>
    private bool Improve(Race race, double factor, Pace pace, Job job)
    {
        Plant before = race.Best;
        foreach ((int index, UnitGroup given) in plant.Groups.Index())
        {
            foreach (GroupSettings setting in Enum.GetValues<GroupSettings>().Where(setting => IsFree(given, setting)))
            {
                while (
                    race.Work < MostWork
                    && Neighbours
                        .Of(
                            race.Best.Groups[index],
                            setting,
                            factor,
                            pace.Lives[index],
                            keepsAge: IsFree(given, GroupSettings.AgeLimitIntervals)
                        )
                        .Any(group => race.Challenge(race.Best.With(index, group)))
                ) { }

                job.Reach(Math.Min(1, race.Work / MostWork));
            }
        }

        return !ReferenceEquals(race.Best, before);
    }

    /// <summary>The exact best for a unit that stands alone, under the same rule and with the held settings as they are.</summary>
    private MaintenancePolicy OwnOptimum(UnitGroup group, CancellationToken cancellationToken)
    {
        MaintenancePolicy given = group.Policy;
        CountRange? Range(GroupSettings setting, int? limit) => IsFree(group, setting) ? null : CountRange.Spanning([limit]);
        bool keepsInterval = !IsFree(group, GroupSettings.InspectionInterval);
        if (given.Rule is TableRule || (given.IsRunToFailure && keepsInterval))
        {
            return given;
        }

        PolicySearch search = new()
        {
            Rules = [given.Rule],
            InspectionInterval = keepsInterval ? IntervalRange.Exactly(given.InspectionInterval) : null,
            SevereDefectLimit = Range(GroupSettings.SevereDefectLimit, given.SevereDefectLimit),
            AgeLimitIntervals = Range(GroupSettings.AgeLimitIntervals, given.AgeLimitIntervals),
            ShorteningDivisor = CountRange.Exactly(given.ShorteningDivisor),
            MaxDegreeOfParallelism = MaxDegreeOfParallelism,
        };
        OptimizationResult best = new PolicyOptimizer(group.Model, new QuadratureEngine(tolerance: 1e-4)).Optimize(
            search,
            null,
            cancellationToken
        );
        bool dropsFixedLimit = best.Policy.IsRunToFailure && (search.SevereDefectLimit ?? search.AgeLimitIntervals) is not null;
        return dropsFixedLimit || best.IsNeverReplaced ? given : best.Policy;
    }

    private PlantOptimum Report(Plant best, ulong seed, Job job)
    {
        PlantEvaluation Play(Plant each, double share, Job part)
        {
            Pace pace = Pace.Of(each, job.CancellationToken);
            double horizon = Math.Max(
                share * Math.Min(StatedCycles / pace.CyclesPerTime, MostWork / 20 / pace.EventsPerTime),
                10 * pace.Memory
            );
            return new PlantSimulator(each) { MaxDegreeOfParallelism = MaxDegreeOfParallelism }.Play(pace, horizon, seed, part);
        }

        PlantEvaluation figures = Play(best, 1, job.Part(0, 0.3));
        return new()
        {
            Plant = best,
            Evaluation = figures,
            AsGiven = best == plant ? figures : Play(plant, 1, job.Part(0.3, 0.6)),
            IsFeasible = !(
                figures.Availability + figures.AvailabilityError < MinimumAvailability
                || figures.FillRate + figures.FillRateError < MinimumFillRate
            ),
            StockCurve =
            [
                .. from each in best.Groups.Index()
                from step in Enumerable.Range(-CurveSteps, (2 * CurveSteps) + 1)
                let stock = each.Item.BaseStock + (step * Math.Max(1, each.Item.BaseStock / 10))
                where stock >= 0
                let result = Play(best.With(each.Index, each.Item with { BaseStock = stock }), CurveShare, job.Silent)
                select new StockPoint(each.Item.Name, stock, result.CostRate, result.CostRateError, result.Groups[each.Index].FillRate),
            ],
        };
    }
}

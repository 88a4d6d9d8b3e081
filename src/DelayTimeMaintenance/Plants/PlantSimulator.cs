using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Plants;

/// <summary>Plays a plant, and gives its long-run figures with their intervals.</summary>
/// <remarks>Immutable and safe to share between threads. On one machine a seed gives the same bits with any number of threads.</remarks>
public sealed partial class PlantSimulator
{
    /// <summary>The most events that one call may play: about a quarter of an hour on one core.</summary>
    internal const double MostEvents = 1e10;

    /// <summary>The intervals come from this many stretches of time, or from as few as this if each would be too short to stand alone.</summary>
    private const int Batches = 64;
    private const int FewestBatches = 8;

    /// <summary>A stretch stands alone if it is this many times as long as the plant's memory.</summary>
    private const double MemoriesPerBatch = 10;

    /// <summary>The horizon is split into at most this many independent futures, as long as their warm-ups add no more than this share.</summary>
    private const int MostStreams = 8;
    private const double WarmUpShare = 0.05;

    private readonly Plant plant;
    private readonly ILogger logger;

    /// <summary>Creates a simulator.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="logger">Receives a debug entry for each result, and a warning for each that has not converged.</param>
    /// <exception cref="ArgumentException">The plant is null, or has no shutdowns for a group that inspects at them.</exception>
    public PlantSimulator(Plant plant, ILogger? logger = null) =>
        (this.plant, this.logger) = (Plant.Usable(plant), logger ?? NullLogger.Instance);

    /// <summary>The most threads to use, or null, the default, for all cores. It does not affect the result.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Plays the plant for a time, after a warm-up that it finds itself.</summary>
    /// <param name="horizon">The simulated time in all, after the warm-up; finite, greater than 0, and short of ten billion events.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The figures. Their intervals hold only if the horizon has a fair number of each costly event.</returns>
    /// <exception cref="ArgumentException">The horizon is outside its range, or a group's cycles never end.</exception>
    /// <exception cref="InvalidOperationException">A rule, or one of a model's own functions, broke its contract; the message names it.</exception>
    public PlantEvaluation Simulate(
        double horizon,
        int seed,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Job job = new(progress, cancellationToken);
        return Finish(Play(Pace.Of(plant, cancellationToken), Guard.Positive(horizon), (ulong)seed, job), job);
    }

    /// <summary>Plays the plant for as long as it takes to know its cost rate well enough.</summary>
    /// <param name="precision">The half-width of the cost rate's 95% interval, relative to the rate, from 1e-6 to 0.5.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The figures.</returns>
    /// <exception cref="ArgumentException">The precision is outside its range or would take over ten billion events, or a group's cycles never end.</exception>
    /// <exception cref="InvalidOperationException">A rule, or one of a model's own functions, broke its contract; the message names it.</exception>
    public PlantEvaluation SimulateToPrecision(
        double precision,
        int seed,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        // The first try is long enough to meet rare failures, and each later one aims past the mark, since its own interval is a guess too.
        const double FirstCycles = 20_000;
        const double Overshoot = 1.4;
        Guard.Between(precision, 1e-6, 0.5);
        (Job job, Pace pace) = (new(progress, cancellationToken), Pace.Of(plant, cancellationToken));
        double horizon = Math.Max(FirstCycles / pace.CyclesPerTime, FewestBatches * 2 * pace.Memory);
        for (int round = 0; ; round++)
        {
            PlantEvaluation result = Play(pace, horizon, Xoshiro256.Mix((ulong)seed, round), job.Round(2 * round).Part(0, 1.5));
            double missed = PolicyFigures.Relative(result.CostRateError, result.CostRate) / precision;
            if (missed <= 1 || !pace.Settles)
            {
                return Finish(result, job);
            }

            horizon *= Overshoot * missed * missed;
            if (horizon * pace.EventsPerTime > MostEvents)
            {
                throw Guard.OutOfRange(
                    nameof(precision),
                    precision,
                    Guard.Text($"at least about {precision * Math.Sqrt(horizon * pace.EventsPerTime / MostEvents):G2} for this plant")
                );
            }
        }
    }

    internal PlantEvaluation Play(Pace pace, double horizon, ulong seed, Job job)
    {
        if ((horizon + pace.WarmUp) * pace.EventsPerTime > MostEvents)
        {
            throw Guard.OutOfRange(
                nameof(horizon),
                horizon,
                Guard.Text(
                    $"at most {Math.Max(0, (MostEvents / pace.EventsPerTime) - pace.WarmUp):G3} for this plant, which has {pace.EventsPerTime:G3} events in a unit of time"
                )
            );
        }

        int wanted = (int)Math.Clamp(horizon / (MemoriesPerBatch * pace.Memory), FewestBatches, Batches);
        int streams = (int)Math.Clamp(WarmUpShare * horizon / pace.WarmUp, 1, Math.Min(MostStreams, wanted / 2));
        (int perStream, double opening) = (wanted / streams, pace.Opening(plant.DiscountRate));
        (Tally[][] batches, double length) = (new Tally[streams * perStream][], horizon / (streams * perStream));

        // The opening weighs more the faster money is discounted, and gets its share of the time.
        double openingTime = horizon * Math.Min(1, 2 * plant.DiscountRate * opening);
        (Tally[] Tallies, double End)[] openings = new (Tally[], double)[
            plant.DiscountRate > 0 ? (int)Math.Clamp(openingTime / opening, FewestBatches, 100_000) : 0
        ];
        int done = 0;
        job.Silent.ForEach(streams, MaxDegreeOfParallelism, stream =>
        {
            PlantRun run = new(plant, job.CancellationToken);
            run.StartNew(Xoshiro256.Mix(seed, stream));
            run.PlayTo(pace.WarmUp);
            for (int batch = 0; batch < perStream; batch++)
            {
                batches[(stream * perStream) + batch] = run.PlayTo(pace.WarmUp + ((batch + 1) * length));
                job.Reach((double)Interlocked.Increment(ref done) / (batches.Length + openings.Length));
            }

            run.DiscountRate = plant.DiscountRate;
            for (int i = stream; i < openings.Length; i += streams)
            {
                ulong own = Xoshiro256.Mix(seed, MostStreams + i);
                double end = pace.EndOfOpening(plant.DiscountRate, own);
                run.StartNew(own);
                openings[i] = (run.PlayTo(end), end);
                job.Reach((double)Interlocked.Increment(ref done) / (batches.Length + openings.Length));
            }
        });
        BatchMeans means = new(plant, batches, length, openings, pace.WarmUp);
        return means.ToEvaluation(converged: pace.Settles && length >= pace.Memory && !means.Drifts(perStream));
    }

    [LoggerMessage(EventId = 12, Message = "Simulated a plant for {Horizon}: {CostRate} ± {CostRateError}; converged: {Converged}")]
    private static partial void LogSimulated(
        ILogger logger,
        LogLevel level,
        double horizon,
        double costRate,
        double costRateError,
        bool converged
    );

    private PlantEvaluation Finish(PlantEvaluation result, Job job)
    {
        job.Reach(1);
        LogSimulated(
            logger,
            result.Converged ? LogLevel.Debug : LogLevel.Warning,
            result.Horizon,
            result.CostRate,
            result.CostRateError,
            result.Converged
        );
        return result;
    }
}

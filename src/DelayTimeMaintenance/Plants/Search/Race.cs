using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Plants;

/// <summary>Holds the best plant so far, and lets others challenge it on the same futures, for only as long as it takes to tell them apart.</summary>
internal sealed class Race(Plant first, Pace pace, PlantOptimizer options, ulong seed, CancellationToken cancellationToken)
{
    /// <summary>Each future has about this many cycles after its warm-up. Futures are added this many at a time, up to a limit.</summary>
    private const double CyclesPerFuture = 2500;
    private const int FuturesPerLap = 8;
    private const int MostFutures = 128;

    /// <summary>A challenger wins early by this many half-widths of the 95% interval of the difference, and at the last by this many.</summary>
    private const double ClearLead = 1.3;
    private const double FinalLead = 0.5;

    /// <summary>It is dropped once it is unlikely to gain even this share.</summary>
    private const double LeastGain = 0.0015;

    private readonly HashSet<Plant> beaten = [first];
    private List<Score> scores = [];
    private bool isConstrained;

    public Plant Best { get; private set; } = first;

    /// <summary>The events played since the start, or since the constraints were imposed.</summary>
    public double Work { get; private set; }

    /// <summary>Starts the race anew from the best so far, under the optimiser's constraints, if that plant misses them.</summary>
    /// <returns>Whether it does miss them.</returns>
    public bool ImposeConstraints()
    {
        if ((options.MinimumAvailability ?? options.MinimumFillRate) is null)
        {
            return false;
        }

        isConstrained = true;
        while (
            scores.Count == 0
            || (scores.Count < MostFutures && Shortfall(scores) is var (lack, error) && Math.Abs(lack) < ClearLead * error)
        )
        {
            TryLap(Best, scores);
        }

        Work = 0;
        beaten.RemoveWhere(plant => plant != Best);
        return Shortfall(scores).Mean > 0;
    }

    /// <returns>Whether it is now the best.</returns>
    public bool Challenge(Plant challenger)
    {
        if (!beaten.Add(challenger))
        {
            return false;
        }

        for (List<Score> own = []; own.Count < MostFutures;)
        {
            if (!TryLap(challenger, own))
            {
                return false;
            }

            while (scores.Count < own.Count && TryLap(Best, scores)) { }
            Score[] held = [.. scores.Take(own.Count)];
            (double lack, double lackError) = Shortfall(own);

            // Until the constraints are met, only coming nearer to them counts.
            bool isMet = Shortfall(scores).Mean <= 0;
            Func<Score, double> objective = isMet ? score => score.CostRate : score => Math.Max(score.LackOfAvailability, score.LackOfFill);
            (double gain, double error) = SampleMean.Of([.. held.Zip(own, (x, y) => objective(x) - objective(y))]);
            if (gain + (FinalLead * error) <= LeastGain * Math.Abs(held.Average(objective)) || (isMet && lack > lackError))
            {
                return false;
            }

            if (gain > (own.Count < MostFutures ? ClearLead : FinalLead) * error && (!isMet || lack + lackError <= 0))
            {
                (Best, scores) = (challenger, own);
                return true;
            }
        }

        return false;
    }

    /// <summary>By how much the tighter constraint is missed; at most 0 if both are met, or are not imposed yet.</summary>
    private (double Mean, double Error) Shortfall(List<Score> own) =>
        isConstrained
            ? ((Func<Score, double>[])[score => score.LackOfAvailability, score => score.LackOfFill])
                .Select(lack => SampleMean.Of([.. own.Select(lack)]))
                .Max()
            : (-1, 0);

    private bool TryLap(Plant plant, List<Score> own)
    {
        (Score[] lap, double length) = (new Score[FuturesPerLap], Math.Max(CyclesPerFuture / pace.CyclesPerTime, pace.WarmUp));
        Work += FuturesPerLap * (pace.WarmUp + length) * pace.EventsPerTime;
        try
        {
            Concurrently.For(
                lap.Length,
                options.MaxDegreeOfParallelism,
                i => lap[i] = Play(plant, own.Count + i, length),
                cancellationToken
            );
        }
        catch (ArgumentOutOfRangeException) when (plant != Best)
        {
            // Its visits come closer than its downtimes allow, or its cycles never end.
            return false;
        }

        own.AddRange(lap);
        return true;
    }

    private Score Play(Plant plant, int future, double length)
    {
        PlantRun run = new(plant, cancellationToken) { DiscountRate = plant.DiscountRate };
        ulong own = Xoshiro256.Mix(seed, future);
        double settled = Math.Max(pace.WarmUp, pace.EndOfOpening(plant.DiscountRate, own));
        run.StartNew(own);
        double opening = plant.DiscountRate * BatchMeans.Sum(run.PlayTo(settled), .., Figure.Cost);
        run.DiscountRate = 0;
        Tally[] tallies = run.PlayTo(settled + length);
        double Sum(Figure figure) => BatchMeans.Sum(tallies, .., figure);
        return new(
            opening + (Math.Exp(-plant.DiscountRate * settled) * Sum(Figure.Cost) / length),
            options.MinimumAvailability - 1 + (tallies[^1].At(Figure.Outage) / length) ?? -1,
            options.MinimumFillRate - (Sum(Figure.Filled) / Math.Max(1, Sum(Figure.Probability))) ?? -1
        );
    }

    private readonly record struct Score(double CostRate, double LackOfAvailability, double LackOfFill);
}

using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Plays a policy cycle by cycle: the independent check, which shares the model's rules and none of the integrals.</summary>
/// <remarks>Immutable and safe to share between threads. On one machine a seed gives the same bits with any number of threads.</remarks>
public sealed partial class PolicySimulator
{
    /// <summary>Each block of cycles has its own random stream, and the blocks are added up in order.</summary>
    private const int CyclesPerBlock = 4096;

    /// <summary>Blocks are played this many at a time, so that memory does not grow with the number of cycles.</summary>
    private const int BlocksPerWave = 512;

    private readonly MaintenanceModel model;
    private readonly ILogger logger;

    /// <summary>Creates a simulator.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="logger">Receives a debug entry for each result.</param>
    /// <exception cref="ArgumentException">The model is null, or none of its stages has a length.</exception>
    public PolicySimulator(MaintenanceModel model, ILogger? logger = null) =>
        (this.model, this.logger) = (MaintenanceModel.Usable(model), logger ?? NullLogger.Instance);

    /// <summary>The most threads to use, or null, the default, for all cores.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = Guard.CountOrNull(value, nameof(MaxDegreeOfParallelism));
    }

    /// <summary>Estimates what a policy costs.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="cycles">How many cycles to play, at least 2. The interval holds only if they include a fair number of each costly ending.</param>
    /// <param name="seed">Any number; it fixes the cycles.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The same figures as an evaluator gives, with a 95% interval for the cost rate.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or a cycle has more than a million repairs.</exception>
    /// <exception cref="InvalidOperationException">The rule, or one of the model's own functions, broke its contract; the message names it.</exception>
    public PolicyEvaluation Simulate(
        MaintenancePolicy policy,
        int cycles,
        int seed,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.NotNull(policy);
        int blocks = ((Guard.Count(cycles, minimum: 2) - 1) / CyclesPerBlock) + 1;
        Job job = new(progress, cancellationToken);
        PolicyEvaluation result = model.NamingFaults(() =>
        {
            CycleSample total = new(model);
            for (int first = 0; first < blocks; first += BlocksPerWave)
            {
                CycleSample[] wave = new CycleSample[Math.Min(BlocksPerWave, blocks - first)];
                job.Part((double)first / blocks, (double)(first + wave.Length) / blocks)
                    .ForEach(wave.Length, MaxDegreeOfParallelism, i =>
                        wave[i] = PlayBlock(policy, first + i, cycles, seed, cancellationToken)
                    );
                Array.ForEach(wave, total.Add);
            }

            return total.ToEvaluation(policy, cycles);
        });
        job.Reach(1);
        LogSimulated(logger, cycles, policy, result.CostRate, result.CostRateError);
        return result;
    }

    /// <summary>Plays cycles and returns what their owner would have logged, wrong findings too, ready for a fit.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="cycles">How many cycles to play, at least 1.</param>
    /// <param name="seed">Any number; it fixes the cycles.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>One history per cycle. One that reaches the age limit ends with <see cref="ObservationKind.NotFailed"/>.</returns>
    /// <exception cref="ArgumentException">An argument is null or outside its range, or a cycle has more than a million inspections.</exception>
    /// <exception cref="InvalidOperationException">The rule, or one of the model's own functions, broke its contract; the message names it.</exception>
    public IReadOnlyList<UnitHistory> SimulateHistories(
        MaintenancePolicy policy,
        int cycles,
        int seed,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.NotNull(policy);
        UnitHistory[] histories = new UnitHistory[Guard.Count(cycles)];
        Job job = new(progress, cancellationToken);
        return model.NamingFaults(() =>
        {
            CycleSample sample = new(model);
            SteppedUnit unit = new(model, policy, sample, new OwnSpare(model, sample), cancellationToken) { Random = new((ulong)seed) };
            for (int cycle = 0; cycle < cycles; cycle++)
            {
                unit.Log = [];
                unit.Start();
                unit.PlayTo();
                histories[cycle] = new UnitHistory(unit.Log);
                job.Reach((cycle + 1.0) / cycles);
            }

            return histories;
        });
    }

    [LoggerMessage(EventId = 2, Level = LogLevel.Debug, Message = "Simulated {Cycles} cycles of {Policy}: {CostRate} ± {CostRateError}")]
    private static partial void LogSimulated(ILogger logger, int cycles, MaintenancePolicy policy, double costRate, double costRateError);

    private CycleSample PlayBlock(MaintenancePolicy policy, int block, int cycles, int seed, CancellationToken cancellationToken)
    {
        CycleSample sample = new(model);
        SteppedUnit unit = new(model, policy, sample, new OwnSpare(model, sample), cancellationToken)
        {
            Random = new(Xoshiro256.Mix((ulong)seed, block)),
        };
        for (int left = Math.Min(CyclesPerBlock, cycles - (block * CyclesPerBlock)); left > 0; left--)
        {
            unit.Start();
            unit.PlayTo();
        }

        return sample;
    }
}

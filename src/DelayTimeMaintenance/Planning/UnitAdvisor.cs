using System.Numerics.Tensors;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Simulation;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Planning;

/// <summary>Says what state a unit in service is in, and what to do with it today. Immutable and safe to share between threads.</summary>
public sealed partial class UnitAdvisor
{
    /// <summary>Each block of futures has its own random stream.</summary>
    private const int FuturesPerBlock = 2048;

    /// <summary>With a fit, the futures are shared out among this many draws of its parameters, each priced no more finely than this.</summary>
    private const int Draws = 100;
    private static readonly QuadratureEngine EngineForDraws = new(tolerance: 1e-4);

    private readonly MaintenanceModel model;
    private readonly ILogger logger;
    private readonly FitDraws? draws;

    /// <summary>Creates an advisor.</summary>
    /// <param name="model">The model of any unit that has none of its own.</param>
    /// <param name="logger">Receives a debug entry for each advice, and a warning for a prognosis that missed its tolerance.</param>
    /// <exception cref="ArgumentException">The model is null, or none of its stages has a length.</exception>
    public UnitAdvisor(MaintenanceModel model, ILogger? logger = null) =>
        (this.model, this.logger) = (MaintenanceModel.Usable(model), logger ?? NullLogger.Instance);

    /// <summary>The futures that each option is played on, from 2 to ten million; 40,000 by default.</summary>
    public int Futures
    {
        get;
        init => field = Guard.Count(value, 2, 10_000_000, nameof(Futures));
    } = 40_000;

    /// <summary>If set, advice is averaged over 100 draws of parameters from this fit, and its errors allow for the draws.</summary>
    /// <remarks>It must determine every stage, and its covariates are read from the unit's history. A prognosis is the model's alone.</remarks>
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

    /// <summary>Weighs a unit's hidden state by its history since the last repair, and by its still running.</summary>
    /// <param name="unit">The unit.</param>
    /// <returns>Its state now, and its remaining life if it is left alone.</returns>
    /// <exception cref="ArgumentException">The unit is null, or the model makes its history impossible.</exception>
    public Prognosis Prognose(UnitInService unit)
    {
        MaintenanceModel own = Guard.NotNull(unit).ModelOr(model);
        Prognosis prognosis = new(own.NamingFaults(() => new HiddenState(own, unit, isPrecise: true)), unit.UseRate);
        LogPrognosed(logger, prognosis.Converged ? LogLevel.Debug : LogLevel.Warning, unit.Age, prognosis.Converged);
        return prognosis;
    }

    /// <summary>Prices each thing that can be done now, followed by the policy, on common random numbers.</summary>
    /// <param name="unit">The unit. Money spent on it before now is left out.</param>
    /// <param name="policy">Takes over from the record: its rule is played over the findings, and what it decided on the last is done now unless the record shows it done.</param>
    /// <param name="seed">Any number; it fixes the futures.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The options, best first.</returns>
    /// <exception cref="ArgumentException">An argument is null, the model makes the history impossible, or the policy cannot be priced.</exception>
    /// <exception cref="InvalidOperationException">The rule, or one of the model's own functions, broke its contract; the message names it.</exception>
    public Advice Advise(
        UnitInService unit,
        MaintenancePolicy policy,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        MaintenanceModel own = Guard.NotNull(unit).ModelOr(model);
        Job job = new(progress, cancellationToken);
        Advice advice = own.NamingFaults(() =>
        {
            UnitSampler sampler = new(own, Guard.NotNull(policy), unit);
            UnitAction[] options = Options(sampler);
            double[][] costs = Array.ConvertAll(options, _ => new double[Futures]);
            int size = draws is null ? FuturesPerBlock : ((Futures - 1) / Draws) + 1;
            double? rate = draws is null
                ? new PolicyEvaluator(own, logger: logger).Evaluate(policy, MaxDegreeOfParallelism, job.Part(0, 0.1)).CostRate
                : null;
            job.Part(0.1, 1)
                .ForEach(((Futures - 1) / size) + 1, MaxDegreeOfParallelism, block =>
                {
                    MaintenanceModel played = draws is null
                        ? own
                        : FitDraws.Apply(draws.Draw(Xoshiro256.Mix(~(ulong)seed, block)), own, unit.History.Covariates);
                    UnitSampler today = draws is null ? sampler : new(played, policy, unit);
                    double earned = rate ?? new PolicyEvaluator(played, EngineForDraws).Evaluate(policy, 1, job.Silent).CostRate;
                    CycleSample book = new(played) { Origin = unit.Age };
                    OwnSpare spare = new(played, book);
                    SteppedUnit player = new(played, policy, book, spare, cancellationToken);
                    for (int future = block * size; future < Math.Min(Futures, (block + 1) * size); future++)
                    {
                        player.Random = new(Xoshiro256.Mix((ulong)seed, future));
                        (CycleState, double) state = today.DrawToday(player);
                        Xoshiro256 common = player.Random;
                        for (int option = 0; option < options.Length; option++)
                        {
                            player.Random = common;
                            today.Resume(player, spare, state, options[option]);
                            player.PlayTo();
                            costs[option][future] = book.Last.Cost - (earned * book.Last.Annuity);
                        }
                    }
                });
            return Rank(
                options,
                draws is null ? costs : Array.ConvertAll(costs, all => all.Chunk(size).Select(draw => draw.Average()).ToArray())
            );
        });
        job.Reach(1);
        LogAdvised(logger, unit.Age, advice.Options[0].Action, advice.IsDecisive);
        return advice;
    }

    /// <summary>Says when a policy next inspects a unit, and what it would do on each finding then.</summary>
    /// <param name="unit">The unit.</param>
    /// <param name="policy">Any policy. It takes over from the record, as in <see cref="Advise"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The steps up to that inspection, and those after it.</returns>
    /// <exception cref="ArgumentException">An argument is null, or the model makes the history impossible.</exception>
    /// <exception cref="InvalidOperationException">The rule broke its contract; the message names it.</exception>
    public NextInspection NextInspection(UnitInService unit, MaintenancePolicy policy, CancellationToken cancellationToken = default)
    {
        MaintenanceModel own = Guard.NotNull(unit).ModelOr(model);
        return own.NamingFaults(() =>
        {
            Rehearsal rehearsal = new(new(own, Guard.NotNull(policy), unit), policy, cancellationToken);
            PolicySteps before = rehearsal.Play(null);
            IEnumerable<UnitState> findings = Enum.GetValues<UnitState>()
                .Where(finding => before.InspectionAge is not null && own.CanFind(finding));
            return new NextInspection { Before = before, OnFinding = [.. findings.Select(finding => rehearsal.Play(finding))] };
        });
    }

    [LoggerMessage(EventId = 8, Message = "Weighed the history of a unit of age {Age}; converged: {Converged}")]
    private static partial void LogPrognosed(ILogger logger, LogLevel level, double age, bool converged);

    [LoggerMessage(EventId = 9, Level = LogLevel.Debug, Message = "The best for a unit of age {Age} is {Action}; decisive: {IsDecisive}")]
    private static partial void LogAdvised(ILogger logger, double age, UnitAction action, bool isDecisive);

    /// <summary>Of options that come out level the first is ranked first, so work that the policy would do today goes by its own name.</summary>
    private static UnitAction[] Options(UnitSampler unit) =>
        [
            .. Enum.GetValues<UnitAction>()
                .Where(action =>
                    unit.IsOverdue
                        ? action == UnitAction.Replace
                        : (action != UnitAction.OrderSpare || !unit.HasOrdered) && (action != UnitAction.Repair || unit.RepairsLeft > 0)
                )
                .OrderBy(action => unit.HasWorkDue && action < UnitAction.Repair),
        ];

    private static Advice Rank(UnitAction[] actions, double[][] costs)
    {
        (UnitAction Action, double[] Costs, (double Mean, double Error) Figure)[] ranked =
        [
            .. actions.Zip(costs, (action, own) => (action, own, Figure: SampleMean.Of(own))).OrderBy(option => option.Figure.Mean),
        ];
        double[] gaps = new double[costs[0].Length];
        TensorPrimitives.Subtract(ranked[Math.Min(1, ranked.Length - 1)].Costs, ranked[0].Costs, gaps);
        (double gap, double error) = SampleMean.Of(gaps);
        return new()
        {
            Options =
            [
                .. ranked.Select(option => new AdviceOption
                {
                    Action = option.Action,
                    RelativeCost = option.Figure.Mean,
                    Error = option.Figure.Error,
                }),
            ],
            IsDecisive = ranked.Length == 1 || gap > error,
        };
    }
}

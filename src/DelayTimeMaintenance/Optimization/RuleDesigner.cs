using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Finds the best of everything that an owner could do on a grid of ticks, by backward induction. Immutable and safe to share between threads.</summary>
/// <remarks>Each property is checked as it is set, and throws an <see cref="ArgumentOutOfRangeException"/> outside its range.</remarks>
public sealed partial class RuleDesigner
{
    private readonly MaintenanceModel model;
    private readonly ILogger logger;
    private PolicySearch rivals = new();

    /// <summary>Creates a designer.</summary>
    /// <param name="model">The unit.</param>
    /// <param name="logger">Receives an entry for each design: a warning if its tick was coarsened or it misses the constraints.</param>
    /// <exception cref="ArgumentException">The model is null, has no stage with a length, or has a part that cannot be designed for; the message names it.</exception>
    public RuleDesigner(MaintenanceModel model, ILogger? logger = null)
    {
        (this.model, this.logger) = (MaintenanceModel.Usable(model), logger ?? NullLogger.Instance);
        string? part =
            model.AddedEvents.Count > 0 ? nameof(model.AddedEvents)
            : model.ExtraCosts.Count > 0 ? nameof(model.ExtraCosts)
            : model.RepairsFailureAfter(0) ? nameof(model.FailureRepair)
            : null;
        if (part is not null)
        {
            throw Guard.OutOfRange(
                nameof(model),
                $"one with {part}",
                $"without {part} for a rule to be designed (PolicyOptimizer takes them)"
            );
        }
    }

    /// <summary>The time between the moments at which the rule may act, such as a week: no shorter than an inspection's and a repair's downtimes together.</summary>
    /// <remarks>If null, the default, it is halved until that gains next to nothing. One too fine for the limits on work is replaced by a multiple of it.</remarks>
    public double? Tick
    {
        get;
        init =>
            field = value is { } tick ? Guard.AtLeast(Guard.Positive(tick, nameof(Tick)), TickLadder.Shortest(model), nameof(Tick)) : null;
    }

    /// <inheritdoc cref="PolicySearch.MaximumFailureRate"/>
    public double? MaximumFailureRate
    {
        get => rivals.MaximumFailureRate;
        init => rivals = rivals with { MaximumFailureRate = value };
    }

    /// <inheritdoc cref="PolicySearch.MinimumAvailability"/>
    public double? MinimumAvailability
    {
        get => rivals.MinimumAvailability;
        init => rivals = rivals with { MinimumAvailability = value };
    }

    /// <summary>Further limits that <see cref="Shorten"/> and <see cref="Simplify"/> keep to. The design itself is free of them, so it shows what they cost.</summary>
    public ShortRuleLimits ShortRuleLimits
    {
        get;
        init => field = Guard.NotNull(value, nameof(ShortRuleLimits));
    } = new();

    /// <inheritdoc cref="PolicySearch.MaxDegreeOfParallelism"/>
    public int? MaxDegreeOfParallelism
    {
        get => rivals.MaxDegreeOfParallelism;
        init => rivals = rivals with { MaxDegreeOfParallelism = value };
    }

    /// <summary>Designs the rule.</summary>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The policy, priced by the evaluator, with the floor.</returns>
    /// <exception cref="ArgumentException">A stage's tail is too long for any useful tick within the limit on work; the message names the stage.</exception>
    /// <exception cref="InvalidOperationException">One of the model's own functions broke its contract; the message names it.</exception>
    public RuleDesign Design(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Job job = new(progress, cancellationToken);
        RuleDesign design = model.NamingFaults(() =>
        {
            // The constraints steer the design only if the best rule without them misses them. So one that does not bind changes nothing.
            DesignSearch search = new(model, Tick, MaxDegreeOfParallelism, logger);
            RuleDesign free = search.Under(
                new() { MaxDegreeOfParallelism = MaxDegreeOfParallelism },
                job.Part(0, rivals.IsConstrained ? 0.3 : 1)
            );
            if (Meets(free.Evaluation))
            {
                return free;
            }

            RuleDesign bound = search.Under(rivals, job.Part(0.3, 1));
            return bound.Tick == free.Tick ? bound with { Floor = Math.Max(bound.Floor, free.Floor) } : bound;
        });
        job.Reach(1);
        LogDesigned(
            logger,
            design is { IsFeasible: true, IsTickCoarsened: false } ? LogLevel.Information : LogLevel.Warning,
            design.Tick,
            design.Evaluation.CostRate,
            design.Floor
        );
        return design;
    }

    /// <summary>Finds the ready rule that comes nearest to a design, for a technician to follow.</summary>
    /// <param name="design">The design.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The catalogue's best under the same constraints, and on the same ticks if <see cref="Tick"/> is set, with what the shortening costs.</returns>
    /// <exception cref="ArgumentNullException">The design is null.</exception>
    public ShortRule Shorten(RuleDesign design, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Job job = new(progress, cancellationToken);
        PolicyEvaluation best =
            Guard.NotNull(design).Policy.Rule is TableRule || UsableLimits() != new ShortRuleLimits()
                ? model.NamingFaults(() => BestReadyRule(job))
                : design.Evaluation;
        job.Reach(1);
        return InPlaceOf(design, best);
    }

    /// <summary>Finds a rule of at most eight lines that comes near to a design: a <see cref="CalendarRule"/> tuned from it, or the catalogue's best if that is cheaper.</summary>
    /// <param name="design">The design.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The rule, under the same constraints, and on the same ticks if <see cref="Tick"/> is set, with what the simplicity costs.</returns>
    /// <exception cref="ArgumentException">The design is null, or was made for another model.</exception>
    public ShortRule Simplify(RuleDesign design, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Job job = new(progress, cancellationToken);
        PolicyEvaluation designed = Guard.NotNull(design).Evaluation;
        Simplifier simplifier = new(model, rivals, Tick, UsableLimits());
        PolicyEvaluation best = model.NamingFaults(() => simplifier.Of(RequireOwn(designed, job.Silent), job));
        job.Reach(1);
        return InPlaceOf(design, best);
    }

    [LoggerMessage(EventId = 11, Message = "Designed a rule on ticks of {Tick} that costs {CostRate}, above a floor of {Floor}")]
    private static partial void LogDesigned(ILogger logger, LogLevel level, double tick, double costRate, double floor);

    private bool Meets(PolicyEvaluation result) => Merit.Of(result, rivals).ConstraintRatio <= 1;

    private ShortRuleLimits UsableLimits() =>
        Tick is { } tick && ShortRuleLimits.TicksInGap(tick) == 0
            ? throw Guard.OutOfRange(
                nameof(ShortRuleLimits.LongestInspectionGap),
                ShortRuleLimits.LongestInspectionGap,
                Guard.Text($"at least the Tick, {tick}")
            )
            : ShortRuleLimits;

    /// <summary>A design keeps no model, but a rough price shows whether it was made for this one.</summary>
    private MaintenancePolicy RequireOwn(PolicyEvaluation design, Job job)
    {
        PolicyEvaluation here = new PolicyEvaluator(model, new QuadratureEngine(tolerance: 0.01)).Evaluate(design.Policy, 1, job);
        return Math.Abs(here.CostRate - design.CostRate) <= (0.02 * design.CostRate) + here.CostRateError + design.CostRateError
            ? design.Policy
            : throw Guard.OutOfRange(
                nameof(design),
                Guard.Text($"one that costs {design.CostRate:G4}, and {here.CostRate:G3} on this model"),
                "one that was made for this designer's model"
            );
    }

    private ShortRule InPlaceOf(RuleDesign design, PolicyEvaluation result) =>
        new()
        {
            Evaluation = result,
            ExtraCostRate = result.CostRate - design.Evaluation.CostRate,
            IsFeasible = Meets(result),
        };

    private PolicyEvaluation BestReadyRule(Job job) =>
        new ReadyRules(model, rivals, UsableLimits()).Best(Tick, job.Part(0, 0.95)) is { } policy
            ? new PolicyEvaluator(model).Evaluate(policy, MaxDegreeOfParallelism, job.Part(0.95, 1))
            : throw Guard.OutOfRange(nameof(Tick), Tick, "one on which some ready rule can be priced");
}

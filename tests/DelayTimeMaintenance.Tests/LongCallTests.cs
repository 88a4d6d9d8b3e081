using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Recursion;
using DelayTimeMaintenance.Simulation;
using Microsoft.Extensions.Logging;

namespace DelayTimeMaintenance.Tests;

public class LongCallTests
{
    private static readonly PolicySearch Search = new()
    {
        SevereDefectLimit = CountRange.Between(1, 2),
        AgeLimitIntervals = CountRange.Between(1, 6),
    };
    private static readonly StageFit Fit = new StageEstimator().Fit(Records.Chimney);

    private static readonly Dictionary<string, Action<IProgress<double>, CancellationToken>> Calls = new()
    {
        ["quadrature"] = (progress, token) => new PolicyEvaluator(Examples.Chimney).Evaluate(new(10, 3, 50), progress, token),
        ["sampling"] = (progress, token) =>
            new PolicyEvaluator(Examples.Chimney, new SobolEngine(4096, 1)).Evaluate(Examples.PaperPolicy, progress, token),
        ["integral"] = (progress, token) =>
            new MonteCarloEngine(4096, 1).Integrate(new NestedIntegral(x => x[0], _ => (0, 1)), null, progress, token),
        ["table"] = (progress, token) => RepairTable.Compute(Examples.Chimney, Examples.PaperPolicy, null, progress, token),
        ["study"] = (progress, token) =>
            new SampleSizeStudy(Examples.Chimney, (size, seed) => new SobolEngine(size, seed)) { Seeds = 3 }.Run(
                Examples.PaperPolicy,
                [64, 128],
                progress,
                token
            ),
        ["simulation"] = (progress, token) =>
            new PolicySimulator(Examples.Chimney).Simulate(Examples.PaperPolicy, 100_000, 1, progress, token),
        ["histories"] = (progress, token) =>
            new PolicySimulator(Examples.Chimney).SimulateHistories(Examples.PaperPolicy, 100, 1, progress, token),
        ["search"] = (progress, token) => new PolicyOptimizer(Examples.Chimney).Optimize(Search, progress, token),
        ["catalogue"] = (progress, token) =>
            new PolicyOptimizer(Examples.Chimney).Optimize(Search with { Rules = [.. MaintenanceRule.Catalogue.Take(6)] }, progress, token),
        ["families"] = (progress, token) =>
            new StageEstimator { MinorDefectFamily = StageFamily.None, SevereDefectFamily = StageFamily.None }.CompareFamilies(
                Records.Handbook,
                progress,
                token
            ),
        ["check"] = (progress, token) => Fit.CheckAgainst(Records.Chimney, 5, progress, token),
        ["advice"] = (progress, token) =>
            new UnitAdvisor(Examples.Chimney).Advise(Planning.Units.A, Examples.PaperPolicy, 1, progress, token),
        ["forecast"] = (progress, token) =>
            new FleetForecaster(Examples.Chimney, Examples.PaperPolicy).Forecast([Planning.Units.A], 100, 2, 1, progress, token),
        ["work plan"] = (progress, token) =>
            new WorkPlanner(Examples.Chimney) { PeriodLength = 60, Periods = 3, Futures = 50 }.Plan([Planning.Units.A], 1, progress, token),
        ["fit"] = (progress, token) => new StageEstimator().Fit(Records.Chimney, progress, token),
        ["uncertainty"] = (progress, token) =>
            new UncertaintyAssessor(Fit, Examples.Chimney) { Rivals = Search }.Assess(Examples.PaperPolicy, 2, 1, progress, token),
    };

    public static TheoryData<string> Names => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Progress_RisesToOne(string name)
    {
        List<double> reports = [];
        Calls[name](new Listener(reports.Add), CancellationToken.None);
        reports.Should().HaveCountGreaterThan(3).And.BeInAscendingOrder().And.OnlyHaveUniqueItems().And.EndWith(1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Cancellation_MidWay_StopsTheCallBeforeItGoesFurther(string name)
    {
        using CancellationTokenSource source = new();
        int reports = 0;
        Listener cancelling = new(_ =>
        {
            reports++;
            source.Cancel();
        });
        FluentActions.Invoking(() => Calls[name](cancelling, source.Token)).Should().Throw<OperationCanceledException>();
        reports.Should().BeInRange(1, Environment.ProcessorCount);
    }

    [Fact]
    public void EvaluatorsAndOptimisers_SharedBetweenThreads_GiveWhatOneThreadGets()
    {
        // A stage given by a function tabulates itself as it is used, so it is the likeliest thing to go wrong.
        static MaintenanceModel Fresh() => Examples.Chimney with { MinorDefectStage = StageDistribution.FromHazard(age => 0.0004 * age) };
        static object Work(PolicyEvaluator evaluator, PolicyOptimizer optimizer, int i) =>
            i % 8 == 0
                ? optimizer.Optimize(Search with { MaxDegreeOfParallelism = 1 + (i / 8) })
                : evaluator.Evaluate(new(20 + i, 1 + (i % 3), 6));

        MaintenanceModel shared = Fresh();
        (PolicyEvaluator evaluator, PolicyOptimizer optimizer) = (new(shared), new(shared));
        object[] together = new object[24];
        Thread[] threads =
        [
            .. Enumerable.Range(0, together.Length).Select(i => new Thread(() => together[i] = Work(evaluator, optimizer, i))),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        MaintenanceModel alone = Fresh();
        together.Should().Equal(Enumerable.Range(0, together.Length).Select(i => Work(new(alone), new(alone), i)));
        together[16].Should().Be(together[0]);
    }

    [Fact]
    public void Logs_AreStructuredAndWarnOfAMissedTolerance()
    {
        Recorder logger = new(LogLevel.Warning);
        new PolicyEvaluator(Examples.Chimney, logger: logger).Evaluate(Examples.PaperPolicy);
        logger.Entries.Should().BeEmpty();

        PolicyEvaluation result = new PolicyEvaluator(Examples.Chimney, new SobolEngine(new SampleBudget(1e-12, 64), 1), logger).Evaluate(
            Examples.PaperPolicy
        );
        logger.Entries.Should().ContainSingle().Which.Should().Contain("CostRate", result.CostRate).And.Contain("Converged", false);
    }

    private sealed class Listener(Action<double> onReport) : IProgress<double>
    {
        public void Report(double value) => onReport(value);
    }

    private sealed class Recorder(LogLevel lowest) : ILogger
    {
        public List<Dictionary<string, object?>> Entries { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= lowest;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Entries.Add(((IEnumerable<KeyValuePair<string, object?>>)state!).ToDictionary());
    }
}

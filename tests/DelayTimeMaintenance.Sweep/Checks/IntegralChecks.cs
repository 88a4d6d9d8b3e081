using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Each of the paper's events has the same probability, cost and length by its own integrals as by the evaluator.</summary>
internal static class IntegralChecks
{
    /// <summary>A 95% interval widened by this is seldom missed by chance, and a miss is tried again with more points.</summary>
    private const double Wide = 2.5;

    /// <summary>The share of the whole cycle's figure that the evaluator, or a corner that no point has met, may add.</summary>
    private const double Slack = 2e-5;

    private static readonly string[] InThePaper =
    [
        "other families",
        "heavy tail",
        "weak batch",
        "stage as a function",
        "imperfect repair",
        "repair as a function",
        "spares",
        "costs far apart",
    ];

    public static void OfThePapersEvents(Trial trial, Draws draws)
    {
        MaintenanceModel model = new Case(trial.Case.Seed, [.. trial.Case.Features.Intersect(InThePaper)]).Model;
        int intervals = draws.Whole(1, 4);
        MaintenancePolicy policy = new(
            trial.Scales.Life * draws.Logarithmic(0.4, 2.5) / intervals,
            draws.OneOf<int?>(1, 2, 3, null),
            intervals
        )
        {
            ShorteningDivisor = draws.OneOf(1, 2, 2, 3),
        };
        if (
            trial.Price(model, policy) is not { } price
            || trial.Call(WorkLimit.Other, token => new PaperEvents(model, policy, token)) is not { } events
        )
        {
            return;
        }

        bool isSlow = new[] { model.NormalStage, model.MinorDefectStage, model.SevereDefectStage }.Any(stage => stage is not WeibullStage);
        foreach ((EventIntegral integral, RenewalEvent expected) in events.All.Zip(price.Events))
        {
            (double Value, double Whole)[] figures =
            [
                (expected.Probability, 1),
                (expected.CostShare * price.CycleCost, price.CycleCost),
                (expected.LengthShare * price.CycleLength, price.CycleLength),
            ];
            bool Agree(IReadOnlyList<IntegralEstimate> found) =>
                found
                    .Zip(figures)
                    .All(each => Math.Abs(each.First.Value - each.Second.Value) <= (Wide * each.First.Error) + (Slack * each.Second.Whole));
            IReadOnlyList<IntegralEstimate> found = [];
            for (int size = isSlow ? 256 : 1024, tries = 0; tries == 0 || (tries < 3 && !Agree(found)); size *= 16, tries++)
            {
                found = new SobolEngine(size, draws.Seed()) { MaxDegreeOfParallelism = 1 }.Integrate(integral);
            }

            trial.Require(
                Agree(found) && integral.Name == expected.Name,
                $"Under ({policy}), event {integral.Number} has [{string.Join(", ", found)}] by its integrals, but [{string.Join(", ", figures)}] by the evaluator."
            );
        }
    }
}

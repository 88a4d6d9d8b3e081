using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Sweep;

/// <summary>A log that a policy has made agrees with that policy, which can be read back from it; and a duty group's calendar changes no price.</summary>
internal static class PracticeChecks
{
    private const int Assets = 40;

    /// <summary>The log lasts this many usual lives, each of this many days.</summary>
    private const double Lives = 4;
    private const double DaysInLife = 2000;

    /// <summary>It has a time of day, since midnight would stand for the whole date.</summary>
    private static readonly DateTime Start = new(2000, 1, 1, 6, 0, 0);

    public static void OfASimulatedLog(Trial trial, Draws draws)
    {
        // A log shows neither a wait for the spare nor a replacement's downtime, nor why a unit was replaced.
        MaintenanceModel model = trial.Model with { LeadTime = Distributions.LeadTime.Fixed(0), Downtimes = new(), AddedEvents = [] };
        double life = trial.Scales.Life;
        MaintenancePolicy policy = draws.Chance(0.3)
            ? MaintenancePolicy.AgeReplacement(life * draws.Between(0.3, 0.7))
            : new(life * draws.Logarithmic(0.05, 0.15), 1, draws.Whole(5, 8)) { ShorteningDivisor = 1 };
        if (trial.Price(model, policy) is not { ExpectedRepairedFailures: < 20 } exact || exact.CycleLength < life / 20)
        {
            return;
        }

        // Each comparison is wrong by chance a few times in a thousand, so only three misses in a row count.
        MaintenanceLog Log() => LogOf(model, policy, life, draws);
        LogComparison? Compared() => trial.Call(WorkLimit.Other, token => Log().CompareWith(model, policy, draws.Seed(), null, token));
        LogComparison? comparison = Enumerable
            .Range(0, 3)
            .Select(_ => Compared())
            .FirstOrDefault(each => each is not { Agrees: false }, null);
        trial.Require(comparison is not null, $"Logs that were made by ({policy}) contradict it: {Compared()}");
        JsonChecks.RequireWhole(trial, comparison, draws);

        ObservedPractice practice = Log().ReadPractice();
        JsonChecks.RequireWhole(trial, practice, draws);
        if (exact.AgeLimitShare() > 0.2 && model.HiddenFailures is null && trial.Price(model, practice.Policy) is { } read)
        {
            trial.Require(
                Math.Abs(read.CostRate - exact.CostRate) <= (1e-3 * exact.CostRate) + read.CostRateError + exact.CostRateError,
                $"({policy}) at {exact.CostRate:G6} is read from its log as ({practice.Policy}) at {read.CostRate:G6}."
            );
        }
    }

    /// <summary>A part-time unit's long forecast, which restates the calendar on its clock, against a price that restates its clock on the calendar.</summary>
    public static void OfADutyGroup(Trial trial, Draws draws)
    {
        MaintenanceModel model = trial.Model with { AddedEvents = [], ExtraCosts = [], DiscountRate = 0 };
        DutyGroup duty = new() { Assets = ["A"], UseRate = draws.Between(0.2, 0.9) };
        MaintenancePolicy policy = RandomPolicies.Ready(model, trial.Scales, draws);
        JsonChecks.RequireWhole(trial, duty, draws);
        if (
            trial.Price(duty.OnCalendar(model), duty.OnCalendar(policy)) is not { } price
            || policy is { IsRunToFailure: true } or { AgeLimitIntervals: null }
        )
        {
            return;
        }

        // The first period takes up the start from new.
        UnitInService unit = new(new([]), 0) { UseRate = duty.UseRate };
        double period = 60 * price.CycleLength;
        if (
            trial.Call(WorkLimit.Other, token =>
                new FleetForecaster(model, policy) { Futures = 100 }.Forecast([unit], period, 2, draws.Seed(), null, token)
            ) is
            { } forecast
        )
        {
            // A costly ending may be too rare to have come up, so each is allowed for once.
            ForecastFigure cost = forecast.Periods[1].Cost;
            double allowed = (3 * cost.Error) + (0.03 * cost.Mean) + (0.1 * (model.Costs.Failure + model.Costs.ExpeditedSpare));
            trial.Require(
                Math.Abs(cost.Mean - (period * price.CostRate)) <= allowed,
                $"At a use of {duty.UseRate:G3}, ({policy}) costs {price.CostRate:G6} on the calendar, but {cost.Mean / period:G6} by a forecast."
            );
        }
    }

    private static double AgeLimitShare(this PolicyEvaluation result) =>
        result.ProbabilityOf(CycleEnding.AgeLimitNormal)
        + result.ProbabilityOf(CycleEnding.AgeLimitMinorDefect)
        + result.ProbabilityOf(CycleEnding.AgeLimitSevereDefect);

    private static MaintenanceLog LogOf(MaintenanceModel model, MaintenancePolicy policy, double life, Draws draws)
    {
        TimeSpan unit = TimeSpan.FromDays(DaysInLife / life);
        (List<LogEntry> entries, PolicySimulator simulator, DateTime end) = ([], new(model), Start.AddDays(Lives * DaysInLife));
        foreach (string asset in Enumerable.Range(0, Assets).Select(number => Invariant($"A{number}")))
        {
            for (DateTime installed = Start; installed <= end;)
            {
                IReadOnlyList<Observation> seen = simulator.SimulateHistories(policy, 1, draws.Seed())[0].Observations;
                entries.Add(new(asset, installed, LogEntryKind.Installed));
                entries.AddRange(
                    from entry in seen
                    where entry.Kind != ObservationKind.NotFailed
                    select new LogEntry(asset, installed + (entry.Time * unit), Enum.Parse<LogEntryKind>($"{entry.Kind}"))
                );
                installed += seen[^1].Time * unit;
            }
        }

        return new(entries.Where(entry => entry.Date <= end)) { To = end, TimeUnit = unit };
    }
}

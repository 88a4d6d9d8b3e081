using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Tool;

/// <summary>dtm optimize: the best policy for a stored model.</summary>
internal sealed class OptimizeCommand : Command
{
    private const string Legend =
        "Times are in the model's own unit. T is the time between inspections, the M-th repair becomes a replacement, and the age limit is N times T.";

    private readonly Argument<string> file = new Argument<string>("model")
    {
        Description = "A model in the library's JSON",
    }.RefusingOptions();
    private readonly Option<bool> asJson = new("--json") { Description = "Print the policy and its figures as JSON" };
    private readonly Option<bool> catalogue = new("--catalogue")
    {
        Description = "Compare all the ready rules, and not only the usual one",
    };

    public OptimizeCommand()
        : base("optimize", "Finds the best inspection interval, limit on repairs and age limit for a stored model.")
    {
        Add(file);
        Add(asJson);
        Add(catalogue);
        this.SetWork(Run);
    }

    private void Run(ParseResult call, Terminal terminal, CancellationToken cancellationToken)
    {
        string path = call.GetRequiredValue(file);
        JsonObject json = SettingsFile.Parse(File.ReadAllText(path), path);
        MaintenanceModel model = SettingsFile.Bind<MaintenanceModel>(json);
        GivenCosts given = SettingsFile.Bind<GivenCosts>(
            json.First(each => each.Key.Equals(nameof(model.Costs), StringComparison.OrdinalIgnoreCase)).Value!.AsObject()
        );
        (model, PolicySearch search) = WithKnownCosts(model, given, terminal);
        search = call.GetValue(catalogue) ? search with { Rules = [.. MaintenanceRule.Catalogue] } : search;
        OptimizationResult best = terminal.WithProgress(report =>
            new PolicyOptimizer(model).Optimize(search, new Share(done => report("Search", done)), cancellationToken)
        );
        if (best.Edges.HasFlag(SearchEdges.WorkLimit) || !best.Converged)
        {
            terminal.Warn("The search or its prices ran into a limit on work, so this policy may not be the best.");
        }

        if (
            !best.IsNeverReplaced
            && new Pricer(horizon: 1, cancellationToken).Simulate(model, best.Evaluation) is var simulated
            && Pricer.Differ(best.Evaluation, simulated)
        )
        {
            terminal.Warn($"A simulation of this policy gives a cost rate of {simulated.CostRate:G4}. Do not rely on either figure.");
        }

        terminal.Print(
            call.GetValue(asJson)
                ? JsonSerializer.Serialize(
                    new
                    {
                        best.Policy,
                        best.Evaluation,
                        best.IsNeverReplaced,
                        best.Converged,
                        best.Stop,
                    },
                    PlanJson.Format
                )
                : $"{best.ToInstructions()}{Environment.NewLine}{Environment.NewLine}{best}{Environment.NewLine}{Environment.NewLine}{Legend}"
        );
    }

    /// <summary>The library reads a cost that is left out as 0. Here such work is kept out of the search, or the model is refused.</summary>
    private static (MaintenanceModel, PolicySearch) WithKnownCosts(MaintenanceModel model, GivenCosts given, Terminal terminal)
    {
        bool hasDefects = model.SevereDefectStage != StageDistribution.None || model.MinorDefectStage != StageDistribution.None;
        double? replacement = given.AgeReplacement ?? given.InspectionReplacement;
        string? needed =
            given.Failure is null && model.FailureRepair is not { Limit: null } ? "Costs.Failure"
            : given.Inspection is null && (hasDefects || model.HiddenFailures is not null) ? "Costs.Inspection"
            : model.HiddenFailures is { CostPerTime: 0 } ? "HiddenFailures.CostPerTime"
            : replacement is null && hasDefects ? "Costs.InspectionReplacement"
            : replacement is null && model.HiddenFailures is null ? "Costs.AgeReplacement"
            : null;
        if (needed is not null)
        {
            throw new FormatException($"The model needs {needed}. Without it the search would take that as free.");
        }

        if (hasDefects && given.Repair is null)
        {
            terminal.Warn("The model has no Costs.Repair, so only policies with no repairs are searched.");
        }

        if (given.AgeReplacement is null)
        {
            terminal.Warn(
                $"The model has no Costs.AgeReplacement, so {(replacement is null ? "no age limit is searched" : "Costs.InspectionReplacement is used for it")}."
            );
        }
        else if (hasDefects && given.InspectionReplacement is null)
        {
            terminal.Warn("The model has no Costs.InspectionReplacement, so Costs.AgeReplacement is used for it.");
        }

        if (model.LeadTime.Mean > 0 && given.ShortagePerTime is null)
        {
            terminal.Warn(
                "The model has no Costs.ShortagePerTime, so its lead time is left out: a wait for the spare would count as a saving."
            );
            model = model with { LeadTime = LeadTime.Fixed(0) };
        }

        return (
            model with
            {
                Costs = model.Costs with
                {
                    AgeReplacement = replacement ?? 0,
                    InspectionReplacement = given.InspectionReplacement ?? replacement ?? 0,
                },
            },
            new()
            {
                SevereDefectLimit = hasDefects && given.Repair is null ? CountRange.Exactly(1) : null,
                AgeLimitIntervals = replacement is null ? CountRange.NoLimit : null,
            }
        );
    }

    /// <summary>Passes progress on at once, where <see cref="Progress{T}"/> would post it to another thread.</summary>
    private sealed class Share(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}

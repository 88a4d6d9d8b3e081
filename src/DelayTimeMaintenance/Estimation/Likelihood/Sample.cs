using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>The runs that a set of histories has, each distinct one with how often it occurs.</summary>
/// <remarks>The integrals need a last stage with a density, so a model with fewer than three stages fills their places from the end.</remarks>
internal sealed class Sample
{
    /// <param name="histories">The records.</param>
    /// <param name="families">Each stage's family.</param>
    /// <param name="methods">The further ways to inspect.</param>
    /// <param name="errors">Which wrong findings are possible, by the usual method and then by each of those.</param>
    /// <param name="covariates">The covariates that every history must have.</param>
    /// <param name="failures">Whether some may be sudden though none is marked so, and whether they hide.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Sample(
        IEnumerable<UnitHistory> histories,
        IReadOnlyList<StageFamily> families,
        IReadOnlyList<InspectionMethod> methods,
        InspectionErrors[] errors,
        IReadOnlyList<string> covariates,
        (bool MayBeSudden, bool AreHidden) failures,
        CancellationToken cancellationToken
    )
    {
        (StageFamilies, Methods, Covariates) = (families, methods, covariates);
        Present = [.. Enum.GetValues<WearStage>().Where(stage => families[(int)stage] != StageFamily.None)];
        ValueList<UnitHistory> units = Guard.Items(histories);
        Units = Guard.Count(units.Count, name: "histories.Count");
        RequireCovariates(units, covariates);
        HasShocks = failures.MayBeSudden || units.Any(unit => unit.Observations.Any(entry => entry is { IsFailure: true, IsSudden: true }));
        HidesFailures = failures.AreHidden;
        HistoryReader reader = new(
            new(1, Present.Length > 2 ? 1 : 0, Present.Length > 1 ? 1 : 0),
            Chances(Present.Length > 1 ? errors : Array.ConvertAll(errors, _ => InspectionErrors.None)),
            grades: Present.Length > 2
        )
        {
            HasShocks = HasShocks,
            IgnoresSurvival = HidesFailures,
        };
        Dictionary<ObservedRun, double> counts = [];
        foreach ((int unit, UnitHistory history) in units.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            ValueList<double> values = new([.. covariates.Select(name => history.Covariates[name])]);

            // Runs that were over when the log met the unit are given whole, and so say nothing.
            foreach (
                ObservedRun run in reader
                    .Read(history, unit)
                    .Where(run =>
                        run.Start + run.End > Math.Max(run.Start, history.EntryAge)
                        || (run.HasFailed && run.Start + run.End >= history.EntryAge * (1 - 1e-15))
                    )
            )
            {
                CollectionsMarshal.GetValueRefOrAddDefault(
                    counts,
                    run with
                    {
                        Entry = Math.Clamp(history.EntryAge - run.Start, 0, run.End),
                        Covariates = values,
                        IsSudden = HasShocks ? run.IsSudden : null,
                    },
                    out _
                ) += history.Count;
            }
        }

        reader.RequireNoFaults(nameof(histories), suggestsErrors: errors[0] == InspectionErrors.None);
        Runs =
        [
            .. counts
                .Select(pair => (pair.Key, pair.Value))
                .OrderBy(each => (each.Key.Start, each.Key.End, each.Key.Entry, each.Key.Findings.Count, each.Key.Outcome)),
        ];
    }

    public IReadOnlyList<StageFamily> StageFamilies { get; }

    public IReadOnlyList<string> Covariates { get; }

    public IReadOnlyList<InspectionMethod> Methods { get; }

    /// <summary>The stages that the model has.</summary>
    public WearStage[] Present { get; }

    public int Units { get; }

    /// <summary>Whether failures may be sudden, as they must be if any is marked so.</summary>
    public bool HasShocks { get; }

    public bool HidesFailures { get; }

    /// <summary>Whether only the likelihood can tell some failures' causes apart.</summary>
    public bool HasUnmarkedFailures => HasShocks && Runs.Any(each => each.Run is { HasFailed: true, IsSudden: null });

    public (ObservedRun Run, double Count)[] Runs { get; }

    /// <summary>The place that a stage takes in the integrals.</summary>
    public WearStage RoleOf(WearStage stage) => stage == Present[^1] ? WearStage.SevereDefect : stage;

    /// <summary>A run's stages, each in its place and at its virtual age.</summary>
    public RunStages StagesOf(ReadOnlySpan<StageDistribution> stages, double virtualAge) =>
        new(
            Present.Length > 1 ? new(stages[0], virtualAge) : AgedStage.Instant,
            Present.Length > 2 ? new(stages[1], virtualAge) : AgedStage.Instant,
            new(stages[(int)Present[^1]], virtualAge)
        );

    /// <summary>The chances of findings by the places of the states. A lone defect stage is in the last.</summary>
    public FindingChances Chances(Func<int, UnitState, UnitState, double> chance) =>
        new([.. Methods.Select(method => method.Name)], (method, state, finding) =>
            chance(method, state == UnitState.SevereDefect ? (UnitState)Present[^1] : state, finding)
        );

    public FindingChances Chances(InspectionErrors[] errors) => Chances((method, state, finding) => errors[method].Chance(state, finding));

    private static void RequireCovariates(ValueList<UnitHistory> units, IReadOnlyList<string> covariates)
    {
        (int Unit, string Fault)[] lacking =
        [
            .. from unit in units.Index()
            from name in covariates
            where !unit.Item.Covariates.ContainsKey(name)
            select (unit.Index, Guard.Text($"without '{name}' for {unit.Item.Name ?? "the unit"} at {unit.Index}")),
        ];
        if (lacking.Length > 0)
        {
            string faults = string.Join(", ", lacking.Select(each => each.Fault));
            throw Guard.OutOfRange(
                Guard.Text($"histories[{lacking[0].Unit}].Covariates"),
                faults,
                "given a value for each covariate, as must every other's"
            );
        }
    }
}

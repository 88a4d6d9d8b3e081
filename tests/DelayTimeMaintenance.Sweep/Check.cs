namespace DelayTimeMaintenance.Sweep;

/// <summary>One way to hold a part of the library against another.</summary>
/// <param name="Name">What reports and the command line call it. It also seeds the check's own random numbers.</param>
/// <param name="Share">The share of the cases that it is run on. The slow checks are run on fewer, and the slowest only when asked for.</param>
/// <param name="Run">Makes the comparisons.</param>
internal sealed record Check(string Name, double Share, Action<Trial, Draws> Run)
{
    public static IReadOnlyList<Check> All { get; } =
    [
        new("prices", 1, PriceChecks.OfRandomPolicies),
        new("handover", 1, HandoverChecks.OfRandomPolicies),
        new("json", 1, JsonChecks.OfResults),
        new("units", 1, InvarianceChecks.OfPrices),
        new("extra-cost", 0.3, InvarianceChecks.OfAConstantExtraCost),
        new("shutdowns", 0.5, PlantChecks.OfShutdowns),
        new("at-shutdowns", 0.3, PlantChecks.OfInspectionsAtShutdowns),
        new("design", 0.35, DesignChecks.OfTheDesign),
        new("constraints", 0.06, DesignChecks.OfConstraints),
        new("design-units", 0.04, InvarianceChecks.OfDesigns),
        new("shorten", 0.02, DesignChecks.OfTheShortVersion),
        new("simplify", 0.01, DesignChecks.OfTheSimplifiedRule),
        new("calendar", 0.3, CalendarChecks.OfARandomRule),
        new("search", 0.15, SearchChecks.OfAFreeSearch),
        new("constrained-search", 0.05, SearchChecks.OfAConstrainedSearch),
        new("full-search", 0, (trial, _) => SearchChecks.OfAFullSearch(trial)),
        new("plant-search", 0.005, PlantChecks.OfASlackConstraint),
        new("fit", 0.03, JsonChecks.OfAFit),
        new("truth", 0.2, FitChecks.OfTheTruth),
        new("practice", 0.15, PracticeChecks.OfASimulatedLog),
        new("duty", 0.15, PracticeChecks.OfADutyGroup),
        new("short-limits", 0.01, DesignChecks.OfLimitsOnAShortRule),
        new("repairs", 0.25, FitChecks.OfRepairedUnits),
        new("integrals", 0.1, IntegralChecks.OfThePapersEvents),
        new("work-plan", 0.05, WorkPlanChecks.OfARandomFleet),
    ];

    public static Check Named(string name) =>
        All.FirstOrDefault(check => check.Name == name)
        ?? throw new FormatException($"There is no check '{name}'. The checks are {string.Join(", ", All.Select(check => check.Name))}.");

    /// <summary>The checks that a sweep runs on a case.</summary>
    public static IEnumerable<Check> For(Case subject) => All.Where(check => subject.DrawsFor($"runs {check.Name}").Chance(check.Share));
}

// Goes from a maintenance log to its assets ranked by risk, each with its advice, and a five-year budget. Give --help for the arguments.
// It reads and fits the log as dtm does, and calls the library for the rest.
using System.CommandLine;
using DelayTimeMaintenance;
using DelayTimeMaintenance.Optimization;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;

const int Shown = 15;

RootCommand command = new("Ranks a log's assets by risk, with advice for each and a five-year budget.");
LogArguments arguments = new(command, usualFolder: Path.Combine("artifacts", "report"));
command.SetWork(
    (call, _, token) =>
    {
        IReadOnlyList<AssetClass> classes = arguments.ExportPath(call) is null
            ? [SimulatedPumps(arguments.Settings(call).Plant)]
            : arguments.Open(call, token).Classes;
        foreach (AssetClass assets in classes)
        {
            Advise(WithCosts(assets), arguments.Folder(call));
        }
    }
);
return Math.Min(await Dtm.RunAsync(command, args), Dtm.UnusableInput);

static AssetClass SimulatedPumps(Settings settings) =>
    new(
        "A simulated log of pumps",
        settings with
        {
            Layout = new() { CovariateColumns = ["coastal"] },
            From = settings.From ?? SimulatedLog.From,
            To = settings.To ?? SimulatedLog.To,
        },
        [.. SimulatedLog.Entries(assets: 120, seed: 1)]
    );

static AssetClass WithCosts(AssetClass assets)
{
    if (assets.Settings is not { Costs: null, Layout.CostColumn: null })
    {
        return assets;
    }

    Console.WriteLine("No Costs were given, so these are an example pump's, as is any lead time that was left out.");
    (MaintenanceCosts pump, double day) = (SimulatedLog.Costs, assets.Settings.Year / Settings.DaysInYear);
    GivenCosts costs = new(
        pump.Inspection,
        pump.Repair,
        pump.Failure,
        pump.InspectionReplacement,
        pump.AgeReplacement,
        pump.RegularSpare,
        pump.ExpeditedSpare,
        pump.ShortagePerTime / day,
        pump.HoldingPerTime / day
    );
    return new(
        assets.Name,
        assets.Settings with
        {
            Costs = costs,
            LeadTime = assets.Settings.LeadTime ?? (SimulatedLog.LeadTime.Mean * day),
        },
        assets.Entries
    );
}

static void Advise(AssetClass assets, string folder)
{
    (Wear wear, PriceList prices, double oneYear) = (
        new(assets),
        new(assets, assets.Log.ReadPractice().RepairsFailures),
        assets.Settings.Year
    );
    MaintenanceModel typical = prices.Model(wear.Typical, consequence: 0);
    bool mayRepair = prices.Repair.IsKnown && wear.Fit.ImprovementFactor is not null;
    OptimizationResult best = new PolicyOptimizer(prices.ForSearch(typical, mayRepair, keepsInspections: false)).Optimize(
        new() { SevereDefectLimit = CountRange.Between(1, mayRepair ? 3 : 1) }
    );
    MaintenancePolicy policy = best.Policy;
    Console.WriteLine(
        string.Join(
            '\n',
            [$"{assets.Name}: {wear.Histories.Count} units.", .. prices.Notes, .. assets.Log.Warnings.Take(Shown).Select(each => $"{each}")]
        )
    );
    Console.WriteLine(
        $"\nThe best policy for a typical unit costs {best.Evaluation.CostRate * oneYear:N0} a year. Times are in {new Words(assets.Settings).TimeUnit}s.\n{best.ToInstructions()}"
    );

    // Each unit has the model that its covariates give it. A log says nothing of spares, so none counts as ordered.
    UnitInService[] units =
    [
        .. assets
            .Log.UnitsInService()
            .Select(unit => unit with { Model = prices.Model(wear.Fit.For(unit.History.Covariates), consequence: 0) }),
    ];
    UnitAdvisor advisor = new(typical);
    var ranked =
        from unit in units
        let prognosis = advisor.Prognose(unit)
        let risk = prognosis.FailureProbability(within: oneYear)
        orderby risk descending
        select (unit, prognosis, risk);

    Console.WriteLine($"\nThe {Math.Min(Shown, units.Length)} of {units.Length} assets most likely to fail within a year, if left alone");
    Console.WriteLine($"{"Asset",-10}{"Age",6}{"Severe",8}{"Fails",8}{"Life left",11}  Today");
    foreach ((UnitInService unit, Prognosis prognosis, double risk) in ranked.Take(Shown))
    {
        Advice advice = advisor.Advise(unit, policy, seed: 1);
        string today = advice.IsDecisive ? $"{advice.Options[0].Action}" : $"{advice.Options[0].Action} or {advice.Options[1].Action}";
        Console.WriteLine(
            $"{unit.History.Name,-10}{unit.Age,6:F0}{prognosis.ProbabilityOf(UnitState.SevereDefect),8:P0}{risk,8:P0}{prognosis.MeanRemainingLife,11:F0}  {today}"
        );
    }

    int overdue = units.Count(unit =>
        unit.Age >= policy.AgeLimitIntervals * policy.InspectionInterval
        || unit.History.Observations.Count(entry => entry.Kind == ObservationKind.Repaired) >= policy.SevereDefectLimit
    );
    Console.WriteLine($"\n{overdue} units are already past the policy's limits on age or repairs, and the budget replaces them today.");

    FleetForecast forecast = new FleetForecaster(typical, policy) { Futures = 4000 }.Forecast(units, oneYear, periods: 5, seed: 1);
    Console.WriteLine($"{"Year",4}{"Failures",10}{"Replaced",10}{"Repairs",9}{"Mean cost",12}{"90% budget",12}");
    (double Year, ForecastPeriod Period)[] years = [.. forecast.Periods.Select((period, index) => (index + 1.0, period))];
    foreach ((double year, ForecastPeriod period) in years)
    {
        Console.WriteLine(
            $"{year,4}{period.Failures.Mean,10:F1}{period.PlannedReplacements.Mean,10:F1}{period.Repairs.Mean,9:F1}{period.Cost.Mean,12:N0}{period.Cost.Quantile(0.9),12:N0}"
        );
    }

    string path = Path.Combine(folder, "budget.svg");
    new Chart($"What {units.Length} assets will cost", Chart.Whole("Year from today"), Chart.Linear("Cost in thousands", 0))
        .Band(
            "10th to 90th percentile",
            years.Select(each => (each.Year, each.Period.Cost.Quantile(0.1) / 1000, each.Period.Cost.Quantile(0.9) / 1000))
        )
        .Line("Mean", years.Select(each => (each.Year, each.Period.Cost.Mean / 1000)), markers: true)
        .Save(path);
    Console.WriteLine($"The chart is {path}");
    Console.WriteLine(
        $"\nFive years will cost {forecast.Total.Cost.Mean:N0}, and nine times in ten less than {forecast.Total.Cost.Quantile(0.9):N0}."
    );
}

// Goes from a maintenance log to its assets ranked by risk, each with its advice, and a five-year budget. Give --help for the arguments.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.Samples;

const int Shown = 15;

return FittedLog.Run(args, log =>
{
    MaintenancePolicy policy = log.ChoosePolicy();
    MaintenanceModel typical = log.ModelOf(log.Typical);

    // Each unit has the model that its covariates give it. A log says nothing of spares, so none counts as ordered.
    UnitInService[] units =
    [
        .. log.Log.UnitsInService().Select(unit => unit with { Model = log.ModelOf(log.Fit.For(unit.History.Covariates)) }),
    ];
    UnitAdvisor advisor = new(typical);
    var ranked =
        from unit in units
        let prognosis = advisor.Prognose(unit)
        let risk = prognosis.FailureProbability(within: log.Year)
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

    FleetForecast forecast = new FleetForecaster(typical, policy) { Futures = 4000 }.Forecast(units, log.Year, periods: 5, seed: 1);
    Console.WriteLine($"{"Year",4}{"Failures",10}{"Replaced",10}{"Repairs",9}{"Mean cost",12}{"90% budget",12}");
    (double Year, ForecastPeriod Period)[] years = [.. forecast.Periods.Select((period, index) => (index + 1.0, period))];
    foreach ((double year, ForecastPeriod period) in years)
    {
        Console.WriteLine(
            $"{year,4}{period.Failures.Mean,10:F1}{period.PlannedReplacements.Mean,10:F1}{period.Repairs.Mean,9:F1}{period.Cost.Mean,12:N0}{period.Cost.Quantile(0.9),12:N0}"
        );
    }

    string path = Path.Combine(log.Options.Folder, "budget.svg");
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
});

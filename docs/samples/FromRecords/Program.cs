// Goes from a maintenance log to a fit, and on to a policy with its uncertainty. Give --help for the arguments.
using DelayTimeMaintenance;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Samples;

return FittedLog.Run(args, log =>
{
    Console.WriteLine($"\n{log.Fit}");
    if (log.Options.Path is null)
    {
        Console.WriteLine($"The truth, in that order: {string.Join(", ", SimulatedLog.Truth)}");
    }

    IReadOnlyList<AgeBand> bands = log.Fit.CheckAgainst(log.Histories, bands: 6);
    Console.WriteLine($"\nDoes the model fit? By age, the counts seen against those expected:\n  {string.Join("\n  ", bands)}");
    Chart chart = new("Counts by age: seen (points) and expected (lines)", Chart.Linear("Age in days"), Chart.Linear("Count", 0));
    (string Name, Func<AgeBand, ObservedCount> Count)[] kinds =
    [
        ("Normal", band => band.Normal),
        ("Minor", band => band.MinorDefect),
        ("Severe", band => band.SevereDefect),
        ("Failed", band => band.Failures),
    ];
    foreach ((string name, Func<AgeBand, ObservedCount> count) in kinds)
    {
        chart.Line(name, bands.Select(band => ((band.From + band.To) / 2, count(band).Expected)));
        chart.Points(bands.Select(band => ((band.From + band.To) / 2, count(band).Observed)));
    }

    string path = Path.Combine(log.Options.ChartFolder, "goodness-of-fit.svg");
    chart.Save(path);
    Console.WriteLine($"The chart is {path}");

    MaintenancePolicy policy = log.ChoosePolicy();
    Console.WriteLine("\nAllowing for the uncertainty in the fit:");
    Console.WriteLine(new UncertaintyAssessor(log.Typical, log.ModelOf(log.Typical)) { Rivals = log.Search }.Assess(policy, draws: 10));
});

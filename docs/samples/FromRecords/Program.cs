// Goes from a maintenance log to a report: the fit, a strategy, a work list and a budget. Give --help for the arguments.
using DelayTimeMaintenance.Samples;

return FittedLog.Run(args, log =>
{
    Console.WriteLine($"\n{log.Fit}");
    if (log.Options.Path is null)
    {
        Console.WriteLine($"The truth, in that order: {string.Join(", ", SimulatedLog.Truth)}");
    }

    Plan plan = new(log);
    Console.WriteLine($"\nThe strategy costs {plan.Strategy.CostRate:G4} a {log.Unit}, and today's practice {plan.Practice.CostRate:G4}:");
    Console.WriteLine(plan.Strategy.ToInstructions());
    Console.WriteLine($"\nThe report is {new Report(log, plan).Save()}");
});

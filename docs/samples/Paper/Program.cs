// Prices the paper's headline policies, and redraws its figures. The one optional argument is the folder for the charts.
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Samples;

PolicyEvaluator chimney = new(PaperExample.Chimney());
PolicyEvaluation headline = chimney.Evaluate(PaperExample.Policy);
Console.WriteLine(headline);
Console.WriteLine($"\n{"How its cycles end",-74}probability   of cost");
foreach (RenewalEvent renewal in headline.Events)
{
    Console.WriteLine($"{renewal.Number,4}  {renewal.Name,-70}{renewal.Probability,9:F6}{renewal.CostShare,10:P1}");
}

Console.WriteLine("\nThe paper's other headline policies");
Console.WriteLine(
    $"  (27, 7, 5) with ρ = 0: {new PolicyEvaluator(PaperExample.Chimney(improvementFactor: 0)).Evaluate(new(27, 7, 5)).CostRate:F6}"
);
Console.WriteLine($"  (46, 1, 2), no repair: {chimney.Evaluate(new(46, 1, 2)).CostRate:F6}");

string folder = args.FirstOrDefault() ?? Chart.DefaultFolder;
Console.WriteLine($"\nDrawing charts in {folder}");
foreach ((int index, (string name, Func<Chart> draw)) in PaperFigures.All.Index())
{
    Console.WriteLine($"[{index + 1}/{PaperFigures.All.Length}] {name}.svg");
    draw().Save(Path.Combine(folder, $"{name}.svg"));
}

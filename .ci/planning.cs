// Reads a model from JSON and asks the three planning questions, as a trimmed app would: with no reflection.
using System.Text.Json;
using System.Text.Json.Serialization;
using DelayTimeMaintenance;
using DelayTimeMaintenance.Planning;

MaintenanceModel chimney = JsonSerializer.Deserialize(
    """
    {
      "NormalStage": { "Family": "Weibull", "Rate": 0.008, "Shape": 1.3 },
      "MinorDefectStage": { "Family": "Weibull", "Rate": 0.013, "Shape": 1.7 },
      "SevereDefectStage": { "Family": "Weibull", "Rate": 0.021, "Shape": 2.3 },
      "Repair": { "ImprovementFactor": 0.5 },
      "LeadTime": { "Family": "Normal", "Mean": 30, "StandardDeviation": 7 },
      "Costs": {
        "Inspection": 20, "Repair": 50, "Failure": 6000, "InspectionReplacement": 400, "AgeReplacement": 1000,
        "RegularSpare": 150, "ExpeditedSpare": 600, "ShortagePerTime": 10, "HoldingPerTime": 4
      }
    }
    """,
    Stored.Default.MaintenanceModel
)!;
MaintenancePolicy policy = new(27, 3, 8);
UnitHistory findings = new([new(27, ObservationKind.Normal), new(54, ObservationKind.Normal), new(81, ObservationKind.MinorDefect)]);
UnitInService unit = new(findings, age: 90) { SpareOrderTime = 81 };

UnitAdvisor advisor = new(chimney);
double risk = advisor.Prognose(unit).FailureProbability(within: 30);
AdviceOption best = advisor.Advise(unit, policy, seed: 1).Options[0];
ForecastFigure cost = new FleetForecaster(chimney, policy).Forecast([unit], periodLength: 100, periods: 4, seed: 1).Periods[0].Cost;
Console.WriteLine($"Reflection: {JsonSerializer.IsReflectionEnabledByDefault}. Risk {risk:F7}; {best}; the first period costs {cost}");

bool isRight =
    Math.Abs(risk - 0.051932135) < 1e-7 && best.Action == UnitAction.Replace && Math.Abs(cost.Mean - 933.5) < (2 * cost.Error) + 2;
return isRight && !JsonSerializer.IsReflectionEnabledByDefault ? 0 : 1;

[JsonSerializable(typeof(MaintenanceModel))]
internal sealed partial class Stored : JsonSerializerContext;

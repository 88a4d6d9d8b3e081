using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Plays a policy on from today for a unit that does not fail, and notes the steps that it takes. For one thread.</summary>
internal sealed class Rehearsal(UnitSampler sampler, MaintenancePolicy policy, CancellationToken cancellationToken) : ICycleBook
{
    /// <summary>A policy that repairs this often with no inspection between is taken never to make one.</summary>
    private const int MostRepairs = 1000;

    private PolicySteps steps = new();

    /// <summary>The steps from today, or those after a finding at the next inspection.</summary>
    public PolicySteps Play(UnitState? finding)
    {
        OwnSpare spare = new(sampler.Model, this);
        SteppedUnit unit = new(sampler.Model, policy, this, spare, cancellationToken) { IsRehearsal = true, Log = [] };
        steps = new();
        sampler.Resume(unit, spare, sampler.DrawToday(unit));
        PlayToInspection(unit);
        if (finding is not null)
        {
            steps = new() { Finding = finding };
            unit.Step(finding);
            PlayToInspection(unit);
        }

        return steps;
    }

    public void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0) =>
        steps = counted switch
        {
            Figure.Orders => steps with { OrderAge = time },
            Figure.Repairs => steps with { RepairAge = steps.RepairAge ?? time },
            _ => steps,
        };

    public void Accrue(Figure? counted, Figure costKind, double price, double from, double to) { }

    public void End(in SimulatedEnding ending) => steps = steps with { ReplacementAge = ending.Time };

    private void PlayToInspection(SteppedUnit unit)
    {
        for (
            int most = unit.Cycle.Repairs + MostRepairs;
            unit is { IsRunning: true, InspectsNext: false, NextTime: < double.MaxValue } && unit.Cycle.Repairs < most;

        )
        {
            unit.Step();
        }

        steps = steps with { InspectionAge = unit is { IsRunning: true, InspectsNext: true } ? unit.NextTime : null };
    }
}

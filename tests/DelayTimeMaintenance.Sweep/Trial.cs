using System.Diagnostics;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Optimization;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Something that a check found.</summary>
/// <param name="Check">The check's name.</param>
/// <param name="Message">What is wrong, with the figures.</param>
internal sealed record Finding(string Check, string Message);

/// <summary>One case while it is being checked: the results that checks share, and what they have found. For one thread.</summary>
/// <param name="subject">The case.</param>
/// <param name="patience">How many times its limit on work a call may take before it is stopped.</param>
/// <param name="threads">How many cases are being checked at once.</param>
internal sealed class Trial(Case subject, double patience = 1, int threads = 1)
{
    private (bool IsDone, RuleDesign? Result) design;
    private string check = "";

    /// <summary>Close enough for comparisons with simulation and with bounds, and much faster than the default.</summary>
    public static QuadratureEngine Engine { get; } = new(tolerance: 1e-5);

    public Case Case => subject;

    public MaintenanceModel Model => subject.Model;

    public Scales Scales => subject.Scales;

    public List<Finding> Findings { get; } = [];

    /// <summary>Figures for the summary, such as gaps and times, each under its heading.</summary>
    public List<(string Heading, double Value)> Figures { get; } = [];

    /// <summary>The tick that the designer is given. For some cases it finds its own.</summary>
    public double? DesignersTick => subject.DrawsFor("own tick").Chance(0.1) ? null : Scales.Tick;

    /// <summary>The model's designed rule; null if the designer refuses the model.</summary>
    public RuleDesign? Design => (design = design.IsDone ? design : (true, DesignFor(Model, DesignersTick))).Result;

    public Trial Run(params IEnumerable<Check> checks)
    {
        foreach (Check each in checks)
        {
            (check, long start) = (each.Name, Stopwatch.GetTimestamp());
            try
            {
                each.Run(this, subject.DrawsFor(each.Name));
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Findings.Add(new(check, failure.ToString()));
            }

            Note($"seconds for '{check}'", Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return this;
    }

    public void Note(string heading, double value) => Figures.Add((heading, value));

    /// <summary>Counts a comparison, and reports it if it does not hold. A NaN never holds.</summary>
    public void Require(bool holds, FormattableString otherwise)
    {
        Note($"comparisons by '{check}'", 1);
        Findings.AddRange(holds ? [] : [new(check, Invariant(otherwise))]);
    }

    /// <summary>Makes one call to the library.</summary>
    /// <returns>Null if the library refused it, by naming a parameter and what that must be, or if it passed its limit on work.</returns>
    public T? Call<T>(WorkLimit limit, Func<CancellationToken, T?> call)
        where T : class
    {
        using WorkClock clock = new(patience * 1e6 * limit.MillionUnits, threads);
        try
        {
            return call(clock.Token);
        }
        catch (ArgumentException refusal) when (refusal.Message.StartsWith($"{refusal.ParamName} must ", StringComparison.Ordinal))
        {
            Note($"refusals of {limit.Call}", 1);
            return null;
        }
        catch (OperationCanceledException)
        {
            Require(!limit.IsPromised, $"Stopped {limit.Call} at its limit of {limit.MillionUnits} million units.");
            return null;
        }
        finally
        {
            Note($"million units for {limit.Call}", clock.Elapsed.TotalSeconds / WorkLimit.SecondsPerUnit / 1e6);
        }
    }

    public PolicyEvaluation? Price(MaintenanceModel model, MaintenancePolicy policy) =>
        Call(WorkLimit.Other, token => new PolicyEvaluator(model, Engine).Evaluate(policy, null, token));

    public RuleDesign? DesignFor(MaintenanceModel model, double? tick, double? failureRate = null, double? availability = null) =>
        Call((failureRate ?? availability) is null ? WorkLimit.Design : WorkLimit.ConstrainedDesign, token =>
            new RuleDesigner(model)
            {
                Tick = tick,
                MaximumFailureRate = failureRate,
                MinimumAvailability = availability,
                MaxDegreeOfParallelism = 1,
            }.Design(null, token)
        );

    public OptimizationResult? Optimize(WorkLimit limit, MaintenanceModel model, PolicySearch ranges, IntegrationEngine? engine) =>
        Call(limit, token => new PolicyOptimizer(model, engine).Optimize(ranges with { MaxDegreeOfParallelism = 1 }, null, token));
}

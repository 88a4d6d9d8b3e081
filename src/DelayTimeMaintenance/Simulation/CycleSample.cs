using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.RenewalEvents;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Simulation;

/// <summary>The sums over some simulated cycles.</summary>
internal sealed class CycleSample(MaintenanceModel model)
{
    private readonly Tally[] events = new Tally[EventTable.Count(model)];
    private (double CostCost, double CostLength, double LengthLength) products;

    public void Add((int Event, Tally Tally) cycle)
    {
        (double cost, double length) = (cycle.Tally.Cost(model.Costs), cycle.Tally.Length);
        events[cycle.Event] += cycle.Tally;
        AddProducts((cost * cost, cost * length, length * length));
    }

    public void Add(CycleSample other)
    {
        for (int i = 0; i < events.Length; i++)
        {
            events[i] += other.events[i];
        }

        AddProducts(other.products);
    }

    /// <summary>The means, with the ratio's 95% interval from the variance of cost − rate × length.</summary>
    public PolicyEvaluation ToEvaluation(MaintenancePolicy policy, int cycles)
    {
        Tally[] means = [.. events];
        Span<double> figures = MemoryMarshal.Cast<Tally, double>(means.AsSpan());
        TensorPrimitives.Divide(figures, cycles, figures);
        PolicyEvaluation result = PolicyEvaluation.FromEvents(model, policy, means);

        double rate = result.CostRate;
        double squares = Math.Max(0, products.CostCost - (2 * rate * products.CostLength) + (rate * rate * products.LengthLength));
        double standardError = Math.Sqrt(squares / (cycles - 1) / cycles) / result.CycleLength;
        double quantile = cycles > 100_000 ? Normal.InvCDF(0, 1, 0.975) : StudentT.InvCDF(0, 1, cycles - 1, 0.975);
        return result with { CostRateError = quantile * standardError, Converged = true, SampleSize = cycles };
    }

    private void AddProducts((double CostCost, double CostLength, double LengthLength) more) =>
        products = (products.CostCost + more.CostCost, products.CostLength + more.CostLength, products.LengthLength + more.LengthLength);
}

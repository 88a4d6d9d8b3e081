using System.Numerics.Tensors;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;
using MathNet.Numerics.Distributions;

namespace DelayTimeMaintenance.Simulation;

/// <summary>The sums over some simulated cycles.</summary>
internal sealed class CycleSample(MaintenanceModel model) : ICycleBook
{
    private readonly CycleAccount account = new();
    private readonly List<string> ruleEndings = [];
    private readonly double discountRate = model.DiscountRate;
    private (double CostCost, double CostLength, double LengthLength) products;

    // The cycle in play. An event's own cost leaves out that of running defective.
    private double cost;
    private double defectCost;

    /// <summary>The cost and the discounted length of the last cycle to end.</summary>
    public (double Cost, double Annuity) Last { get; private set; }

    /// <summary>The time that money is discounted to, and from which length counts.</summary>
    public double Origin { get; init; }

    public void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0) =>
        cost += account.Total.Occur(discountRate, counted, costKind, price, time - Origin, times, spacing);

    public void Accrue(Figure? counted, Figure costKind, double price, double from, double to)
    {
        double amount = account.Total.Accrue(discountRate, counted, costKind, price, from - Origin, to - Origin);
        (cost, defectCost) = (cost + amount, defectCost + (counted is null or Figure.Unseen ? amount : 0));
    }

    public void TakeOutOfService(double time) => account.Total.Count(Figure.Uptime, -time);

    public void End(in SimulatedEnding ending)
    {
        double annuity = Elementary.Annuity(discountRate, ending.Length - Origin);
        account.Total.Count(Figure.Probability, 1);
        account.Total.Count(Figure.Annuity, annuity);
        account.Total.Count(Figure.Length, ending.Length);
        account.Total.Count(Figure.Uptime, ending.Time);

        int index = ending.Kind is { } kind
            ? EventTable.IndexOf(kind, ending.Order)
            : EventTable.FirstNamed + (ending.Named!.AddedEvent ?? IndexOf(ending.Named.Name));
        AddEvent(index, new(1, cost - defectCost, ending.Length, 0));
        AddProducts((cost * cost, cost * annuity, annuity * annuity));
        (Last, cost, defectCost) = ((cost, annuity), 0, 0);
    }

    public void Add(CycleSample other)
    {
        RowMath.AddMultiple(other.account.Total, 1, account.Total);
        int firstOwn = EventTable.FirstNamed + model.AddedEvents.Count;
        for (int i = 0; i < other.account.Events.Length; i++)
        {
            AddEvent(i < firstOwn ? i : EventTable.FirstNamed + IndexOf(other.ruleEndings[i - firstOwn]), other.account.Events[i]);
        }

        AddProducts(other.products);
    }

    /// <summary>The means, with the ratio's 95% interval from the variance of cost − rate × length.</summary>
    public PolicyEvaluation ToEvaluation(MaintenancePolicy policy, int cycles)
    {
        double[] figures = account.ToFigures();
        TensorPrimitives.Divide(figures, cycles, figures);
        CycleAccount means = CycleAccount.FromFigures(figures);

        means.Total.At(Figure.Uptime) -= means.Total.At(Figure.Unseen);
        PolicyEvaluation result = RenewalReward.Evaluate(model, policy, means, ruleEndings);
        double rate = result.CostRate;
        double squares = Math.Max(0, products.CostCost - (2 * rate * products.CostLength) + (rate * rate * products.LengthLength));
        double standardError = Math.Sqrt(squares / (cycles - 1) / cycles) / means.Total.At(Figure.Annuity);
        return result with { CostRateError = Quantile95(cycles) * standardError, Converged = true, SampleSize = cycles };
    }

    /// <summary>The standard errors in the half-width of a 95% interval for the mean of a sample.</summary>
    public static double Quantile95(int sampleSize) =>
        sampleSize > 100_000 ? 1.959963984540054 : StudentT.InvCDF(0, 1, sampleSize - 1, 0.975);

    private int IndexOf(string ruleEnding)
    {
        if (!ruleEndings.Contains(ruleEnding))
        {
            ruleEndings.Add(ruleEnding);
        }

        return model.AddedEvents.Count + ruleEndings.IndexOf(ruleEnding);
    }

    private void AddEvent(int index, EventTally more)
    {
        ref EventTally sum = ref account.Event(index);
        sum = new(sum.Probability + more.Probability, sum.Cost + more.Cost, sum.Length + more.Length, 0);
    }

    private void AddProducts((double CostCost, double CostLength, double LengthLength) more) =>
        products = (products.CostCost + more.CostCost, products.CostLength + more.CostLength, products.LengthLength + more.LengthLength);
}

namespace DelayTimeMaintenance.Recursion;

/// <summary>
/// The cycles whose latest repair falls on one tick and that have had the same number of repairs: the paper's P_m(T_p),
/// either for those that have ordered the spare or for those that have not.
/// </summary>
/// <param name="repairs">m. Where a policy does not count that far, the last cohort stands for all higher counts too.</param>
/// <param name="firstOrder">The interval at whose end the first order in <see cref="ByOrder"/> is placed.</param>
/// <param name="orders">How many consecutive orders are told apart.</param>
internal sealed class Cohort(int repairs, int firstOrder, int orders)
{
    public int Repairs { get; } = repairs;

    public int FirstOrder { get; } = firstOrder;

    public double Probability { get; set; }

    /// <summary>The sum over the cycles of probability × repairs made.</summary>
    public double RepairSum { get; set; }

    /// <summary>The sum over the cycles of probability × the tick of the order.</summary>
    public double OrderTickSum { get; set; }

    /// <summary>P_m(p, q). An order whose spare has surely come is left out unless it is asked for: only the sum above needs it.</summary>
    public double[] ByOrder { get; } = orders > 0 ? new double[orders] : [];

    /// <summary>Adds cycles of which the orders from a given interval on are known.</summary>
    public void Add(in Share share, double factor, ReadOnlySpan<double> byOrder, int byOrderFrom)
    {
        Probability += share.Probability;
        RepairSum += share.Repairs + share.Probability;
        OrderTickSum += share.OrderTicks;
        for (int i = Math.Max(0, FirstOrder - byOrderFrom); i < byOrder.Length; i++)
        {
            ByOrder[byOrderFrom + i - FirstOrder] += factor * byOrder[i];
        }
    }

    /// <summary>One cohort for each order time that is likelier than a threshold.</summary>
    public IEnumerable<Cohort> SplitByOrder(int ticksPerInterval, double threshold)
    {
        for (int i = 0; i < ByOrder.Length; i++)
        {
            double probability = ByOrder[i];
            if (probability > threshold)
            {
                Cohort part = new(Repairs, FirstOrder + i, 1)
                {
                    Probability = probability,
                    RepairSum = probability * Repairs,
                    OrderTickSum = probability * (FirstOrder + i) * ticksPerInterval,
                };
                part.ByOrder[0] = probability;
                yield return part;
            }
        }
    }
}

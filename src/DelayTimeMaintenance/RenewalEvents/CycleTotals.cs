namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>The expectations over a cycle that decide between policies.</summary>
internal readonly record struct CycleTotals(double Cost, double Length, double Failures, double Wait, double Probability)
{
    /// <summary>The number of members.</summary>
    public const int Size = 5;

    public static CycleTotals operator +(in CycleTotals x, in CycleTotals y) =>
        new(x.Cost + y.Cost, x.Length + y.Length, x.Failures + y.Failures, x.Wait + y.Wait, x.Probability + y.Probability);

    /// <summary>Where each member of the totals at an index lies, when a list of totals is read as plain figures.</summary>
    public static (int Cost, int Length, int Failures, int Wait, int Probability) Positions(int index) =>
        (Size * index, (Size * index) + 1, (Size * index) + 2, (Size * index) + 3, (Size * index) + 4);
}

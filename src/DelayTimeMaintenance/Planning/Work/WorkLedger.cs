namespace DelayTimeMaintenance.Planning;

/// <summary>What a work plan counts in each period.</summary>
internal enum WorkFigure
{
    Spent,
    Cost,
    Failures,
    Inspections,
    Repairs,
    Replacements,
    Backlog,

    /// <summary>The first of the units in each <see cref="UnitState"/> at the period's end.</summary>
    Normal,
    MinorDefect,
    SevereDefect,
    FailedUnseen,

    /// <summary>The price of the work that was asked for and not granted.</summary>
    Refused,

    /// <summary>The inspections that were worth making and lay beyond the cap.</summary>
    MissedInspections,

    /// <summary>What the best of those would have saved.</summary>
    MissedSaving,
}

/// <summary>The figures of one future, period by period. For one thread.</summary>
/// <param name="periods">How many are played.</param>
/// <param name="discountPerPeriod">The discount rate times a period.</param>
internal sealed class WorkLedger(int periods, double discountPerPeriod)
{
    public const int Columns = (int)WorkFigure.MissedSaving + 1;

    private int row;
    private double worth;

    /// <summary>For each period, its <see cref="Columns"/> figures.</summary>
    public double[] Figures { get; } = new double[periods * Columns];

    public double PresentCost { get; private set; }

    public double this[WorkFigure figure] => Figures[row + (int)figure];

    public void Clear()
    {
        Array.Clear(Figures);
        PresentCost = 0;
    }

    public void Open(int date) => (row, worth) = (date * Columns, Math.Exp(-discountPerPeriod * date));

    public void Add(WorkFigure figure, double amount) => Figures[row + (int)figure] += amount;

    public void Pay(double amount, double presentAmount)
    {
        Add(WorkFigure.Cost, amount);
        PresentCost += presentAmount;
    }

    /// <summary>Books one piece of planned work.</summary>
    public void PayOnDate(WorkFigure work, double price)
    {
        Add(work, 1);
        Add(WorkFigure.Spent, work == WorkFigure.Inspections ? 0 : price);
        Pay(price, worth * price);
    }
}

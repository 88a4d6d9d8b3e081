using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;
using DelayTimeMaintenance.Simulation;

namespace DelayTimeMaintenance.Planning;

/// <summary>Files what happens in simulated cycles under the period that it falls in. For one thread.</summary>
/// <param name="sums">For each future, for each period, its <see cref="Columns"/> figures.</param>
/// <param name="periodLength">The length of a period.</param>
/// <param name="periods">How many there are.</param>
internal sealed class PeriodBook(double[] sums, double periodLength, int periods) : ICycleBook
{
    public const int Columns = 7;
    private const int PlannedReplacements = 1;
    private const int Cost = 6;

    /// <summary>A period includes its end, however the times round.</summary>
    private readonly double perTime = (1 - 1e-12) / periodLength;

    public int Future { get; set; }

    /// <summary>When the cycle in play began, from today. Each ending moves it on to the next cycle's start.</summary>
    public double CycleStart { get; set; }

    /// <summary>The figures of a period, from its columns.</summary>
    public static ForecastPeriod ToPeriod(double start, double end, Func<int, ForecastFigure> column) =>
        new()
        {
            Start = start,
            End = end,
            Failures = column(0),
            PlannedReplacements = column(PlannedReplacements),
            Repairs = column(2),
            Inspections = column(3),
            SparesOrdered = column(4),
            SparesExpedited = column(5),
            Cost = column(Cost),
        };

    [MethodImpl(Hot.Path)]
    public void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0)
    {
        int column = counted switch
        {
            Figure.Failures => 0,
            Figure.Repairs => 2,
            Figure.Inspections => 3,
            Figure.Orders => 4,
            Figure.Expedited => 5,
            _ => -1,
        };
        for (int period = PeriodOf(time); period < periods && times > 0; period = PeriodOf(time))
        {
            double count = times == 1 ? 1 : Math.Clamp(Math.Floor((((period + 1) / perTime) - CycleStart - time) / spacing) + 1, 1, times);
            Add(period, Cost, price * count);
            if (column >= 0)
            {
                Add(period, column, count);
            }

            (time, times) = (time + (count * spacing), times - count);
        }
    }

    [MethodImpl(Hot.Path)]
    public void Accrue(Figure? counted, Figure costKind, double price, double from, double to)
    {
        for (int period = PeriodOf(from); period < periods && to > from; period++)
        {
            double until = Math.Clamp(((period + 1) * periodLength) - CycleStart, from, to);
            Add(period, Cost, price * (until - from));
            from = until;
        }
    }

    public void End(in SimulatedEnding ending)
    {
        if (ending.Kind != CycleEnding.Failure && PeriodOf(ending.Time) is int period && period < periods)
        {
            Add(period, PlannedReplacements, 1);
        }

        CycleStart += ending.Length;
    }

    private int PeriodOf(double time) => (int)Math.Clamp((CycleStart + time) * perTime, 0, periods);

    private void Add(int period, int column, double amount) => sums[(((Future * periods) + period) * Columns) + column] += amount;
}

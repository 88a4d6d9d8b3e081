using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Hears of everything that happens in a simulated cycle, with its time from the cycle's start and its undiscounted price.</summary>
internal interface ICycleBook
{
    /// <summary>Something is counted and paid for at a time, and perhaps again at even spaces.</summary>
    void Occur(Figure? counted, Figure costKind, double price, double time, double times = 1, double spacing = 0);

    /// <summary>Time passes in some condition, at a price for each unit of it.</summary>
    void Accrue(Figure? counted, Figure costKind, double price, double from, double to);

    /// <summary>An inspection or a repair takes the unit out of service for a time from now, while its clock runs on.</summary>
    void TakeOutOfService(double time) { }

    /// <summary>The cycle comes to its ending.</summary>
    void End(in SimulatedEnding ending);
}

/// <summary>How a simulated cycle ended.</summary>
/// <param name="Time">When, before any wait or downtime.</param>
/// <param name="Length">The cycle's whole length.</param>
/// <param name="Kind">The ending, unless it is a named one.</param>
/// <param name="Named">The named ending, otherwise.</param>
/// <param name="Order">Whether and when the spare was ordered.</param>
internal readonly record struct SimulatedEnding(
    double Time,
    double Length,
    CycleEnding? Kind,
    Replacement? Named,
    SpareOrder Order
);

using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Runs;

/// <summary>The times at which a policy can act, and the spare's delivery seen on them. Orders fall on whole intervals.</summary>
internal sealed class TickGrid
{
    private double[] waits = [];

    public TickGrid(double interval, int ticksPerInterval, LeadTime leadTime)
    {
        (Tick, TicksPerInterval, LeadTime) = (interval / ticksPerInterval, ticksPerInterval, leadTime);
        (IntervalsPerTick, MeanLeadTime) = (1.0 / ticksPerInterval, leadTime.Mean);
        LongestLag = (int)Math.Min(Math.Ceiling(leadTime.Longest / Tick), int.MaxValue / 2);
        LeadTimeBends = leadTime.Longest > 0 ? leadTime.Bends(Tick) : [];
    }

    /// <summary>T/k.</summary>
    public double Tick { get; }

    /// <summary>k.</summary>
    public int TicksPerInterval { get; }

    public double IntervalsPerTick { get; }

    public LeadTime LeadTime { get; }

    public double MeanLeadTime { get; }

    /// <summary>The most ticks after an order at which the spare may still have been awaited during the tick.</summary>
    public int LongestLag { get; }

    public double[] LeadTimeBends { get; }

    /// <summary>The earliest interval whose order may still be awaited during a tick.</summary>
    public int FirstAwaitedOrder(int tick) => Math.Max(1, (tick - LongestLag + TicksPerInterval - 1) / TicksPerInterval);

    /// <summary>The expected wait for the spare if the cycle ends this many ticks after the order.</summary>
    public double Wait(int lag)
    {
        if (lag >= LongestLag)
        {
            return 0;
        }

        // Threads may race to extend the table; each builds a whole one, so any of them will do.
        double[] known = waits;
        if (lag >= known.Length)
        {
            known = new double[Math.Min(LongestLag, (2 * lag) + 16)];
            for (int i = 0; i < known.Length; i++)
            {
                known[i] = i * Tick;
            }

            LeadTime.ToExpectedWait(known);
            waits = known;
        }

        return known[lag];
    }
}

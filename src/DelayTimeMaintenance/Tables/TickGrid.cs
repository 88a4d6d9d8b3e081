using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>The times at which a policy can act, with the spare's delivery, the shocks and the discounting seen on them.</summary>
internal sealed class TickGrid
{
    /// <summary>A spare that is due on a tick has come by it, however the two times round.</summary>
    private const double JustAfter = 1 + 1e-12;

    /// <summary>A failure that lies unseen is divided by the chance of no shock, so that chance then stops falling once it is negligible.</summary>
    private readonly double mostShocks;

    public TickGrid(double tick, MaintenanceModel model, LeadTime leadTime)
    {
        (Tick, LeadTime, ShockRate) = (tick, leadTime, model.ShockRate);
        mostShocks = model.HiddenFailures is null ? double.PositiveInfinity : -Elementary.LowestExponent;
        LongestLag = (int)Math.Min(Math.Ceiling(leadTime.Longest / (tick * JustAfter)), int.MaxValue / 2);
        Counts = new Measure(this, model.ShockRate, 0);
        Money = model.DiscountRate == 0 ? Counts : new Measure(this, model.ShockRate, model.DiscountRate);
        Bends = leadTime.Longest > 0 ? leadTime.Bends(tick) : [];
        HasSmoothWait = leadTime.IsSmoothOver(tick) && Money.Decay * tick < 1;
        HasPlainWait = HasSmoothWait || (leadTime is ObservedLeadTime { Deliveries.Length: 1 } && Money.Decay * tick < 1);
        if (Money.Decay * tick > 3)
        {
            double[] rates = [Counts.Decay, Money.Decay];
            Bends =
            [
                .. Bends,
                .. rates.Distinct().SelectMany(rate => (double[])[2 / rate, 6 / rate, 14 / rate, 30 / rate]).Where(time => time < tick),
            ];
        }
    }

    /// <summary>T/k.</summary>
    public double Tick { get; }

    public LeadTime LeadTime { get; }

    public double ShockRate { get; }

    /// <summary>The ticks after an order by which the spare has surely come.</summary>
    public int LongestLag { get; }

    /// <summary>A tick, or the mean lead time if that is less: the scale by which a wait is negligible or not.</summary>
    public double ShortWait => Math.Min(Tick, Counts.Wait(0));

    /// <summary>Weighs probabilities, counts and times.</summary>
    public Measure Counts { get; }

    /// <summary>Weighs costs. Without discounting it is <see cref="Counts"/> itself.</summary>
    public Measure Money { get; }

    public bool IsDiscounted => Money != Counts;

    /// <summary>Whether the wait is close to one polynomial over any tick.</summary>
    public bool HasSmoothWait { get; }

    /// <summary>Whether it is that, or two straight lines that meet at a known time.</summary>
    public bool HasPlainWait { get; }

    /// <summary>The times of failure, counted from any tick, around which the wait or the decay bends sharply.</summary>
    public double[] Bends { get; }

    /// <summary>The chance of no shock in a run's first ticks, by which its weights are divided.</summary>
    [MethodImpl(Hot.Small)]
    public double NoShockIn(int ticks) => Math.Exp(-Math.Min(ShockRate * (ticks * Tick), mostShocks));

    /// <summary>The factor by which that chance falls during one of them.</summary>
    [MethodImpl(Hot.Small)]
    public double NoShockDuring(int tick) =>
        ShockRate * ((tick + 1) * Tick) <= mostShocks ? Counts.TickDecay : NoShockIn(tick + 1) / NoShockIn(tick);

    /// <summary>The chance that the spare is still out this many ticks after the order.</summary>
    public double StillOut(int lag) => lag >= LongestLag ? 0 : LeadTime.Survival(lag * Tick * JustAfter);
}

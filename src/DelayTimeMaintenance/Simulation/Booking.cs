using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Simulation;

/// <summary>Enters what an <see cref="ICycleBook"/> hears of in a tally, discounted to time 0. Each method returns the amount.</summary>
internal static class Booking
{
    public static double Occur(
        this ref Tally tally,
        double discountRate,
        Figure? counted,
        Figure costKind,
        double price,
        double time,
        double times = 1,
        double spacing = 0
    )
    {
        tally.Count(counted, times);
        double worth =
            discountRate == 0 ? times
            : times == 1 ? Math.Exp(-discountRate * time)
            : Math.Exp(-discountRate * time)
                * Elementary.Annuity(discountRate, times * spacing)
                / Elementary.Annuity(discountRate, spacing);
        return tally.Pay(costKind, price * worth);
    }

    public static double Accrue(
        this ref Tally tally,
        double discountRate,
        Figure? counted,
        Figure costKind,
        double price,
        double from,
        double to,
        double times = 1
    )
    {
        if (!(to > from))
        {
            return 0;
        }

        tally.Count(counted, times * (to - from));
        return tally.Pay(
            costKind,
            price * times * (discountRate == 0 ? to - from : Math.Exp(-discountRate * from) * Elementary.Annuity(discountRate, to - from))
        );
    }

    public static void Count(this ref Tally tally, Figure? figure, double amount)
    {
        if (figure is { } counted)
        {
            tally.At(counted) += amount;
        }
    }
}

using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Optimization;

/// <summary>Meets constraints by raising the price of failures and of time out of service, just far enough.</summary>
internal static class PenaltySearch
{
    /// <summary>A penalty grows by this factor until its constraint is met, at most this many times.</summary>
    private const double Growth = 4;
    private const int MostRaises = 10;

    /// <summary>The share of the penalties that is needed is then found to one part in two to this power.</summary>
    private const int Halvings = 6;

    /// <summary>A penalty starts where it adds this share to the cost rate.</summary>
    private const double FirstShare = 0.1;

    /// <summary>The share of the work that is left which one raise may take, so that some remains for the later ones.</summary>
    private const double ShareOfOneRaise = 0.3;

    /// <returns>The best table that meets the constraints, or else the nearest miss; null if none could be made within the limit on work.</returns>
    public static Draft? Run(TickLadder ladder, PolicySearch search, Job job)
    {
        Merit MeritOf(Draft draft) => Merit.Of(draft.Result, search);
        bool Meets(Draft draft) => MeritOf(draft).ConstraintRatio <= 1 - SearchContext.Clearance;
        if (ladder.Descend(default, job.Part(0, search.IsConstrained ? 0.2 : 0.8)) is not { } best)
        {
            return null;
        }

        (Penalties tooLow, Penalties enough, double scale) = (default, default, best.Result.CostRate);
        for (int raise = 0; !Meets(best) && raise < MostRaises; raise++)
        {
            (ConstraintRatios ratios, tooLow) = (MeritOf(best).Ratios, enough);
            static double Raised(double penalty, double ratio, double first) =>
                ratio < 1 - SearchContext.Margin ? penalty : Math.Max(Growth * penalty, first);
            enough = new(
                Raised(enough.Failure, ratios.Failures, FirstShare * scale / best.Result.FailureRate),
                Raised(enough.Downtime, ratios.Unavailability, FirstShare * scale / (1 - best.Result.Availability))
            );
            if (ladder.Descend(enough, job.Part(0.2, 0.6).Round(raise).WithinShare(ShareOfOneRaise)) is not { } raised)
            {
                return best;
            }

            best = raised;
        }

        for (int halving = 0; enough != default && Meets(best) && halving < Halvings; halving++)
        {
            Penalties middle = new((tooLow.Failure + enough.Failure) / 2, (tooLow.Downtime + enough.Downtime) / 2);
            if (ladder.Reprice(best, middle, job) is not { } draft)
            {
                break;
            }

            (tooLow, enough) = Meets(draft) ? (tooLow, middle) : (middle, enough);
            best = Meets(draft) && draft.Result.CostRate <= best.Result.CostRate ? draft : best;
            job.Reach(0.6 + (0.3 * halving / Halvings));
        }

        return best;
    }
}

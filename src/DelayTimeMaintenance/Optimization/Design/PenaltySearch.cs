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

    /// <returns>The best table that meets the constraints, or else the nearest miss; and the floor.</returns>
    public static (Draft Draft, double Floor) Run(MaintenanceModel model, TickLadder ladder, PolicySearch search, Job job)
    {
        Merit MeritOf(Draft draft) => Merit.Of(draft.Result, search);
        bool Meets(Draft draft) => MeritOf(draft).ConstraintRatio <= 1 - SearchContext.Clearance;
        Draft best = ladder.Descend(model, job.Part(0, search.IsConstrained ? 0.2 : 0.8));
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
            best = ladder.Descend(enough.AddedTo(model), job.Part(0.2, 0.6).Round(raise));
        }

        for (int halving = 0; enough != default && Meets(best) && halving < Halvings; halving++)
        {
            Penalties middle = new((tooLow.Failure + enough.Failure) / 2, (tooLow.Downtime + enough.Downtime) / 2);
            Draft draft = ladder.On(best.Induction, middle.AddedTo(model), best.Rate, job) with
            {
                IsCoarsened = best.IsCoarsened,
                BlendError = best.BlendError,
                IsFirst = best.IsFirst,
            };
            (tooLow, enough) = Meets(draft) ? (tooLow, middle) : (middle, enough);
            best = Meets(draft) && draft.Result.CostRate <= best.Result.CostRate ? draft : best;
            job.Reach(0.6 + (0.3 * halving / Halvings));
        }

        // A rule that meets the constraints pays at most this much in penalties. Discounted ones are not what the constraints count.
        enough = model.DiscountRate > 0 || !Meets(best) ? default : enough;
        double paid = (enough.Failure * search.MaximumFailureRate ?? 0) + (enough.Downtime * (1 - search.MinimumAvailability) ?? 0);
        return (best, ladder.FloorOf(best, enough.AddedTo(model)) - paid);
    }

    /// <summary>Further costs of each failure, and of each unit of time out of service.</summary>
    private readonly record struct Penalties(double Failure, double Downtime)
    {
        public MaintenanceModel AddedTo(MaintenanceModel model)
        {
            (MaintenanceCosts costs, Downtimes times) = (model.Costs, model.Downtimes);
            return model with
            {
                HiddenFailures = model.HiddenFailures is { } hidden ? hidden with { CostPerTime = hidden.CostPerTime + Downtime } : null,
                Costs = costs with
                {
                    Failure = costs.Failure + Failure + (Downtime * times.Failure),
                    AgeReplacement = costs.AgeReplacement + (Downtime * times.PlannedReplacement),
                    InspectionReplacement = costs.InspectionReplacement + (Downtime * times.PlannedReplacement),
                    Inspection = costs.Inspection + (Downtime * times.Inspection),
                    Repair = costs.Repair + (Downtime * times.Repair),
                    ShortagePerTime = costs.ShortagePerTime + Downtime,
                },
            };
        }
    }
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>The ticks until a plant closes, as lanes. A value is then all the cost until it does, so an ending costs its successors too.</summary>
/// <remarks>The spare comes at once, and its price is part of the ending's. Only a failure takes time.</remarks>
internal sealed class ClosingLanes : TickLanes
{
    /// <param name="model">The prices.</param>
    /// <param name="tick">The tick's length.</param>
    /// <param name="surcharges">For each lane before the close, what the owner's moves cost in it beyond their prices.</param>
    /// <param name="newUnit">The value of a new unit in each lane.</param>
    public ClosingLanes(MaintenanceModel model, double tick, Surcharges surcharges, double[] newUnit)
        : base(model, tick, rate: 0, surcharges.OfWork.Count)
    {
        double[] ByLane(Func<int, double> whileOpen) => [.. Enumerable.Range(0, Width).Select(lane => lane < Here ? whileOpen(lane) : 0)];
        double NewAt(int lane) => lane < Here ? newUnit[lane] : 0;
        double Failed(int lane)
        {
            (double downtime, double ready) = (model.Downtimes.Failure, Math.Min(Here, lane + (model.Downtimes.Failure / tick)));
            return Costs.Failure
                + (Math.Exp(-model.DiscountRate * downtime) * double.Lerp(NewAt((int)ready), NewAt((int)ready + 1), ready % 1));
        }

        (Closes, StaysOut, RepairSurcharge) = (true, ByLane(_ => 1), ByLane(lane => surcharges.OfWork[lane]));
        InspectionSurcharge = surcharges.OfInspections is { } barred ? ByLane(lane => barred[lane]) : [];
        NormalReplacement = ByLane(lane => Costs.AgeReplacement + surcharges.OfWork[lane] + NewAt(lane));
        DefectReplacement = ByLane(lane => Costs.InspectionReplacement + surcharges.OfWork[lane] + NewAt(lane));
        FoundFailure = Failure = ByLane(Failed);
        FailureSlope = ByLane(lane => (Failed(lane + 1) - Failed(lane)) / tick);
        LeastFailure = ByLane(lane => Math.Min(Failed(lane), Failed(lane + 1)));
    }
}

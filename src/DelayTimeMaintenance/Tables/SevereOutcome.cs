namespace DelayTimeMaintenance.Tables;

/// <summary>What some severe defects do over one tick, leaving shocks aside.</summary>
/// <param name="Survives">The probability of no failure by the tick's end.</param>
/// <param name="Fails">The probability of a failure during the tick.</param>
/// <param name="FailureTime">The integral over those failures of the time from the tick's start, weighed as a count.</param>
/// <param name="FailureAnnuity">The same time, weighed as money.</param>
internal readonly record struct SevereOutcome(double Survives, double Fails, double FailureTime, double FailureAnnuity)
{
    public static SevereOutcome operator +(SevereOutcome x, SevereOutcome y) =>
        new(x.Survives + y.Survives, x.Fails + y.Fails, x.FailureTime + y.FailureTime, x.FailureAnnuity + y.FailureAnnuity);
}

namespace DelayTimeMaintenance.Optimization;

/// <summary>Each constrained figure of a policy as a multiple of its maximum; 0 where there is no constraint.</summary>
internal readonly record struct ConstraintRatios(double Failures, double Waiting, double Unavailability, double Unseen)
{
    public const int Count = 4;

    public double Tightest => Math.Max(Math.Max(Failures, Waiting), Math.Max(Unavailability, Unseen));

    public double this[int constraint] =>
        constraint switch
        {
            0 => Failures,
            1 => Waiting,
            2 => Unavailability,
            _ => Unseen,
        };
}

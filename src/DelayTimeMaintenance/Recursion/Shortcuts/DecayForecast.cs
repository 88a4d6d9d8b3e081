namespace DelayTimeMaintenance.Recursion;

/// <summary>Foresees the step of a chain at which too few cycles will be left to matter.</summary>
/// <remarks>The cumulative hazard of their ending is taken to go on growing as the power of the step that it has lately followed.</remarks>
internal sealed class DecayForecast(double negligible)
{
    private (double Step, double Hazard) earlier;
    private (double Step, double Hazard) later;

    /// <param name="step">The step now.</param>
    /// <param name="left">The probability of the cycles that have not ended.</param>
    public double End(int step, double left)
    {
        double hazard = -Math.Log(Math.Clamp(left, 1e-300, 1 - 1e-15));
        (earlier, later) = step >= 2 * later.Step ? (later, (step, hazard)) : (earlier, later);
        double power = earlier.Step > 0 ? Math.Max(1, Math.Log(hazard / earlier.Hazard) / Math.Log(step / earlier.Step)) : 1;
        return step * Math.Pow(-Math.Log(negligible) / hazard, 1 / power);
    }
}

using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;

namespace DelayTimeMaintenance.Estimation;

/// <summary>One term of a run's likelihood: the likelihood of some records under wear alone, times a factor for the shocks.</summary>
/// <param name="Records">The records.</param>
/// <param name="LogFactor">The factor's logarithm.</param>
/// <param name="Slope">The slope of that in the shock rate.</param>
internal readonly record struct ShockTerm(ObservedRun Records, double LogFactor, double Slope);

/// <summary>Writes a run's likelihood under wear and shocks as a sum of positive terms.</summary>
internal static class ShockTerms
{
    /// <param name="run">The run.</param>
    /// <param name="rate">The shock rate λ.</param>
    /// <param name="order">The nodes over the time in which a failure of known cause was found to have come.</param>
    /// <param name="terms">Receives the terms.</param>
    public static void Write(ObservedRun run, double rate, int order, List<ShockTerm> terms)
    {
        terms.Clear();
        if (rate == 0 || run.IsSudden != true)
        {
            terms.Add(new(run, -rate * run.End, -run.End));
        }

        if (rate == 0 || !run.HasFailed || run is { Outcome: RunOutcome.Failed, IsSudden: false })
        {
            return;
        }

        (double from, double width) = (run.LastRunning, run.End - run.LastRunning);
        if (run.Outcome == RunOutcome.Failed)
        {
            terms.Add(Shock(run.RunningAt(run.End, run.End), rate, run.End, 1));
        }
        else if (run.IsSudden is null)
        {
            // Either no shock came and it wore out, which is the first term, or one came, whatever the wear did.
            double chance = -Elementary.ExpM1(-rate * width);
            terms.Add(new(run.RunningAt(from, from), Math.Log(chance) - (rate * from), (width * (1 - chance) / chance) - from));
        }
        else
        {
            // The first shock comes at some time between: to a unit still running, or to one that has worn out by then.
            GaussNodes quadrature = GaussNodes.OfOrder(Math.Min(order, GaussNodes.MostExactOrder));
            for (int node = 0; node < quadrature.Nodes.Length; node++)
            {
                double time = from + (width * quadrature.Nodes[node]);
                ObservedRun before = run.IsSudden == true ? run.RunningAt(time, from) : run with { End = time };
                terms.Add(Shock(before, rate, time, width * quadrature.Weights[node]));
            }
        }
    }

    private static ShockTerm Shock(ObservedRun records, double rate, double time, double weight) =>
        new(records, Math.Log(rate * weight) - (rate * time), (1 / rate) - time);
}

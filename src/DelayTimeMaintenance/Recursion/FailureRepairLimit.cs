using System.Runtime.InteropServices;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Prices repaired failures, which start runs between ticks, as the limit of ever finer ticks. Safe to share between threads.</summary>
/// <remarks>
/// In a pass, such a run starts at the end of its failure's tick. The error of that is a power series in the tick's length, so passes on ticks
/// cut into 1, 2, 3, … parts are extrapolated to 0. Each level of the engine adds one, and the levels' difference is the error.
/// </remarks>
/// <param name="plan">The pass on the rule's own ticks.</param>
/// <param name="figures">The figures of a pass under an approximation.</param>
internal sealed class FailureRepairLimit(CyclePlan plan, Func<CyclePlan, Approximation, double[]> figures)
{
    /// <summary>The coarsest ticks are at most this share of the life of the most worn run that cycles reach.</summary>
    private const double ShareOfLife = 0.5;

    /// <summary>Where inspections can end a cycle, it is taken to last no more than this many lives of a new unit.</summary>
    private const double MostLives = 10;
    private const int MostTicks = 2000;

    /// <summary>Extrapolation magnifies the passes' own errors, so those are held this far below its tolerance.</summary>
    private const double Magnification = 1e-3;

    /// <summary>Beyond this many passes, that outweighs what another gains.</summary>
    private const int MostPasses = 8;

    /// <summary>The passes by which quadrature corrects another engine.</summary>
    private const int CorrectingParts = 6;

    private static readonly QuadratureEngine Correcting = new(tolerance: 1e-5);

    private readonly int fewestParts = FewestParts(plan);
    private readonly Dictionary<QuadratureEngine, List<double[]>> passes = [];

    public static bool IsNeeded(MaintenanceModel model) => model.RepairsFailureAfter(0) && model.HiddenFailures is null;

    public double[] Under(Approximation approximation)
    {
        if (approximation is RefiningEngine.AtOneLevel { Engine: QuadratureEngine engine } level)
        {
            try
            {
                int count = level.Level + (engine.Tolerance >= 1e-4 ? 2 : 3);
                level.IsLastAffordable = count >= MostPasses;
                return Extrapolate(engine, count, approximation.Job);
            }
            catch (UnpriceablePolicyException refusal) when (refusal.IsWorkLimit)
            {
                level.IsUnaffordable = true;
                throw;
            }
        }

        // Extrapolating would magnify another engine's noise. It takes the coarsest pass, and quadrature the step from there to the limit.
        double[][] parts = Estimate.Padded([
            figures(plan.InParts(fewestParts), approximation),
            Extrapolate(Correcting, CorrectingParts, approximation.Job),
            Extrapolate(Correcting, 1, approximation.Job),
        ]);
        return [.. parts[0].Select((figure, i) => figure + parts[1][i] - parts[2][i])];
    }

    private static int FewestParts(CyclePlan plan)
    {
        (MaintenanceModel model, double tick) = (plan.Model, plan.Grid.Tick);
        double life = model.StagesOfRun(0).DurationAt(1);
        double oldest = Math.Min(plan.LastTick * tick, (1.0 + model.FailureRepair!.Limit ?? double.PositiveInfinity) * 2 * life);
        oldest =
            plan.Played.AgeLimitIntervals != 1 && model.CanFind(UnitState.SevereDefect)
                ? Math.Min(oldest, Math.Max(tick, MostLives * life))
                : oldest;
        double worn = model.FailureRepair.Limit is null
            ? model.StagesOfRun(oldest).DurationAt(1)
            : Math.Max(life / 8, model.StagesOfRun(oldest / 2).DurationAt(1));
        double parts = Math.Ceiling(tick * ((1 / Math.Min(life, worn)) + model.ShockRate) / ShareOfLife);
        return parts * Math.Max(1, oldest / tick) <= MostTicks || parts == 1
            ? (int)parts
            : throw new UnpriceablePolicyException(
                Guard.Text(
                    $"one under which repaired failures do not pile up, but by age {oldest:G4} under ({plan.Policy}) they come every {worn:G3}. Set a lower age limit, or a FailureRepair.Limit."
                ),
                isWorkLimit: true
            );
    }

    private double[] Extrapolate(QuadratureEngine engine, int count, Job job)
    {
        lock (passes)
        {
            List<double[]> known = CollectionsMarshal.GetValueRefOrAddDefault(passes, engine, out _) ??= [];
            QuadratureEngine inner = new(Math.Max(1e-11, Magnification * engine.Tolerance));
            while (known.Count < count)
            {
                known.Add(figures(plan.InParts(fewestParts * (known.Count + 1)), inner.AtLevel(1, job.Silent)));
            }

            double[][] padded = Estimate.Padded([.. known.Take(count)]);
            double[] limit = new double[padded[0].Length];
            for (int parts = 1; parts <= count; parts++)
            {
                // Lagrange's weight, at 0, of the point 1/parts.
                double weight = Enumerable
                    .Range(1, count)
                    .Where(other => other != parts)
                    .Aggregate(1.0, (product, other) => product * parts / (parts - other));
                RowMath.AddMultiple(padded[parts - 1], weight, limit);
            }

            return limit;
        }
    }
}

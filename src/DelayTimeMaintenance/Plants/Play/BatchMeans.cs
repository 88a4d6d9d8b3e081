using DelayTimeMaintenance.Planning;
using DelayTimeMaintenance.RenewalEvents;

namespace DelayTimeMaintenance.Plants;

/// <summary>Turns stretches of a plant's time into figures with their intervals.</summary>
/// <param name="plant">The plant.</param>
/// <param name="batches">Stretches of one length after the warm-up, undiscounted. Each has a tally for each group, then the plant's own.</param>
/// <param name="length">That length.</param>
/// <param name="openings">With discounting, independent starts whose money is discounted, each with the time at which it ends.</param>
/// <param name="warmUp">The length of the warm-up.</param>
internal sealed class BatchMeans(Plant plant, Tally[][] batches, double length, (Tally[] Tallies, double End)[] openings, double warmUp)
{
    /// <summary>Halves of the horizon that differ by this many standard errors show a plant that is still drifting.</summary>
    private const double Drift = 5;

    public bool Drifts(int perStream)
    {
        double[][] halves =
        [
            .. batches
                .Index()
                .GroupBy(batch => batch.Index % perStream < perStream / 2, batch => Sum(batch.Item, .., Figure.Cost))
                .Select(half => half.ToArray()),
        ];
        return halves is [{ Length: > 3 } early, { Length: > 3 } late]
            && (SampleMean.Of(early), SampleMean.Of(late)) is var (first, second)
            && Math.Abs(first.Mean - second.Mean) > (Drift / 2 * double.Hypot(first.Error, second.Error)) + (1e-3 * first.Mean);
    }

    public PlantEvaluation ToEvaluation(bool converged)
    {
        ((double cost, double costError), (double down, double downError)) = (Money(.., Figure.Cost), PerTime(^1.., Figure.Outage));
        ((double fill, double fillError), (double failures, double failuresError)) = (FillRate(..), PerTime(.., Figure.Failures));
        return new()
        {
            CostRate = cost,
            CostRateError = costError,
            Availability = Math.Max(0, 1 - down),
            AvailabilityError = downError,
            FillRate = fill,
            FillRateError = fillError,
            FailureRate = failures,
            FailureRateError = failuresError,
            SparesOnShelf = PerTime(.., Figure.Hold).Mean,
            UnitsWaiting = PerTime(.., Figure.Wait).Mean,
            Costs = Costs(..),
            SetUpCostRate = Money(.., Figure.SetUpCost).Mean,
            OutageCostRate = Money(.., Figure.OutageCost).Mean,
            Groups = [.. plant.Groups.Select((group, i) => OfGroup(group.Name, i..(i + 1), down))],
            Horizon = batches.Length * length,
            WarmUp = warmUp,
            Converged = converged,
        };
    }

    public static double Sum(Tally[] tallies, Range groups, Figure figure)
    {
        double sum = 0;
        foreach (ref Tally tally in tallies.AsSpan(groups))
        {
            sum += tally.At(figure);
        }

        return sum;
    }

    private GroupEvaluation OfGroup(string name, Range group, double plantDown)
    {
        ((double cost, double costError), (double up, double upError)) = (Money(group, Figure.Cost), PerTime(group, Figure.Uptime));
        ((double fill, double fillError), (double failures, double failuresError)) = (FillRate(group), PerTime(group, Figure.Failures));
        return new()
        {
            Name = name,
            CostRate = cost,
            CostRateError = costError,
            Availability = Math.Min(1, up),
            AvailabilityError = upError,
            FillRate = fill,
            FillRateError = fillError,
            FailureRate = failures,
            FailureRateError = failuresError,
            SparesOnShelf = PerTime(group, Figure.Hold).Mean,
            UnitsWaiting = PerTime(group, Figure.Wait).Mean,
            Costs = Costs(group),
            OutageShare = plantDown > 0 ? Math.Min(1, PerTime(group, Figure.Outage).Mean / plantDown) : 0,
        };
    }

    private (double Mean, double Error) PerTime(Range groups, Figure figure) =>
        SampleMean.Of([.. batches.Select(batch => Sum(batch, groups, figure) / length)]);

    private (double Mean, double Error) Money(Range groups, Figure figure)
    {
        (double rate, double error) = PerTime(groups, figure);
        if (openings.Length == 0)
        {
            return (rate, error);
        }

        // After its opening, each start goes on at the settled rate.
        double[] settled = Array.ConvertAll(openings, each => Math.Exp(-plant.DiscountRate * each.End));
        (double mean, double openingError) = SampleMean.Of([
            .. openings.Select((each, i) => (plant.DiscountRate * Sum(each.Tallies, groups, figure)) + (settled[i] * rate)),
        ]);
        return (mean, double.Hypot(openingError, settled.Average() * error));
    }

    private CostBreakdown Costs(Range groups)
    {
        Tally rates = default;
        foreach (Figure figure in Enum.GetValues<Figure>().Where(figure => figure >= Figure.InspectionCost))
        {
            rates.At(figure) = Money(groups, figure).Mean;
        }

        return CostBreakdown.Of(rates);
    }

    private (double Mean, double Error) FillRate(Range groups)
    {
        (double filled, double ended) = (PerTime(groups, Figure.Filled).Mean, PerTime(groups, Figure.Probability).Mean);
        return ended == 0
            ? (0, 1)
            : (
                filled / ended,
                SampleMean
                    .Of([
                        .. batches.Select(batch =>
                            Sum(batch, groups, Figure.Filled) - (filled / ended * Sum(batch, groups, Figure.Probability))
                        ),
                    ])
                    .Error / (ended * length)
            );
    }
}

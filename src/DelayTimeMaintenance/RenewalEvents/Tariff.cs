using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>What each flow of a pass costs, and which figures it counts towards. Every price of the integrals is here.</summary>
internal sealed class Tariff(CyclePlan plan)
{
    private readonly MaintenanceCosts costs = plan.Model.Costs;
    private readonly Downtimes downtimes = plan.Model.Downtimes;
    private readonly double discountRate = plan.Model.DiscountRate;

    /// <summary>Whether a channel counts for a cohort. A repair asked for is an ending on the last run, and a repair on any other.</summary>
    public static bool Applies(Channel channel, bool isLastRun) =>
        isLastRun
            ? channel.Flow != Flow.OrdersAtRepair
            : channel.Flow == Flow.Ends || !channel.IsByEnding || channel.Index != Endings.RepairLimit;

    public static bool IsRepair(Channel channel, bool isLastRun) =>
        !isLastRun && channel is { Flow: Flow.Ends, Index: Endings.RepairLimit };

    /// <summary>Adds an amount of a flow to the totals, and to the event that it ends in, if it is by ending.</summary>
    public void Add(Channel channel, double amount, bool isLastRun, ref Tally total, ref EventTally ending)
    {
        (double count, double money) = (channel.Discounted ? 0 : amount, channel.Discounted || discountRate == 0 ? amount : 0);
        switch (channel.Flow)
        {
            case Flow.Running:
                total.At(Figure.Length) += count;
                total.At(Figure.Uptime) += count;
                total.At(Figure.Shocks) += count * plan.Model.ShockRate;
                total.At(Figure.Annuity) += money;
                Hold(ref total, channel.Ordered ? count : 0, channel.Ordered ? money : 0);
                break;
            case Flow.MinorDefectTime:
                total.Pay(Figure.MinorDefectCost, money * costs.MinorDefectPerTime);
                break;
            case Flow.SevereDefectTime:
                total.Pay(Figure.SevereDefectCost, money * costs.SevereDefectPerTime);
                break;
            case Flow.Unseen:
                total.At(Figure.Length) += count;
                total.At(Figure.Unseen) += count;
                total.At(Figure.Annuity) += money;
                total.Pay(Figure.UnseenCost, money * plan.Model.HiddenFailures!.CostPerTime);
                Hold(ref total, channel.Ordered ? count : 0, channel.Ordered ? money : 0);
                break;
            case Flow.FailureRepairs:
                total.At(Figure.Failures) += count;
                total.At(Figure.FailureRepairs) += count;
                total.Pay(Figure.FailureRepairCost, money * plan.Model.FailureRepair!.Cost);
                break;
            case Flow.Inspections:
                total.At(Figure.Inspections) += count;
                total.At(Figure.ByMethod + Math.Max(0, channel.Index - 1)) += channel.Index > 0 ? count : 0;
                total.At(Figure.Uptime) -= count * plan.Model.Method(channel.Index).Downtime;
                total.Pay(channel.Index > 0 ? Figure.MethodCost : Figure.InspectionCost, money * plan.Model.Method(channel.Index).Cost);
                break;
            case Flow.Orders or Flow.OrdersAtRepair:
                total.At(Figure.Orders) += count;
                total.Pay(Figure.RegularSpareCost, money * costs.RegularSpare);
                Hold(ref total, -count * plan.Grid.Counts.Wait(0), -money * plan.Grid.Money.Wait(0));
                break;
            case Flow.Ends when IsRepair(channel, isLastRun):
                total.At(Figure.Repairs) += count;
                total.At(Figure.Uptime) -= count * downtimes.Repair;
                total.Pay(Figure.RepairCost, money * costs.Repair);
                break;
            case Flow.Ends:
                End(channel, count, money, ref total, ref ending);
                break;
            case Flow.Wait:
                total.At(Figure.Wait) += count;
                total.At(Figure.Length) += count;

                // The wait also puts the replacement off, which then weighs less.
                total.At(Figure.Annuity) += money * Math.Exp(-discountRate * DowntimeOf(channel));
                ending.Length += count;
                ending.Cost += total.Pay(Figure.ShortageCost, money * costs.ShortagePerTime) + Hold(ref total, count, money);
                break;
            case Flow.EndTime:
                ending.Length += amount;
                break;
            case Flow.Spent:
                ending.Cost += amount;
                break;
            case Flow.OwnCost:
                ending.OwnCost += money;
                ending.Cost += total.Pay(Figure.OwnReplacementCost, money);
                break;
            case Flow.AtUsualCost:
                ending.Cost += total.Pay(Figure.InspectionReplacementCost, money * costs.InspectionReplacement);
                break;
            default:
                ending.Cost += total.Pay(Figure.ExtraCost, money);
                break;
        }
    }

    private double DowntimeOf(Channel channel) => channel.Ending == CycleEnding.Failure ? downtimes.Failure : downtimes.PlannedReplacement;

    private double Hold(ref Tally total, double count, double money)
    {
        total.At(Figure.Hold) += count;
        return total.Pay(Figure.HoldingCost, money * costs.HoldingPerTime);
    }

    private void End(Channel channel, double count, double money, ref Tally total, ref EventTally ending)
    {
        double downtime = DowntimeOf(channel);
        total.At(Figure.Probability) += count;
        total.At(Figure.Failures) += channel.Ending == CycleEnding.Failure ? count : 0;
        total.At(Figure.Length) += count * downtime;
        total.At(Figure.Annuity) += money * Elementary.Annuity(discountRate, downtime);
        ending.Probability += count;
        ending.Length += count * downtime;
        if (channel.Ending is { } kind)
        {
            ending.Cost += total.Pay(kind.CostKind(), money * costs.Of(kind));
        }

        if (!channel.Ordered)
        {
            total.At(Figure.Expedited) += count;
            ending.Cost += total.Pay(Figure.ExpeditedSpareCost, money * costs.ExpeditedSpare);
        }
    }
}

using System.Runtime.InteropServices;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Planning;

/// <summary>One piece of work that a unit asks for.</summary>
/// <param name="Unit">The unit's position in the fleet.</param>
/// <param name="Work">The work.</param>
/// <param name="Price">What it takes of the budget: its money, or 1 for an inspection.</param>
/// <param name="Saving">What it saves.</param>
/// <param name="Rank">What it saves for each unit of the budget that it adds to the unit's cheaper work.</param>
internal readonly record struct WorkRequest(int Unit, WorkKind Work, double Price, double Saving, double Rank) : IComparable<WorkRequest>
{
    public int CompareTo(WorkRequest other) =>
        Rank != other.Rank ? other.Rank.CompareTo(Rank)
        : Unit != other.Unit ? Unit.CompareTo(other.Unit)
        : Price.CompareTo(other.Price);
}

/// <summary>Shares out one date's budget: the steps that save most for what they add come first, while they fit. For one thread.</summary>
/// <param name="units">The size of the fleet.</param>
internal sealed class Funding(int units)
{
    /// <summary>A sum that passes the budget by less than this share of it does so only by rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly List<WorkRequest> requests = [];

    /// <summary>For each unit, the position of the request that it was granted, or −1.</summary>
    private readonly int[] granted = [.. Enumerable.Repeat(-1, units)];
    private double asked;

    /// <summary>All the requests, which <see cref="Grant"/> leaves in order of rank if they do not all fit.</summary>
    public ReadOnlySpan<WorkRequest> Requests => CollectionsMarshal.AsSpan(requests);

    public bool IsGranted(int request) => granted[requests[request].Unit] == request;

    /// <summary>Whether a unit was granted none of its requests.</summary>
    public bool HasNothing(int unit) => granted[unit] < 0;

    public void Clear()
    {
        foreach (ref readonly WorkRequest request in Requests)
        {
            granted[request.Unit] = -1;
        }

        requests.Clear();
        asked = 0;
    }

    public void Ask(int unit, WorkKind work, double price, double saving, double rank)
    {
        requests.Add(new(unit, work, price, saving, rank));
        asked += price;
    }

    /// <summary>Asks for a unit's repair, its replacement or both, as far as they pay.</summary>
    public void Ask(int position, FleetUnit unit, in Savings savings)
    {
        (WorkKind Work, double Price, double Saving) cheap = (WorkKind.Repair, unit.PriceOf(WorkKind.Repair), savings.Repair);
        (WorkKind Work, double Price, double Saving) dear = (WorkKind.Replacement, unit.PriceOf(WorkKind.Replacement), savings.Replacement);
        (cheap, dear) = cheap.Price < dear.Price ? (cheap, dear) : (dear, cheap);
        if (cheap.Saving > 0)
        {
            Ask(position, cheap.Work, cheap.Price, cheap.Saving, cheap.Saving / cheap.Price);
        }

        // If the dearer work saves more for each unit of money, the cheaper is only what to fall back on.
        if (dear.Saving > Math.Max(0, cheap.Saving))
        {
            double step = cheap.Saving > 0 ? (dear.Saving - cheap.Saving) / (dear.Price - cheap.Price) : double.PositiveInfinity;
            Ask(position, dear.Work, dear.Price, dear.Saving, Math.Min(step, dear.Saving / dear.Price));
        }
    }

    /// <summary>Grants the requests.</summary>
    /// <param name="inHand">The budget that has come.</param>
    /// <param name="toCome">What later dates will add to it. A step that must wait for that is saved for, and those below it wait too.</param>
    /// <param name="ranksAll">Whether to put the requests in order even if all of them fit.</param>
    public void Grant(double inHand, double toCome, bool ranksAll = false)
    {
        if (asked > inHand || ranksAll)
        {
            CollectionsMarshal.AsSpan(requests).Sort();
        }

        inHand *= 1 + Rounding;
        for (int i = 0; i < requests.Count; i++)
        {
            ref readonly WorkRequest request = ref Requests[i];
            (double price, double saving) = granted[request.Unit] is >= 0 and int before
                ? (requests[before].Price, requests[before].Saving)
                : default;
            if (request.Saving > saving && request.Price - price <= inHand)
            {
                (granted[request.Unit], inHand) = (i, inHand - (request.Price - price));
            }
            else if (request.Saving > saving && request.Price - price <= inHand + toCome)
            {
                (inHand, toCome) = (0, 0);
            }
        }
    }
}

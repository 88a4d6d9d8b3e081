using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Recursion;

/// <summary>Asks a rule once for each visit that it can tell from the others. Safe to share between threads.</summary>
internal sealed class RuleAnswers(MaintenanceModel model, MaintenancePolicy policy)
{
    /// <summary>The memories that a rule may use, beyond one for each tick so far.</summary>
    private const int MostMemories = 20_000;

    private readonly Lock gate = new();
    private readonly Dictionary<(Knowledge, UnitState?, VisitFacts), Decision> answers = [];
    private readonly List<VisitFacts> readings = [];
    private readonly HashSet<int> memories = [];
    private readonly List<string> endings = [];

    public AppliedRule Rule { get; } = new(model, policy);

    /// <summary>The names of the rule's own endings, in the order in which they were met.</summary>
    public IReadOnlyList<string> Endings => endings;

    /// <summary>The decision at a visit, and the facts that the rule read to make it.</summary>
    /// <param name="known">What is known, on ticks that are some parts of the rule's own.</param>
    /// <param name="parts">How many parts.</param>
    /// <param name="finding">The finding.</param>
    public (Decision Decision, VisitFacts Facts) Ask(Knowledge known, int parts, UnitState? finding)
    {
        known = new(
            known.Memory,
            0,
            false,
            known.Spare,
            known.Lag / parts,
            0,
            known.Tick / parts,
            known.OrderTick / parts,
            known.Repairs,
            known.LastRepairTick / parts
        );
        known = known with
        {
            Spare = known.SpareOrdered ? SpareStatus.Awaited : known.Spare,
            Lag = policy.Rule is TableRule ? known.Lag : 0,
        };
        lock (gate)
        {
            foreach (VisitFacts facts in readings)
            {
                if (answers.TryGetValue((known.Keeping(facts, policy.ShorteningDivisor), finding, facts), out Decision? given))
                {
                    return (given, facts);
                }
            }

            VisitReads reads = new();
            Visit visit = VisitAt(known, finding, reads);
            if (policy.Rule is not TableRule && memories.Add(known.Memory) && memories.Count > MostMemories + known.Tick)
            {
                throw Rule.Fault(
                    "has a memory that grows without bound",
                    visit,
                    Guard.Text($"It has taken {memories.Count} values; keep only what decisions depend on.")
                );
            }

            Decision decision = Rule.Decide(visit);
            if (!readings.Contains(reads.Facts))
            {
                readings.Add(reads.Facts);
            }

            answers.Add((known.Keeping(reads.Facts, policy.ShorteningDivisor), finding, reads.Facts), decision);
            return (decision, reads.Facts);
        }
    }

    /// <summary>An ending's position among the model's added events, and after those the rule's own.</summary>
    public int IndexOf(Replacement ending)
    {
        lock (gate)
        {
            if (ending.AddedEvent is null && !endings.Contains(ending.Name))
            {
                endings.Add(ending.Name);
            }

            return ending.AddedEvent ?? model.AddedEvents.Count + endings.IndexOf(ending.Name);
        }
    }

    private Visit VisitAt(Knowledge known, UnitState? finding, VisitReads reads) =>
        new(known.Tick, policy.TimeOf(known.Tick), reads)
        {
            TicksPerInterval = policy.ShorteningDivisor,
            Finding = finding,
            Memory = known.Memory,
            SpareOrdered = known.SpareOrdered,
            OrderTime = known.SpareOrdered ? policy.TimeOf(known.OrderTick) : null,
            Lag = known.Lag,
            Repairs = known.Repairs,
            LastRepairTime = known.Repairs > 0 ? policy.TimeOf(known.LastRepairTick) : null,
        };
}

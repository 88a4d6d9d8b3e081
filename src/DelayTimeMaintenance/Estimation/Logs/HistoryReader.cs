using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Turns histories into runs, and finds every entry that the model cannot have produced.</summary>
/// <param name="states">The true states that the model has, each as 1 or 0.</param>
/// <param name="chances">Which findings are possible in them.</param>
/// <param name="grades">Whether the two grades of defect are told apart.</param>
/// <param name="hidesFailures">Whether a finding of normal says something even of a unit that has no defect stage.</param>
internal sealed class HistoryReader(ByState states, FindingChances chances, bool grades, bool hidesFailures = false)
{
    private readonly List<Observation> findings = [];
    private readonly List<(RecordFault Fault, FaultKind Kind)> faults = [];

    // The run being read: its start, its last entry, and the states that it may be in at its last finding.
    private double start;
    private double last;
    private double lastFinding;
    private ByState possible;
    private ObservedRun? failed;
    private double idle;
    private double lastRepair;
    private bool hasFailedUnseen;

    /// <summary>Whether an inspection can miss a hidden failure. A finding of normal that no running unit could give then shows such a failure.</summary>
    public bool MissesFailures { get; init; }

    /// <summary>Whether a failure that is not marked as wear may be a shock, which needs no time for wear before it.</summary>
    public bool HasShocks { get; init; }

    /// <summary>Whether a unit's being still in place says nothing, since it may have failed unseen.</summary>
    public bool IgnoresSurvival { get; init; }

    /// <summary>Throws if any entry read so far was faulty.</summary>
    public void RequireNoFaults(string paramName, bool suggestsErrors)
    {
        if (faults.Count > 0)
        {
            throw new InvalidRecordsException(
                [.. faults.OrderBy(each => (each.Fault.Unit, each.Fault.Position))],
                paramName,
                suggestsErrors
            );
        }
    }

    /// <summary>A history's runs, in order. The last ends at its last entry.</summary>
    public List<ObservedRun> Read(UnitHistory history, int unit)
    {
        List<ObservedRun> runs = [];
        HashSet<double> repairTimes =
        [
            .. history.Observations.Where(entry => entry.Kind == ObservationKind.Repaired).Select(entry => entry.Time),
        ];
        HashSet<double> failureTimes = [.. history.Observations.Where(entry => entry.IsFailure).Select(entry => entry.Time)];
        (idle, lastRepair) = (0, repairTimes.DefaultIfEmpty(-1).Max());
        Begin(0);
        foreach ((int position, Observation entry) in history.Observations.Index().OrderBy(x => (x.Item.Time, RankAmongTies(x.Item.Kind))))
        {
            // Where a defect is repaired, a finding of normal at the same time is the check after the repair.
            bool confirmsRepair =
                entry.Kind == ObservationKind.Normal
                && failed is null
                && repairTimes.Contains(entry.Time)
                && (
                    possible.Normal == 0
                    || failureTimes.Contains(entry.Time)
                    || (findings is [.., { Kind: not ObservationKind.Normal }] && lastFinding == entry.Time)
                );
            if (!confirmsRepair && (ProblemWith(entry) ?? Apply(entry, history.EntryAge, runs)) is var (kind, problem))
            {
                faults.Add(
                    (
                        new()
                        {
                            Unit = unit,
                            UnitName = history.Name,
                            Position = position,
                            Observation = entry,
                            Problem = problem,
                        },
                        kind
                    )
                );
            }
        }

        runs.Add(failed ?? RunSoFar());
        return runs;
    }

    private static int RankAmongTies(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.Normal => 1,
            ObservationKind.Repaired => 3,
            ObservationKind.Failed or ObservationKind.FoundFailed => 2,
            _ => 0,
        };

    private void Begin(double time)
    {
        (start, last, lastFinding, possible, failed) = (time, time, time, new(1, 0, 0), null);
        hasFailedUnseen = false;
        findings.Clear();
    }

    private ObservedRun RunSoFar() => new(start, new([.. findings]), last - start) { Idle = idle, HasFailedUnseen = hasFailedUnseen };

    private (FaultKind, string)? ProblemWith(Observation entry) =>
        entry switch
        {
            { Time: not (>= 0 and < double.PositiveInfinity) } => (FaultKind.Malformed, "has a time that is not finite and at least 0"),
            _ when !Enum.IsDefined(entry.Kind) => (FaultKind.Malformed, "is not a known kind of observation"),
            _ when !chances.Knows(entry.Method) => (
                FaultKind.Malformed,
                $"names the method '{entry.Method}', which is not among the InspectionMethods"
            ),
            { Kind: not ObservationKind.Repaired } when failed is not null => (
                FaultKind.AfterFailure,
                Guard.Text($"comes after the failure at {start + failed.End:G10}")
            ),
            _ => null,
        };

    /// <summary>Adds an entry to the run, or leaves it out and says why it cannot be.</summary>
    private (FaultKind, string)? Apply(Observation entry, double entryAge, List<ObservedRun> runs)
    {
        const string NoTime = "leaves no time for wear since the start, the repair or the milder finding at the same moment";
        switch (entry.Kind)
        {
            case ObservationKind.Failed or ObservationKind.FoundFailed:
                // Even a failure that cannot be is the end of the run.
                (bool isExact, double running) = (
                    entry.Kind == ObservationKind.Failed,
                    entry.Time < entryAge ? last : Math.Max(last, entryAge)
                );
                failed = RunSoFar() with
                {
                    End = entry.Time - start,
                    Outcome = isExact ? RunOutcome.Failed : RunOutcome.FoundFailed,
                    LastRunning = isExact ? 0 : running - start,
                    IsSudden = entry.IsSudden,
                };
                return entry.Time < entryAge && entry.Time > lastRepair
                        ? (FaultKind.BeforeEntry, Guard.Text($"comes before the unit's EntryAge of {entryAge:G10}, when it was running"))
                    : (
                        isExact
                            ? entry.Time == lastFinding && possible.Severe == 0 && !(entry.IsSudden ?? HasShocks)
                            : entry.Time == running
                    )
                        ? (FaultKind.NoTimeForWear, NoTime)
                    : null;
            case ObservationKind.Repaired:
                last = entry.Time;
                runs.Add(failed ?? RunSoFar());
                idle += failed is null ? 0 : Math.Max(0, entry.Time - start - failed.End);
                Begin(entry.Time);
                return null;
            case ObservationKind.NotFailed when IgnoresSurvival:
                return null;
            case ObservationKind.NotFailed:
            case ObservationKind.Normal
                when !hidesFailures && states.Sum == states.Normal && chances.Of(ObservationKind.Defective, entry.Method).Normal == 0:
                last = entry.Time;
                return null;
            default:
                break;
        }

        ObservationKind kind = grades || entry.Kind == ObservationKind.Normal ? entry.Kind : ObservationKind.Defective;
        ByState chance = chances.Of(kind, entry.Method);
        ByState later = states * new ByState(possible.Normal, possible.Normal + possible.Minor, possible.Sum);
        ByState now = chance * (entry.Time > lastFinding ? later : possible);
        if (MissesFailures && kind == ObservationKind.Normal && (now.Sum == 0 || hasFailedUnseen) && entry.Time > lastFinding)
        {
            hasFailedUnseen = true;
            return null;
        }

        if (hasFailedUnseen)
        {
            return (FaultKind.AfterFailure, "follows a finding of normal that only a unit which had failed unseen could have given");
        }

        if (now.Sum == 0)
        {
            return (chance * later).Sum > 0 ? (FaultKind.NoTimeForWear, NoTime)
                : (chance * states).Sum > 0 ? (FaultKind.Backwards, Backwards(kind))
                : (
                    FaultKind.NoSuchStage,
                    kind == ObservationKind.Normal
                        ? "is normal, but the model has no normal stage"
                        : "is a defect, but the model has no defect stage"
                );
        }

        (possible, last, lastFinding) = (new(Math.Sign(now.Normal), Math.Sign(now.Minor), Math.Sign(now.Severe)), entry.Time, entry.Time);
        findings.Add(entry with { Time = entry.Time - start, Kind = kind });
        return null;
    }

    private string Backwards(ObservationKind kind)
    {
        Observation worse = findings.Find(finding =>
            chances.Of(finding) is var chance && chance.Normal == 0 && (kind == ObservationKind.Normal || chance.Minor == 0)
        );
        return Guard.Text(
            $"follows the {(kind == ObservationKind.Normal ? "" : "severe ")}defect found at {start + worse.Time:G10} with no repair between"
        );
    }
}

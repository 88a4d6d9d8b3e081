using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Turns histories into runs, and finds every entry that the model cannot have produced.</summary>
/// <param name="defectStages">How many defect stages the model has. With one, a defect of any grade is in that stage.</param>
internal sealed class HistoryReader(int defectStages)
{
    private readonly Dictionary<ObservedRun, double> counts = [];
    private ObservedRun run;

    public List<RecordFault> Faults { get; } = [];

    /// <summary>Each distinct run with how often it occurs, in an order that does not depend on that of the records.</summary>
    public (ObservedRun Run, double Count)[] Runs =>
        [
            .. counts
                .Select(pair => (Run: pair.Key, Count: pair.Value))
                .OrderBy(x =>
                    (
                        x.Run.Start,
                        x.Run.End,
                        x.Run.LastNormal,
                        x.Run.FirstDefective,
                        x.Run.LastBeforeSevere,
                        x.Run.FirstSevere,
                        x.Run.Failed
                    )
                ),
        ];

    public void Read(UnitHistory history, int unit)
    {
        List<RecordFault> faults = [];
        HashSet<double> repairTimes =
        [
            .. history.Observations.Where(entry => entry.Kind == ObservationKind.Repaired).Select(entry => entry.Time),
        ];
        run = new ObservedRun(Start: 0);
        foreach ((int position, Observation entry) in history.Observations.Index().OrderBy(x => (x.Item.Time, RankAmongTies(x.Item.Kind))))
        {
            // Where a defect is repaired, a finding of normal at the same time is the check after the repair.
            bool confirmsRepair =
                entry.Kind == ObservationKind.Normal && run is { HasDefect: true, Failed: false } && repairTimes.Contains(entry.Time);
            if (!confirmsRepair && (ProblemWith(entry) ?? Apply(entry, history.Count)) is { } problem)
            {
                faults.Add(
                    new RecordFault
                    {
                        Unit = unit,
                        UnitName = history.Name,
                        Position = position,
                        Observation = entry,
                        Problem = problem,
                    }
                );
            }
        }

        EndRun(history.Count);
        Faults.AddRange(faults.OrderBy(fault => fault.Position));
    }

    private static int RankAmongTies(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.Normal => 1,
            ObservationKind.Repaired => 2,
            ObservationKind.Failed => 3,
            _ => 0,
        };

    private string? ProblemWith(Observation entry) =>
        entry switch
        {
            { Time: not (>= 0 and < double.PositiveInfinity) } => "has a time that is not finite and at least 0",
            _ when !Enum.IsDefined(entry.Kind) => "is not a known kind of observation",
            _ when run.Failed => Guard.Text($"comes after the failure at {run.Start + run.End:G10}"),
            _ => null,
        };

    /// <summary>Narrows the run by an entry, or leaves it and says why the entry cannot be.</summary>
    private string? Apply(Observation entry, int count)
    {
        double time = entry.Time - run.Start;
        ObservedRun next = run with { End = time };
        switch (entry.Kind)
        {
            case ObservationKind.Repaired:
                run = next;
                EndRun(count);
                run = new ObservedRun(Start: entry.Time);
                return null;
            case ObservationKind.Normal when run.HasDefect:
                return Guard.Text($"follows the defect found at {run.Start + run.FirstDefective:G10} with no repair between");
            case ObservationKind.Normal when defectStages > 0:
                next = next with { LastNormal = time, LastBeforeSevere = time };
                break;
            case ObservationKind.MinorDefect or ObservationKind.SevereDefect or ObservationKind.Defective when defectStages == 0:
                return "is a defect, but the model has no defect stage";
            case ObservationKind.MinorDefect when defectStages == 2:
                next = next with { FirstDefective = Math.Min(run.FirstDefective, time), LastBeforeSevere = time };
                break;
            case ObservationKind.Defective when defectStages == 2:
                next = next with { FirstDefective = Math.Min(run.FirstDefective, time) };
                break;
            case ObservationKind.MinorDefect or ObservationKind.SevereDefect or ObservationKind.Defective:
                next = next with { FirstDefective = Math.Min(run.FirstDefective, time), FirstSevere = Math.Min(run.FirstSevere, time) };
                break;
            case ObservationKind.Failed:
                next = next with { Failed = true };
                break;
            default:
                break;
        }

        if (next.LastBeforeSevere > run.FirstSevere)
        {
            return Guard.Text($"follows the severe defect found at {run.Start + run.FirstSevere:G10} with no repair between");
        }

        if (
            next.FirstDefective <= next.LastNormal
            || next.FirstSevere <= next.LastBeforeSevere
            || (next.Failed && time <= next.LastBeforeSevere)
        )
        {
            // Even a failure that cannot be is the end of the history.
            run = run with { Failed = next.Failed, End = time };
            return "leaves no time for wear since the start, the repair or the milder finding at the same moment";
        }

        run = next;
        return null;
    }

    private void EndRun(int count)
    {
        if (run.End > 0)
        {
            counts[run] = counts.GetValueOrDefault(run) + count;
        }
    }
}

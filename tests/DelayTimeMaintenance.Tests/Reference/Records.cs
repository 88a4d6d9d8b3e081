using System.Globalization;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>The records that the reference fits are for.</summary>
internal static class Records
{
    /// <summary>300 cycles of the chimney under (40, 3, 8), simulated apart from the library.</summary>
    public static UnitHistory[] Chimney { get; } =
    [
        .. File.ReadLines(ReferenceCase.PathOf("histories.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0])
            .Select(unit => new UnitHistory([
                .. unit.Select(cells => new Observation(double.Parse(cells[1], CultureInfo.InvariantCulture), KindOf(cells[2]))),
            ])),
    ];

    /// <summary>A dated log of simulated assets, in days, with late entry, wrong findings and a covariate.</summary>
    public static MaintenanceLog Fleet => FleetTimes(1);

    /// <summary>Five failures, and 100 units still running.</summary>
    public static UnitHistory[] HeavyCensoring { get; } = Lifetimes([1, 2, 3, 4, 5], survivors: 100, survivedTo: 6);

    /// <summary>NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.1.3.</summary>
    public static UnitHistory[] Handbook { get; } =
        Lifetimes([54, 187, 216, 240, 244, 335, 361, 373, 375, 386], survivors: 10, survivedTo: 500);

    /// <summary>Cracks in 167 turbine parts, in months: Nelson, Applied Life Data Analysis (1982), page 415.</summary>
    public static UnitHistory[] TurbineParts(ObservationKind cracked)
    {
        double[] times = [0, 6.12, 19.92, 29.64, 35.40, 39.72, 45.24, 52.32, 63.48];
        int[] counts = [5, 16, 12, 18, 18, 2, 6, 17];
        return
        [
            .. counts.Select(
                (count, i) => new UnitHistory([new(times[i], ObservationKind.Normal), new(times[i + 1], cracked)]) { Count = count }
            ),
            new UnitHistory([new(times[^1], ObservationKind.Normal)]) { Count = 73 },
        ];
    }

    /// <summary>That log several times over. The copies are shifted by minutes, so that their runs are not the same.</summary>
    public static MaintenanceLog FleetTimes(int copies) =>
        new(
            from copy in Enumerable.Range(0, copies)
            from cells in File.ReadLines(ReferenceCase.PathOf("fleet.csv")).Skip(1).Select(line => line.Split(','))
            let kind = cells[2] == "installed" ? LogEntryKind.Installed : Enum.Parse<LogEntryKind>(KindOf(cells[2]).ToString())
            let date = DateTime.Parse(cells[1], CultureInfo.InvariantCulture)
            select new LogEntry($"{cells[0]}/{copy}", date.AddMinutes(copy * (date.DayOfYear % 7)), kind)
            {
                Covariates = new Dictionary<string, double> { ["coastal"] = cells[3] == "1" ? 1 : 0 },
            }
        )
        {
            From = new(2015, 1, 1),
            To = new(2025, 12, 31),
        };

    public static UnitHistory[] Lifetimes(double[] failures, int survivors, double survivedTo) =>
        [
            .. failures.Select(time => new UnitHistory([new(time, ObservationKind.Failed)])),
            .. survivors > 0 ? [new([new(survivedTo, ObservationKind.NotFailed)]) { Count = survivors }] : Array.Empty<UnitHistory>(),
        ];

    private static ObservationKind KindOf(string word) =>
        word switch
        {
            "minor" => ObservationKind.MinorDefect,
            "severe" => ObservationKind.SevereDefect,
            _ => Enum.Parse<ObservationKind>(word, ignoreCase: true),
        };
}

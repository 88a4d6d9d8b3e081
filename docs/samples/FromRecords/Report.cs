using System.Text;
using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Evaluation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Samples;

/// <summary>Writes a plan as a report and a work list.</summary>
internal sealed class Report(FittedLog log, Plan plan)
{
    private const int Shown = 15;

    private static readonly (string Name, Func<AgeBand, ObservedCount> Count)[] Counts =
    [
        ("Normal", band => band.Normal),
        ("Minor", band => band.MinorDefect),
        ("Severe", band => band.SevereDefect),
        ("Failed", band => band.Failures),
    ];

    private readonly Page page = new(log.Settings.Title);

    /// <returns>The report's path.</returns>
    public string Save()
    {
        Directory.CreateDirectory(log.Options.Folder);
        Summary();
        Records();
        Fit();
        Strategy();
        WorkList();
        Budget();
        page.Text("Approved by ______________________    Date ______________");
        File.WriteAllText(PathOf("report.html"), $"{page}");
        return PathOf("report.html");
    }

    private static string Figure(double? value) => Math.Abs(value ?? 0) >= 1000 ? $"{value:N0}" : $"{value:G3}";

    private static string Band(ForecastFigure figure) => $"{Figure(figure.Quantile(0.05))} to {Figure(figure.Quantile(0.95))}";

    private string PathOf(string file) => Path.Combine(log.Options.Folder, file);

    private void Draw(Chart chart, string file, string description)
    {
        chart.Save(PathOf(file));
        page.Picture(description, File.ReadAllBytes(PathOf(file)));
    }

    private void Summary()
    {
        ForecastFigure cost = plan.Budget.Total.Cost;
        page.Box(
            $"In the long run, the strategy below costs {Figure(plan.Strategy.CostRate * log.Year)} a year for a typical asset, against "
                + $"{Figure(plan.Practice.CostRate * log.Year)} under today's practice.\nFor all {plan.WorkList.Length:N0} assets, the next {Plan.Years} "
                + $"years will cost about {Figure(cost.Mean)}, with a 90% band from {Band(cost)}."
        );
        string[] notes = [.. log.Settings.Notes, .. log.Assumptions];
        if (notes.Length > 0)
        {
            page.Box(string.Join('\n', notes), isWarning: true);
        }
    }

    private void Records()
    {
        page.Heading("What was read");
        int assets = log.Entries.DistinctBy(entry => entry.Asset).Count();
        page.Text(
            $"{log.Source}: {log.Entries.Count:N0} entries on {assets:N0} assets. The fit uses {log.Histories.Count:N0} units of "
                + $"{log.Histories.DistinctBy(history => history.Name).Count():N0} assets, watched from {log.Log.From:yyyy-MM-dd} to {log.Log.To:yyyy-MM-dd}. Times are in {log.Unit}s."
                + (
                    log.Settings.Layout.AgeColumn is null
                        ? ""
                        : " Ages, intervals and cost rates are in running time, and the risks and the budget in calendar time."
                )
        );
        KeyValuePair<LogEntryKind, int>[] kinds = [.. log.Entries.CountBy(entry => entry.Kind).OrderBy(kind => kind.Key)];
        page.Table(
            [.. kinds.Select(kind => $"{kind.Key}")],
            [
                [.. kinds.Select(kind => $"{kind.Value:N0}")],
            ]
        );
        if (log.Settings.Layout.Kinds.Where(code => code.Value is null).Select(code => code.Key).ToArray() is [_, ..] skipped)
        {
            page.Text($"Rows with these codes were skipped: {string.Join(", ", skipped)}.");
        }

        IReadOnlyList<LogRemark> warnings = log.Log.Warnings;
        page.Details($"{warnings.Count:N0} entries were set aside or read in a special way", warnings.Select(warning => $"{warning}"));
    }

    private void Fit()
    {
        StageFit fit = log.Fit;
        page.Heading("How the assets wear");
        if (!fit.Converged)
        {
            page.Box("The fit did not converge. Treat every figure here with care.", isWarning: true);
        }

        if (fit.UnexplainedImprovements.Count > 0)
        {
            page.Box(
                "Findings improve and stay improved more often than wrong findings explain. Repairs may be missing: see ReadsImprovementAsRepair.",
                isWarning: true
            );
            page.Details($"The {fit.UnexplainedImprovements.Count:N0} assets on which they do", fit.UnexplainedImprovements);
        }

        page.Table(
            ["Parameter", "Estimate", "95% interval"],
            [
                .. from each in fit.Parameters
                select (string[])[each.Name, Figure(each.Value), each.WhyUndetermined ?? $"{Figure(each.Lower)} to {Figure(each.Upper)}"],
                .. from stage in new[]
                {
                    ("NormalStage", fit.KnownNormalStage),
                    ("MinorDefectStage", fit.KnownMinorDefectStage),
                    ("SevereDefectStage", fit.KnownSevereDefectStage),
                }
                where stage.Item2 is not null
                select (string[])[stage.Item1, $"{stage.Item2}", "assumed, not fitted"],
            ]
        );
        IReadOnlyList<AgeBand> bands = fit.CheckAgainst(log.Histories, bands: 6);
        Chart chart = new(
            "Counts by age: seen (points) and expected (lines)",
            Chart.Linear($"Age in {log.Unit}s"),
            Chart.Linear("Count", 0)
        );
        foreach ((string name, Func<AgeBand, ObservedCount> count) in Counts)
        {
            chart.Line(name, bands.Select(band => ((band.From + band.To) / 2, count(band).Expected)));
            chart.Points(bands.Select(band => ((band.From + band.To) / 2, count(band).Observed)));
        }

        Draw(chart, "goodness-of-fit.svg", "The findings and failures seen, against those that the fit expects");
        page.Table(
            ["Age", .. Counts.Select(kind => $"{kind.Name}: seen / expected")],
            from band in bands
            select (string[])
                [
                    $"{Figure(band.From)} to {Figure(band.To)}",
                    .. Counts.Select(kind => $"{kind.Count(band).Observed:N0} / {kind.Count(band).Expected:N0}"),
                ]
        );
    }

    private void Strategy()
    {
        page.Heading("The strategy");
        page.Text($"Ages and intervals are in {log.Unit}s.");
        page.Box(plan.Strategy.ToInstructions());
        string[] Row(string name, PolicyEvaluation result) =>
            [
                name + (result.Converged ? "" : " (not converged)"),
                Figure(result.CostRate * log.Year),
                Figure(100 * result.FailureRate * log.Year),
            ];
        List<string[]> rows = [Row("Today's practice", plan.Practice), Row("This strategy", plan.Strategy)];
        if (plan.Design is { } design)
        {
            rows.Add([$"The floor, for any rule on steps of {Figure(design.Tick)}", Figure(design.Floor * log.Year), ""]);
        }

        page.Table(["For a typical asset", "Cost a year", "Failures in 100 years"], rows);
        page.Details(
            $"Today's practice, {(log.Settings.Practice is null ? "as read from the log" : "as given")}",
            plan.Practice.ToInstructions().Split('\n')
        );
    }

    private void WorkList()
    {
        string[] headings = ["Asset", $"Age in {log.Unit}s", "Severe today, %", "Fails within a year, %", "Next, by the strategy"];
        string[][] rows =
        [
            .. from item in plan.WorkList
            select (string[])
                [item.Unit.History.Name!, $"{item.Unit.Age:F1}", $"{100 * item.Severe:F1}", $"{100 * item.Risk:F2}", $"{item.Steps}"],
        ];
        File.WriteAllText(PathOf("work-list.csv"), Page.Csv([headings, .. rows]), Encoding.UTF8);
        page.Heading("The assets that need attention first");
        page.Text(
            $"Ranked by the chance of failing within a year if left alone. All {rows.Length:N0} are in work-list.csv. No spare counts as ordered."
        );
        page.Table(headings, rows.Take(Shown));
    }

    private void Budget()
    {
        page.Heading("The budget");
        page.Text(
            $"From {plan.Futures:N0} futures, each with its own draw of the fitted parameters, so the band holds both chance and the fit's uncertainty. It holds none for what is assumed."
        );
        int overdue = plan.WorkList.Count(item => item.Steps.ReplacementAge <= item.Unit.Age);
        if (overdue > 0)
        {
            page.Box(
                $"By the strategy, {overdue:N0} assets are due for replacement today. The first year holds that backlog.",
                isWarning: true
            );
        }

        static string[] Row(string name, ForecastPeriod period) =>
            [
                name,
                Figure(period.Cost.Mean),
                Band(period.Cost),
                Figure(period.Failures.Mean),
                Figure(period.PlannedReplacements.Mean),
                Figure(period.Repairs.Mean),
            ];
        IReadOnlyList<ForecastPeriod> years = plan.Budget.Periods;
        page.Table(
            ["Year", "Cost", "90% band", "Failures", "Replacements", "Repairs"],
            [.. years.Select((year, i) => Row($"{i + 1}", year)), Row("All", plan.Budget.Total)]
        );
        Chart chart = new Chart("Cost by year", Chart.Whole("Year"), Chart.Linear("Cost", 0))
            .Band("90% band", years.Select((year, i) => (i + 1.0, year.Cost.Quantile(0.05), year.Cost.Quantile(0.95))))
            .Line("Mean", years.Select((year, i) => (i + 1.0, year.Cost.Mean)), markers: true);
        Draw(chart, "cost-by-year.svg", "The cost of each year, with its band");
    }
}

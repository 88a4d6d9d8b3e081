using System.CommandLine;

namespace DelayTimeMaintenance.Tool;

/// <summary>dtm plan: from an export to a report, a work list and plan.json.</summary>
internal sealed class PlanCommand : Command
{
    private const string ExampleSettings = "example-settings.json";

    private readonly LogArguments arguments;
    private readonly Option<bool> details = new("--details")
    {
        Description = "Also print each class's fitted parameters, and save the charts as SVG files",
    };

    public PlanCommand()
        : base("plan", "Writes a report, a work list and plan.json for an export of work orders.")
    {
        arguments = new(this, usualFolder: "report");
        Add(details);
        this.SetWork(Run);
    }

    /// <summary>The files of a plan.</summary>
    public static OutputFiles FilesOf(PlantPlan plan)
    {
        (OutputFiles files, List<object?[]> work) = (new(), TableFile.WorkList(plan));
        files.Add("report.html", ReportPage.Of(plan));
        files.Add("work-list.csv", TableFile.Csv(work));
        files.Add("work-list.xlsx", TableFile.Xlsx(work, "Work list"));
        files.Add("plan.json", PlanJson.Of(plan));
        return files;
    }

    private void Run(ParseResult call, Terminal terminal, CancellationToken cancellationToken)
    {
        List<object?[]>? example = arguments.ExportPath(call) is null ? SimulatedClass.Export(SimulatedClass.Example, seed: 1) : null;
        Export export = example is null
            ? arguments.Open(call, cancellationToken)
            : new(
                "a simulated example",
                example,
                arguments.Settings(call, SettingsFile.Parse(Resources.Read(ExampleSettings), ExampleSettings)),
                cancellationToken
            );
        terminal.Tell(
            $"Read {Words.Count(export.Classes.Sum(each => each.Entries.Count), "record")} of {Words.Count(export.Classes.Count, "class")} from {export.Source}."
        );
        PlantPlan plan = terminal.WithProgress(report => new PlantPlan(export, report, cancellationToken));
        if (plan.Classes.All(each => each.Lack is not null))
        {
            throw new FormatException(
                string.Join(Environment.NewLine, plan.Classes.Select(each => $"{each.Name} cannot be planned. {each.Lack}"))
            );
        }

        (OutputFiles files, Summary summary) = (FilesOf(plan), new(plan));
        if (example is not null)
        {
            files.Add("example-work-orders.csv", TableFile.Csv(example));
            files.Add(ExampleSettings, Resources.Read(ExampleSettings));
        }

        if (call.GetValue(details))
        {
            AddDetails(plan, files, terminal);
        }

        files.Save(arguments.Folder(call), cancellationToken);
        Warn(plan, summary, terminal);
        terminal.Print(
            $"{summary}{Environment.NewLine}{Environment.NewLine}The report is {Path.Combine(arguments.Folder(call), "report.html")}"
        );
        terminal.Print($"Beside it are {Words.List(files.Names.Skip(1))}.");
    }

    private static void Warn(PlantPlan plan, Summary summary, Terminal terminal)
    {
        foreach (
            string warning in summary.Warnings.Concat(summary.Rows.SelectMany(row => row.Warnings, (row, text) => $"{row.Name}: {text}"))
        )
        {
            terminal.Warn(warning);
        }

        foreach (string note in plan.Classes.SelectMany(each => each.Notes, (each, text) => $"Note: {each.Name}: {text}"))
        {
            terminal.Tell(note);
        }

        if (plan.Remarks is [string first, ..] remarks)
        {
            terminal.Tell($"Note: The report lists {Words.Count(remarks.Count, "remark")} on the records. The first: {first}");
        }
    }

    private static void AddDetails(PlantPlan plan, OutputFiles files, Terminal terminal)
    {
        foreach ((int i, ClassPlan each) in plan.Classes.Where(each => each.Lack is null).Index())
        {
            terminal.Print($"{each.Name}: {each.Wear!.Fit}{Environment.NewLine}");
            files.Add($"goodness-of-fit{(i == 0 ? "" : $"-{i + 1}")}.svg", Charts.Survival(each).ToSvg());
        }

        if (plan.Funded is { } funded)
        {
            files.Add("cost-against-budget.svg", Charts.CostAgainstBudget(plan, funded).ToSvg());
            files.Add("condition-by-year.svg", Charts.Condition(funded).ToSvg());
        }
        else if (plan.Budget is not [])
        {
            files.Add("cost-by-year.svg", Charts.Spending(plan).ToSvg());
        }
    }
}

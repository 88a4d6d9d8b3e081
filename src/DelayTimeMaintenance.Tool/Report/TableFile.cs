using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using CsvHelper;
using CsvHelper.Configuration;

namespace DelayTimeMaintenance.Tool;

/// <summary>Writes rows as CSV or XLSX, so that no text in them can be taken for a formula. The first row is the header.</summary>
internal static class TableFile
{
    /// <summary>A column's width in characters is that of its longest cell, up to this.</summary>
    private const int WidestColumn = 45;

    public static List<object?[]> WorkList(PlantPlan plan)
    {
        string currency = plan.Export.Settings.Currency is { } code ? $" ({code})" : "";
        static double? Sum(double? money) => money is { } sum ? Math.Round(sum, sum < 100 ? 2 : 0) : null;
        return
        [
            [
                "Asset",
                "Class",
                "Group",
                "Next work",
                "Due",
                "Due in days",
                "Then",
                "Age in years",
                "Severe today, %",
                "Fails within a year, %",
                $"Money at risk{currency}",
                .. plan.Funded is null ? [] : (string[])["Budget", $"Price{currency}", $"Saving{currency}"],
            ],
            .. from row in WorkRow.All(plan)
            select (object?[])
                [
                    row.Asset,
                    row.Class,
                    row.Group,
                    row.Work,
                    row.Due,
                    row.DueInDays,
                    row.Then,
                    Math.Round(row.AgeInYears, 1),
                    Math.Round(100 * row.SevereChance, 1),
                    Math.Round(100 * row.FailureChance, 2),
                    Sum(row.MoneyAtRisk),
                    .. row.Funding is { } funding ? [funding.Status, Sum(funding.Price), Sum(funding.Saving)] : (object?[])[],
                ],
        ];
    }

    /// <summary>With a byte-order mark, by which a spreadsheet knows UTF-8.</summary>
    public static byte[] Csv(IEnumerable<object?[]> rows)
    {
        using StringWriter text = new();
        using CsvWriter csv = new(text, new CsvConfiguration(CultureInfo.InvariantCulture) { InjectionOptions = InjectionOptions.Escape });
        foreach (object?[] row in rows)
        {
            Array.ForEach(row, cell => csv.WriteField(Text(cell)));
            csv.NextRecord();
        }

        csv.Flush();
        return [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes($"{text}")];
    }

    public static byte[] Xlsx(IReadOnlyList<object?[]> rows, string sheetName)
    {
        using XLWorkbook book = new();
        IXLWorksheet sheet = book.AddWorksheet(sheetName);
        foreach ((int row, object?[] cells) in rows.Index())
        {
            foreach ((int column, object? cell) in cells.Index().Where(each => each.Item is not (null or "")))
            {
                // The workbook takes a first apostrophe for its own mark of text, and drops it.
                IXLCell own = sheet.Cell(row + 1, column + 1);
                own.Value = XLCellValue.FromObject(cell is string and ['\'', ..] ? $"'{cell}" : cell, CultureInfo.InvariantCulture);
                _ = cell is DateTime ? own.Style.DateFormat.SetFormat("yyyy-mm-dd") : null;
            }
        }

        foreach (int column in Enumerable.Range(0, rows[0].Length))
        {
            sheet.Column(column + 1).Width = Math.Min(WidestColumn, 4 + rows.Max(row => Text(row[column]).Length));
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);
        sheet.RangeUsed()!.SetAutoFilter();
        using MemoryStream file = new();
        book.SaveAs(file);
        return file.ToArray();
    }

    private static string Text(object? cell) =>
        cell is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}

using System.IO.Compression;
using ClosedXML.Excel;
using ExcelDataReader;

namespace DelayTimeMaintenance.Tool;

/// <summary>The rows of one sheet of a workbook.</summary>
/// <remarks>
/// ClosedXML reads XLSX, since ExcelDataReader drops its error cells, misreads one way of writing 1904 dates and cannot open its Strict form.
/// ExcelDataReader reads the binary formats, XLS and XLSB, which ClosedXML cannot.
/// </remarks>
internal static class Workbook
{
    /// <param name="file">The workbook.</param>
    /// <param name="sheet">The sheet's name; null for the first that is not hidden.</param>
    public static IEnumerable<object?[]> Rows(Stream file, string? sheet) => IsXml(file) ? XmlRows(file, sheet) : BinaryRows(file, sheet);

    private static bool IsXml(Stream file)
    {
        bool isZip = file.ReadByte() == 'P';
        using ZipArchive? parts = isZip ? new(file, ZipArchiveMode.Read, leaveOpen: true) : null;
        bool isXml = parts?.Entries.Any(part => part.Name.Equals("workbook.bin", StringComparison.OrdinalIgnoreCase)) == false;
        file.Position = 0;
        return isXml;
    }

    private static FormatException NoSheet(string? name) =>
        new(name is null ? "The workbook has no sheet that is not hidden." : $"The workbook has no sheet called '{name}'.");

    private static IEnumerable<object?[]> XmlRows(Stream file, string? name)
    {
        using XLWorkbook book = Open(file);
        IXLWorksheet sheet =
            book.Worksheets.FirstOrDefault(each => name is null ? each.Visibility == XLWorksheetVisibility.Visible : each.Name == name)
            ?? throw NoSheet(name);
        (int height, int width) = (sheet.LastRowUsed()?.RowNumber() ?? 0, sheet.LastColumnUsed()?.ColumnNumber() ?? 0);
        for (int row = 1; row <= height; row++)
        {
            yield return [.. Enumerable.Range(1, width).Select(column => ValueOf(sheet.Cell(row, column)))];
        }
    }

    private static XLWorkbook Open(Stream file)
    {
        try
        {
            return new(file);
        }
        catch (Exception fault) when (fault is not (IOException or OutOfMemoryException))
        {
            throw new FormatException($"The file is a ZIP archive, but cannot be opened as an XLSX workbook: {fault.Message}", fault);
        }
    }

    /// <summary>A formula gives the value that was saved with it, since ClosedXML cannot work out every function.</summary>
    private static object? ValueOf(IXLCell cell) =>
        cell.CachedValue switch
        {
            { IsBlank: true } when cell.HasFormula => "#VALUE!",
            { IsBlank: true } => null,
            { IsBoolean: true } value => value.GetBoolean(),
            { IsNumber: true } value => value.GetNumber(),
            { IsDateTime: true } value => value.GetUnifiedNumber() < 1 ? 0 : value.GetDateTime(),
            { IsTimeSpan: true } value => value.GetTimeSpan(),
            var value => value.ToString(System.Globalization.CultureInfo.InvariantCulture),
        };

    private static IEnumerable<object?[]> BinaryRows(Stream file, string? name)
    {
        using IExcelDataReader sheet = ExcelReaderFactory.CreateReader(file);
        while (name is null ? sheet.VisibleState is "hidden" or "veryhidden" : sheet.Name != name)
        {
            _ = sheet.NextResult() ? 0 : throw NoSheet(name);
        }

        while (sheet.Read())
        {
            yield return [.. Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetValue)];
        }
    }
}

using System.Data;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Goes through a table's rows from its header on, and gathers what there is to say of their cells. For one thread.</summary>
internal sealed class TableRows
{
    public const string ErrorCause = "which is a spreadsheet's error. Mend its formula.";

    /// <summary>The header must be among this many first rows.</summary>
    private const int MostTitleRows = 100;

    private readonly LogLayout layout;
    private readonly IDataReader reader;

    /// <summary>Reads up to the header.</summary>
    public TableRows(LogLayout layout, IDataReader reader, CellDates dates)
    {
        (this.layout, this.reader) = (layout, reader);
        try
        {
            Values = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        }
        catch (NotSupportedException)
        {
            // The readers of sheets have rows alone.
        }

        TableHeader? nearest = null;
        do
        {
            (Header, Headings) = (new(layout, Values, dates), [.. Values]);
            nearest = Header.Missing.Count < (nearest?.Missing.Count ?? int.MaxValue) ? Header : nearest;
        } while (Header.Missing.Count > 0 && Row < MostTitleRows && Next(entries: 0));

        if (Header.Missing.Count > 0)
        {
            string found = string.Join(", ", nearest!.Names.Where(name => name.Length > 0).Take(50));
            throw new FormatException(
                $"No header has {string.Join(" and ", nearest.Missing)}. Name the columns in the layout. The nearest has: {found}."
            );
        }

        if (Header.Doubled is { } twice)
        {
            throw new FormatException($"The header has two columns called '{twice}'. Rename the one that is not meant.");
        }
    }

    public TableHeader Header { get; }

    public object?[] Headings { get; }

    /// <summary>The present row's number and its cells.</summary>
    public int Row { get; private set; }

    public object?[] Values { get; private set; } = [];

    public List<TableFault> Faults { get; } = [];

    public List<TableFault> Remarks { get; } = [];

    /// <summary>A cell of the present row; null for a column that is not there.</summary>
    public object? this[int column] => column < 0 ? null : Values[column];

    /// <summary>Moves to the next row, if there is one.</summary>
    /// <param name="entries">The entries made so far, which count against the limit too.</param>
    public bool Next(int entries)
    {
        if (!reader.Read())
        {
            return false;
        }

        if (Math.Max(++Row, entries) > layout.MaximumRows)
        {
            throw new FormatException(
                Guard.Text(
                    $"The table has more than {layout.MaximumRows} rows or entries. Read less of it, or raise {nameof(layout.MaximumRows)}."
                )
            );
        }

        int width = reader.FieldCount;
        Values = Values.Length >= width ? Values : new object?[width];
        for (int column = 0; column < Values.Length; column++)
        {
            Values[column] = column < width ? reader.GetValue(column) : null;
        }

        return true;
    }

    /// <summary>Returns to a row that was kept, once the table has been read to its end.</summary>
    public void ReturnTo(int row, object?[] values) => (Row, Values) = (row, values);

    /// <summary>Something to say of a cell, which begins with what the cell holds.</summary>
    public TableFault About(int row, int column, object? cell, string what) =>
        new(row, Header.Names[column], $"is '{Cells.Text(cell)}', {what}");

    public void Fault(int column, string why) =>
        Faults.Add(About(Row, column, Values[column], Cells.IsError(Values[column]) ? ErrorCause : why));

    /// <summary>A cell's text, or null if it is empty or an error.</summary>
    public string? Text(int column)
    {
        if (Cells.IsError(this[column]))
        {
            Fault(column, "");
            return null;
        }

        return Cells.IsEmpty(this[column]) ? null : Cells.Text(Values[column]);
    }

    /// <summary>A cell's number, or null with a fault.</summary>
    /// <param name="column">The cell.</param>
    /// <param name="allowed">What the fault says that it must be.</param>
    /// <param name="bare">The cell without what may stand beside the number, if anything may.</param>
    public double? Number(int column, string allowed, object? bare = null)
    {
        double? number = Cells.Number(bare ??= Values[column], layout.Culture);
        if (number is null)
        {
            bool isAmbiguous = Cells.IsAmbiguous(bare, layout.Culture);
            Fault(column, isAmbiguous ? "whose comma may mark thousands or decimals. Set the Culture." : $"but must be {allowed}.");
        }

        return number;
    }
}

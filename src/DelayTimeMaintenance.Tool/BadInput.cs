using System.Data.Common;
using System.Text.Json;
using DelayTimeMaintenance.Estimation;
using ExcelDataReader.Exceptions;

namespace DelayTimeMaintenance.Tool;

/// <summary>Tells what is wrong with the user's files or settings from a fault of the program, and words it for a planner.</summary>
internal static class BadInput
{
    /// <summary>The most assets that a message names.</summary>
    private const int MostNamed = 5;

    public static bool Is(Exception fault) =>
        fault switch
        {
            AggregateException many => many.InnerExceptions.All(Is),
            _ => fault
                is FormatException
                    or ArgumentException
                    or InvalidOperationException
                    or IOException
                    or UnauthorizedAccessException
                    or JsonException
                    or DbException
                    or InvalidDataException
                    or ExcelReaderException,
        };

    public static string Describe(Exception fault) =>
        fault switch
        {
            AggregateException many => Describe(many.InnerExceptions[0]),
            InvalidLogException { Faults: var faults } when faults.DistinctBy(each => each.Asset).ToArray() is var firsts =>
                $"The records of {Words.Count(firsts.Length, "asset")} cannot be put in order. {string.Join(" ", firsts.Take(MostNamed).Select(each => $"{each}"))} "
                    + "Add the missing installations or correct the readings, or set SkipsFaultyAssets to leave those assets out.",
            ArgumentException { ParamName: { } name } => fault.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal),
            _ => fault.Message,
        };
}

using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tests.Tool;

/// <summary>Short ways to read a log through the tool's readers.</summary>
internal static class Logs
{
    public static LogTable Read(string path, LogLayout layout, string? query = null) =>
        LogFile.Read(LogFile.Rows(path, query, layout.MaximumRows), layout);

    public static LogTable ReadText(byte[] content, LogLayout layout) => LogFile.Read(DelimitedText.Rows(content), layout);
}

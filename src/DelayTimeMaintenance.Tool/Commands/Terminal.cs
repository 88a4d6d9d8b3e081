using System.Collections.Concurrent;
using Spectre.Console;

namespace DelayTimeMaintenance.Tool;

/// <summary>Results go to standard output, and progress and warnings to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private readonly TextWriter error = TextWriter.Synchronized(error);
    private readonly bool drawsBars = error == Console.Error && !Console.IsErrorRedirected;

    public void Print(string result) => output.WriteLine(Printable(result));

    public void Tell(string message) => error.WriteLine(Printable(message));

    public void Warn(string warning) => Tell($"Warning: {warning}");

    /// <summary>Runs work that reports the share done of each of its named parts: as bars on a terminal, and otherwise as a line for each part.</summary>
    public T WithProgress<T>(Func<Action<string, double>, T> work)
    {
        if (!drawsBars)
        {
            return work(
                (part, done) =>
                {
                    if (done == 1)
                    {
                        Tell($"{part}: done.");
                    }
                }
            );
        }

        ConcurrentDictionary<string, ProgressTask> bars = [];
        return AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Start(screen =>
                work((part, done) => bars.GetOrAdd(part, _ => screen.AddTask(Markup.Escape(Printable(part)), maxValue: 1)).Value = done)
            );
    }

    /// <summary>Text from a file may hold control characters, which a terminal would obey.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t') ? '?' : letter));
}

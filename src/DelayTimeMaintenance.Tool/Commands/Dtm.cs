using System.CommandLine;
using System.Globalization;

namespace DelayTimeMaintenance.Tool;

/// <summary>The command line: its commands, and how each way of ending becomes an exit code.</summary>
internal static class Dtm
{
    public const int UnusableInput = 1;
    public const int WrongCall = 2;

    /// <summary>What a shell reports for a program that Ctrl+C has stopped.</summary>
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(
        string[] args,
        TextWriter? output = null,
        TextWriter? error = null,
        CancellationToken cancellationToken = default
    )
    {
        RootCommand root = new("Turns a plant's export of work orders into a maintenance plan.")
        {
            new InitCommand(),
            new PlanCommand(),
            new OptimizeCommand(),
        };
        return await RunAsync(root, args, output, error, cancellationToken);
    }

    public static async Task<int> RunAsync(
        Command command,
        string[] args,
        TextWriter? output = null,
        TextWriter? error = null,
        CancellationToken cancellationToken = default
    )
    {
        // The culture flows to every thread that does the command's work, so the files are the same on any machine.
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;

        // Work that cannot be cancelled, such as opening a workbook, gets this long to end. No file is written meanwhile.
        InvocationConfiguration streams = new()
        {
            Output = output ?? Console.Out,
            Error = error ?? Console.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(0.5),
        };
        ParseResult call = command.Parse(args, new() { ResponseFileTokenReplacer = null });
        if (call.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string name = call.CommandResult.Command == command ? "" : $"{call.CommandResult.Command.Name} ";
            await streams.Error.WriteLineAsync(
                $"{string.Join(Environment.NewLine, call.Errors.Select(each => each.Message))}{Environment.NewLine}For help, give {name}--help."
            );
            return WrongCall;
        }

        return await call.InvokeAsync(streams, cancellationToken);
    }

    /// <summary>Gives a command its work. What is wrong with the input becomes a message and an exit code.</summary>
    public static void SetWork(this Command command, Action<ParseResult, Terminal, CancellationToken> work) =>
        command.SetAction(
            (call, cancellationToken) =>
                Task.Run(
                    () =>
                    {
                        Terminal terminal = new(call.InvocationConfiguration.Output, call.InvocationConfiguration.Error);
                        try
                        {
                            work(call, terminal, cancellationToken);
                            return 0;
                        }
                        catch (Exception) when (cancellationToken.IsCancellationRequested)
                        {
                            terminal.Tell("Stopped.");
                            return Interrupted;
                        }
                        catch (Exception fault) when (BadInput.Is(fault))
                        {
                            terminal.Tell(BadInput.Describe(fault));
                            return UnusableInput;
                        }
                    },
                    CancellationToken.None
                )
        );

    /// <summary>The parser takes a word that begins with a dash for a file, if no option has that name.</summary>
    public static Argument<T> RefusingOptions<T>(this Argument<T> files)
    {
        files.Validators.Add(result =>
        {
            foreach (string word in result.Tokens.Select(token => token.Value).Where(word => word.StartsWith('-')))
            {
                IEnumerable<string> options = ((System.CommandLine.Parsing.CommandResult)result.Parent!).Command.Options.Select(option =>
                    option.Name
                );
                result.AddError($"There is no option {word}. Did you mean {SettingNames.Nearest(word, options)}?");
            }
        });
        return files;
    }
}

using System.Diagnostics;
using System.Globalization;
using DelayTimeMaintenance.Sweep;

const string Usage = """
    Holds the library against itself on seeded random models, and prints each fault as a test to paste into SweepTests.
      --seeds FIRST-LAST   The seeds to run; FIRST alone runs one. By default they start at 1.
      --minutes M          Starts no more seeds after this long. With neither option, the sweep runs for one minute.
      --check NAME         Runs this check alone, on every seed.
    """;

(int first, int? last, double? minutes, Check? only) = (1, null, null, null);
try
{
    foreach (string[] option in args.Chunk(2))
    {
        switch (option)
        {
            case ["--seeds", string range]:
                int[] ends = Array.ConvertAll(range.Split('-', 2), end => int.Parse(end, CultureInfo.InvariantCulture));
                (first, last) = ends[0] <= ends[^1] ? (ends[0], ends[^1]) : throw new FormatException($"The seeds {range} must not fall.");
                break;
            case ["--minutes", string time]:
                minutes = double.Parse(time, CultureInfo.InvariantCulture) is > 0 and double given
                    ? given
                    : throw new FormatException($"The minutes must be greater than 0, but were {time}.");
                break;
            case ["--check", string name]:
                only = Check.Named(name);
                break;
            default:
                throw new FormatException($"'{string.Join(' ', option)}' is not an option with its value.");
        }
    }
}
catch (Exception mistake) when (mistake is FormatException or OverflowException)
{
    Console.Error.WriteLine($"{mistake.Message}{Environment.NewLine}{Usage}");
    return 2;
}

Console.WriteLine(Invariant($"A unit of work takes {1e9 * WorkLimit.SecondsPerUnit:F1} ns."));
(Report report, Stopwatch clock, long next) = (new(Console.Out), Stopwatch.StartNew(), first - 1L);
minutes ??= last is null ? 1 : double.PositiveInfinity;
Task.WaitAll(Enumerable.Range(0, Environment.ProcessorCount).Select(_ => Task.Factory.StartNew(RunSeeds, TaskCreationOptions.LongRunning)));
return report.Close() ? 0 : 1;

void RunSeeds()
{
    for (long seed; clock.Elapsed.TotalMinutes < minutes && (seed = Interlocked.Increment(ref next)) <= (last ?? int.MaxValue);)
    {
        Case subject = Case.Of((int)seed);
        report.Add(new Trial(subject, threads: first == last ? 1 : Environment.ProcessorCount).Run(only is null ? Check.For(subject) : [only]));
    }
}

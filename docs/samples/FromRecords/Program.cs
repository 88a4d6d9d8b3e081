// Runs "dtm plan", prints the fits too, and saves to artifacts/report unless told otherwise. Give --help for the arguments.
using DelayTimeMaintenance.Tool;

string[] folder = args.Intersect(["--out", "--charts"]).Any() ? [] : ["--out", Path.Combine("artifacts", "report")];
return Math.Min(await Dtm.RunAsync(["plan", .. args, "--details", .. folder]), Dtm.UnusableInput);

using System.Runtime.InteropServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Numerics;
using DelayTimeMaintenance.Process;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Estimation;

/// <summary>Walks through each run, and counts what the fit foretells from the entries so far against what came next.</summary>
internal sealed class GoodnessOfFit(StageFit fit, Sample sample, int bands)
{
    private const int Failures = 3;

    private readonly RunPosterior posterior = new(order: 8, depth: 20);
    private readonly FindingChances chances = sample.Chances(fit.ErrorsByMethod);
    private readonly double width = sample.Runs.Select(each => each.Run.Start + each.Run.End).DefaultIfEmpty(0).Max() / bands;

    /// <summary>For each band, the three findings and then failures.</summary>
    private readonly (double Observed, double Expected)[,] counts = new (double, double)[bands, 4];

    public AgeBand[] Count(Job job)
    {
        Dictionary<ValueList<double>, StageDistribution[]> stagesByCovariates = [];
        foreach ((int index, (ObservedRun run, double count)) in sample.Runs.Index())
        {
            StageDistribution[] stages = CollectionsMarshal.GetValueRefOrAddDefault(stagesByCovariates, run.Covariates, out _) ??=
                StagesFor(run);
            Walk(run, count, sample.StagesOf(stages, (1 - (fit.ImprovementFactor ?? 1)) * run.Age));
            job.Reach((index + 1.0) / sample.Runs.Length);
        }

        ObservedCount Of(int band, int kind) => new(counts[band, kind].Observed, counts[band, kind].Expected);
        return
        [
            .. Enumerable
                .Range(0, bands)
                .Select(band => new AgeBand
                {
                    From = band * width,
                    To = (band + 1) * width,
                    Normal = Of(band, 0),
                    MinorDefect = Of(band, 1),
                    SevereDefect = Of(band, 2),
                    Failures = Of(band, Failures),
                }),
        ];
    }

    private StageDistribution[] StagesFor(ObservedRun run)
    {
        StageFit own = CovariateShift.Apply(fit, [.. run.Covariates]);
        bool NeverEnds(WearStage stage) =>
            own.Parameters.Any(each => each.IsOf(stage) && each.WhyUndetermined == ParameterEstimate.NeverEnds);
        return Array.ConvertAll(Enum.GetValues<WearStage>(), stage =>
            own.Stage(stage) ?? (NeverEnds(stage) ? ExponentialStage.FromRate(1e-25 / width) : throw own.Refusal())
        );
    }

    private int BandOf(double age) => Math.Clamp((int)Math.Ceiling((age / width) - 1e-9) - 1, 0, bands - 1);

    private void Walk(ObservedRun run, double count, RunStages stages)
    {
        double seen = run.Outcome == RunOutcome.FoundFailed ? run.LastRunning : run.End;
        IEnumerable<double> edges = Enumerable.Range(1, bands).Select(band => (band * width) - run.Start);
        double Running(double time, double findingsTo) =>
            posterior.Weigh(run.RunningAt(time, findingsTo), stages, chances) - ((fit.ShockRate ?? 0) * time);
        double last = run.Entry;
        double log = Running(last, last);
        foreach (
            double time in run
                .Findings.Select(finding => finding.Time)
                .Concat(edges)
                .Append(seen)
                .Where(time => time > run.Entry && time <= seen)
                .Distinct()
                .Order()
        )
        {
            // The failures expected of a unit are its cumulative hazard for as long as it is seen running.
            int band = BandOf(run.Start + time);
            counts[band, Failures].Expected += count * (log - (log = Running(time, last)));
            ByState states = posterior.StatesAtEnd;
            foreach (Observation finding in run.Findings.Where(finding => finding.Time == time))
            {
                CountFinding(band, finding.Kind, finding.Method, states, count);
                double chance = (states * chances.Of(finding)).Sum;
                states *= chances.Of(finding) * (1 / Math.Max(chance, 1e-300));
            }

            log = run.Findings.Any(finding => finding.Time == time) ? Running(time, time) : log;
            last = time;
        }

        ref (double Observed, double Expected) failures = ref counts[BandOf(run.Start + run.End), Failures];
        failures.Observed += run.HasFailed ? count : 0;
        if (run.Outcome == RunOutcome.FoundFailed)
        {
            // The mean of that hazard up to a failure somewhere in the stretch.
            double gain = log - Running(run.End, last);
            failures.Expected +=
                count
                * (
                    gain < 1e-6 ? gain / 2
                    : gain > 700 ? 1
                    : 1 - (gain / Elementary.ExpM1(gain))
                );
        }
    }

    private void CountFinding(int band, ObservationKind kind, string? method, ByState states, double count)
    {
        double Chance(ObservationKind finding) => (states * chances.Of(finding, method)).Sum;
        for (ObservationKind finding = ObservationKind.Normal; finding <= ObservationKind.SevereDefect; finding++)
        {
            double share =
                kind == ObservationKind.Defective && finding != ObservationKind.Normal ? Chance(finding) / Math.Max(Chance(kind), 1e-300)
                : finding == kind ? 1
                : 0;
            counts[band, (int)finding].Observed += count * share;
            counts[band, (int)finding].Expected += count * Chance(finding);
        }
    }
}

using System.Numerics.Tensors;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;

namespace DelayTimeMaintenance.Tables;

/// <summary>Integrates a user's function of a run. It need not factorise, so every combination of nodes is visited.</summary>
internal sealed class WindowQuadrature(TableLayout layout)
{
    /// <summary>The steps counted for one call of the function, for laying and weighing one node, and for laying the third stage once.</summary>
    private const double CallSteps = 15;
    private const double NodeSteps = 40;
    private const double GroupSteps = 300;

    private readonly WindowNodes quadrature = new();
    private readonly Workspace workspace = layout.Workspace;
    private double[] scratch = [];

    public double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function) =>
        state == EndState.MinorDefect
            ? ExpectMinor(layout.Run, windows, layout.Nodes.Severe, function)
            : ExpectSevere(
                layout.Run,
                state == EndState.Failed ? windows : windows with { FailureFrom = 0 },
                state,
                layout.Nodes.Severe,
                function
            );

    private double ExpectMinor(RunProfile run, OnsetWindows windows, int order, Func<LastRun, double> function)
    {
        quadrature.LayForMinor(run, windows, order);
        Weigh(run.Normal.Stage, quadrature.NormalExposures);
        workspace.Spend((CallSteps + NodeSteps) * quadrature.Weights.Length);
        double sum = 0;
        for (int node = 0; node < quadrature.Weights.Length; node++)
        {
            sum += quadrature.Weights[node] * run.Minor.Stage.Survival(quadrature.MinorExposures[node]) * function(RunAt(run, node));
        }

        return sum;
    }

    private double ExpectSevere(RunProfile run, OnsetWindows windows, EndState state, int order, Func<LastRun, double> function)
    {
        quadrature.LayForSevere(run, windows, failsAtEnd: false, order);
        Weigh(run.Normal.Stage, quadrature.NormalExposures);
        Weigh(run.Minor.Stage, quadrature.MinorExposures);
        double sum = 0;
        for (int group = 0, start = 0; group < quadrature.GroupEnds.Length; start = quadrature.GroupEnds[group++])
        {
            PanelNodes last = LayThirdStage(
                run.Severe,
                quadrature.SevereExposures[group],
                windows,
                state,
                order,
                out Span<double> densities
            );
            workspace.Spend(GroupSteps + ((NodeSteps + (CallSteps * last.Count)) * (quadrature.GroupEnds[group] - start)));
            for (int node = start; node < quadrature.GroupEnds[group]; node++)
            {
                LastRun firstStages = RunAt(run, node);
                double weight = quadrature.Weights[node];
                for (int i = 0; i < last.Count; i++)
                {
                    sum +=
                        weight
                        * last.Weights[i]
                        * densities[i]
                        * function(firstStages with { SevereDefectDuration = last.DistanceFrom(-run.Severe.Delay, i) });
                }
            }
        }

        return sum;
    }

    private PanelNodes LayThirdStage(
        StageProfile severe,
        double exposure,
        OnsetWindows windows,
        EndState state,
        int order,
        out Span<double> densities
    )
    {
        PanelNodes last = workspace.ScratchNodes;
        if (state == EndState.SevereDefect || severe.IsInstant)
        {
            last.Add(
                state == EndState.Failed ? 0 : exposure,
                state == EndState.Failed ? (windows.SevereFrom >= windows.FailureFrom ? 1 : 0) : severe.Stage.Survival(exposure)
            );
            densities = Scratch(1);
            densities[0] = 1;
            return last;
        }

        workspace
            .Mesh.Clear()
            .Place(severe.Breakpoints)
            .Lay(last, Math.Max(0, exposure - (windows.End - windows.FailureFrom)), Math.Min(exposure, severe.End), order);
        densities = Scratch(last.Count);
        last.DistancesFrom(0, densities);
        severe.Stage.ToDensity(densities);
        return last;
    }

    private LastRun RunAt(RunProfile run, int node) =>
        new()
        {
            NormalDuration = run.Normal.Delay + quadrature.NormalExposures[node],
            MinorDefectDuration = Math.Max(0, run.Minor.Delay + quadrature.MinorExposures[node]),
        };

    private void Weigh(AgedStage stage, ReadOnlySpan<double> exposures)
    {
        if (!stage.IsInstant)
        {
            Span<double> densities = Scratch(exposures.Length);
            exposures.CopyTo(densities);
            stage.ToDensity(densities);
            TensorPrimitives.Multiply(quadrature.Weights, densities, quadrature.Weights);
        }
    }

    private Span<double> Scratch(int length) => (scratch = scratch.Length >= length ? scratch : new double[2 * length]).AsSpan(0, length);
}

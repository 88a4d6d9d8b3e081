using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Tables;

/// <summary>Integrates a user's function of a run. It need not factorise, so every combination of nodes is visited.</summary>
internal sealed class WindowQuadrature(TableLayout layout)
{
    /// <summary>The steps counted for one call of the function, for laying and weighing one node, and for laying the last stage once.</summary>
    private const double CallSteps = 5;
    private const double NodeSteps = 12;
    private const double GroupSteps = 250;

    private readonly WindowNodes quadrature = new();
    private readonly Workspace workspace = layout.Workspace;
    private readonly RunProfile run = layout.Run;
    private double[] scratch = [];

    /// <summary>How a run's last stage ends.</summary>
    private enum Exit
    {
        /// <summary>It does not, by the end of the windows.</summary>
        None,
        Wear,
        Shock,
    }

    /// <inheritdoc cref="RunTables.Expect"/>
    public double Expect(OnsetWindows windows, EndState state, Func<LastRun, double> function, double fineness) =>
        state == EndState.MinorDefect ? Expect(windows, UnitState.MinorDefect, Exit.None, function, fineness)
        : state == EndState.Failed ? Expect(windows, UnitState.SevereDefect, Exit.Wear, function, fineness)
        : Expect(windows with { FailureFrom = 0 }, UnitState.SevereDefect, Exit.None, function, fineness);

    /// <inheritdoc cref="RunTables.ExpectAtShocks"/>
    public double ExpectAtShocks(OnsetWindows windows, UnitState state, Func<LastRun, double> function, double fineness) =>
        Expect(windows, state, Exit.Shock, function, fineness);

    private double Expect(OnsetWindows windows, UnitState state, Exit exit, Func<LastRun, double> function, double fineness)
    {
        int variables =
            (state > UnitState.Normal && !run.Normal.IsInstant ? 1 : 0)
            + (state > UnitState.MinorDefect && !run.Minor.IsInstant ? 1 : 0)
            + (exit == Exit.Shock || (exit == Exit.Wear && !run.Severe.IsInstant) ? 1 : 0);
        (int order, quadrature.Mesh.Subdivision) = layout.Nodes.ForFunction(fineness, variables);
        return state == UnitState.Normal ? ExpectNormal(windows, order, function)
            : state == UnitState.MinorDefect ? ExpectMinor(windows, exit, order, function)
            : ExpectSevere(windows, exit, order, function);
    }

    private double ExpectNormal(OnsetWindows windows, int order, Func<LastRun, double> function)
    {
        Span<double> durations = LayLast(run.Normal, windows.End - run.Normal.Delay, windows, Exit.Shock, order, out Span<double> weights);
        double sum = 0;
        for (int i = 0; i < durations.Length; i++)
        {
            sum += weights[i] * function(new() { NormalDuration = durations[i] });
        }

        return sum;
    }

    private double ExpectMinor(OnsetWindows windows, Exit exit, int order, Func<LastRun, double> function)
    {
        quadrature.LayForMinor(run, windows, order, exit == Exit.None ? 0 : windows.End - windows.FailureFrom);
        Weigh(run.Normal.Stage, quadrature.NormalExposures);
        double sum = 0;
        for (int node = 0; node < quadrature.Weights.Length; node++)
        {
            Span<double> durations = LayLast(run.Minor, quadrature.MinorExposures[node], windows, exit, order, out Span<double> weights);
            for (int i = 0; i < durations.Length; i++)
            {
                sum += quadrature.Weights[node] * weights[i] * function(RunAt(node) with { MinorDefectDuration = durations[i] });
            }
        }

        return sum;
    }

    [MethodImpl(Hot.Path)]
    private double ExpectSevere(OnsetWindows windows, Exit exit, int order, Func<LastRun, double> function)
    {
        quadrature.LayForSevere(run, windows, failsAtEnd: false, order);
        Weigh(run.Normal.Stage, quadrature.NormalExposures);
        Weigh(run.Minor.Stage, quadrature.MinorExposures);
        double sum = 0;
        for (int group = 0, start = 0; group < quadrature.GroupEnds.Length; start = quadrature.GroupEnds[group++])
        {
            Span<double> durations = LayLast(run.Severe, quadrature.SevereExposures[group], windows, exit, order, out Span<double> weights);
            workspace.Spend((NodeSteps + (CallSteps * durations.Length)) * (quadrature.GroupEnds[group] - start));
            for (int node = start; node < quadrature.GroupEnds[group]; node++)
            {
                (LastRun firstStages, double inner) = (RunAt(node), 0);
                for (int i = 0; i < durations.Length; i++)
                {
                    inner += weights[i] * function(firstStages with { SevereDefectDuration = durations[i] });
                }

                sum += quadrature.Weights[node] * inner;
            }
        }

        return sum;
    }

    /// <summary>Lays nodes for the stage that a run ends in, which would have had some exposure by the end of the windows.</summary>
    /// <returns>Its duration at each node. Both spans are valid until the next call.</returns>
    private Span<double> LayLast(StageProfile stage, double exposure, OnsetWindows windows, Exit exit, int order, out Span<double> weights)
    {
        (PanelNodes nodes, double earliest) = (workspace.ScratchNodes, exposure - (windows.End - windows.FailureFrom));
        if (exit == Exit.None)
        {
            nodes.Add(exposure, stage.Stage.Survival(exposure));
        }
        else if (!stage.IsInstant)
        {
            // A shock may come in a failure-free period too.
            double lowest = Math.Max(exit == Exit.Wear ? 0 : -stage.Delay, earliest);
            quadrature.Mesh.Clear().Place(stage.Breakpoints).Lay(nodes, lowest, Math.Min(exposure, stage.End), order);
        }
        else if (exit == Exit.Wear && windows.SevereFrom >= windows.FailureFrom)
        {
            nodes.Add(0, 1);
        }

        Span<double> both = Scratch(2 * nodes.Count);
        Span<double> durations = both[..nodes.Count];
        weights = both[nodes.Count..];
        workspace.Spend((exit == Exit.None ? NodeSteps : GroupSteps) + ((NodeSteps + CallSteps) * nodes.Count));
        workspace.SpendOnDensities(nodes.Count, stage.Stage);
        nodes.DistancesFrom(0, weights);
        if (exit == Exit.None || stage.IsInstant)
        {
            weights.Fill(1);
        }
        else if (exit == Exit.Wear)
        {
            stage.Stage.ToDensity(weights);
        }
        else
        {
            stage.Stage.ToSurvival(weights);
        }

        (double decay, double rate) = (exit == Exit.None ? 0 : layout.Grid.Money.Decay, exit == Exit.Shock ? layout.Grid.ShockRate : 1);
        for (int i = 0; i < nodes.Count; i++)
        {
            weights[i] *= rate * nodes.Weights[i] * (decay == 0 ? 1 : Math.Exp(-decay * nodes.DistanceFrom(earliest, i)));
            durations[i] = Math.Max(0, nodes.DistanceFrom(-stage.Delay, i));
        }

        return durations;
    }

    private LastRun RunAt(int node) =>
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
            workspace.SpendOnDensities(densities.Length, stage);
            TensorPrimitives.Multiply(quadrature.Weights, densities, quadrature.Weights);
        }
    }

    private Span<double> Scratch(int length) => (scratch = scratch.Length >= length ? scratch : new double[2 * length]).AsSpan(0, length);
}

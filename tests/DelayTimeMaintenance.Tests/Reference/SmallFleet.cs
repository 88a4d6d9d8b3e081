using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Planning;
using MathNet.Numerics.LinearAlgebra;

namespace DelayTimeMaintenance.Tests.Reference;

/// <summary>Two or three random units whose stages are exponential and whose inspections are free, so that the true optimum can be enumerated.</summary>
/// <remarks>The fleet is then a Markov chain on the units' three states. This shares no code with the library's planner.</remarks>
internal sealed class SmallFleet
{
    private readonly (MaintenanceModel Model, int State, Matrix<double> Period)[] units;

    public SmallFleet(int seed)
    {
        Random random = new(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        (MaintenanceModel, int, Matrix<double>) Draw(int _)
        {
            (double[] rates, double planned) = ([Between(0.15, 0.6), Between(0.2, 0.8), Between(0.2, 0.8)], Between(40, 100));
            MaintenanceModel model = new()
            {
                NormalStage = ExponentialStage.FromRate(rates[0]),
                MinorDefectStage = ExponentialStage.FromRate(rates[1]),
                SevereDefectStage = ExponentialStage.FromRate(rates[2]),
                Costs = new()
                {
                    Repair = planned * Between(0.6, 1.5),
                    InspectionReplacement = planned,
                    AgeReplacement = planned,
                    Failure = planned * Between(3, 15),
                },
            };
            return (model, random.Next(1, 3), OnePeriod(rates));
        }

        units = [.. Enumerable.Range(0, random.Next(2, 4)).Select(Draw)];
        (Periods, Budget) = (random.Next(3, 6), Between(60, 140));
    }

    public int Periods { get; }

    public double Budget { get; }

    public WorkPlan Plan(int futures) =>
        new WorkPlanner(units[0].Model)
        {
            PeriodLength = 1,
            Periods = Periods,
            Budgets = [Budget],
            Closes = true,
            Futures = futures,
        }.Plan(units.Select(unit => new UnitInService(new([new(1, (ObservationKind)unit.State)]), 1) { Model = unit.Model }), seed: 1);

    /// <summary>The least expected cost, by backward induction over every state of the whole fleet and every set of renewals that the budget holds.</summary>
    public double Optimum()
    {
        int[][] states =
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(3, units.Length))
                .Select(n => units.Select((_, i) => n / (int)Math.Pow(3, i) % 3).ToArray()),
        ];
        double[] values = new double[states.Length];
        for (int period = 0; period < Periods; period++)
        {
            double[] later = values;
            double Run(int[] from) =>
                units.Select((unit, i) => unit.Period[from[i], 3] * unit.Model.Costs.Failure).Sum()
                + states
                    .Select((to, n) => later[n] * units.Select((unit, i) => unit.Period[from[i], to[i]]).Aggregate((x, y) => x * y))
                    .Sum();
            values = Array.ConvertAll(
                states,
                state =>
                    (
                        from set in Enumerable.Range(0, 1 << units.Length)
                        let price = units
                            .Where((_, i) => ((set >> i) & 1) == 1)
                            .Sum(unit => Math.Min(unit.Model.Costs.Repair, unit.Model.Costs.AgeReplacement))
                        where price <= Budget
                        select price + Run([.. state.Select((own, i) => ((set >> i) & 1) == 1 ? 0 : own)])
                    ).Min()
            );
        }

        return values[Array.FindIndex(states, state => state.SequenceEqual(units.Select(unit => unit.State)))];
    }

    /// <summary>From each state, the chance of each a period later, and in a fourth column the expected failures, each of which renews the unit.</summary>
    private static Matrix<double> OnePeriod(double[] rates)
    {
        const int Steps = 1 << 20;
        Matrix<double> generator = Matrix<double>.Build.Dense(4, 4);
        for (int state = 0; state < 3; state++)
        {
            (generator[state, state], generator[state, (state + 1) % 3]) = (-rates[state], rates[state]);
        }

        generator[2, 3] = rates[2];
        return (Matrix<double>.Build.DenseIdentity(4) + (generator / Steps)).Power(Steps);
    }
}

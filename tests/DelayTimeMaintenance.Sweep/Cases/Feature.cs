using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Something that a random model may have. To add one to the sweep, add it to <see cref="All"/>.</summary>
/// <param name="Name">What a failing case calls it. It also seeds the feature's own random numbers.</param>
/// <param name="Chance">The share of models that have it.</param>
/// <param name="AddTo">Adds it to a model. Every time and every sum of money must be a multiple of the scales.</param>
internal sealed record Feature(string Name, double Chance, Func<MaintenanceModel, Scales, Draws, MaintenanceModel> AddTo)
{
    /// <summary>The features, in the order in which they are added.</summary>
    public static IReadOnlyList<Feature> All { get; } =
    [
        new("other families", 0.35, (model, scales, draws) => WithStages(model, scales, size => OtherFamily(size, draws))),
        new("heavy tail", 0.12, (model, scales, draws) => WithOneStage(model, scales, draws, (_, size) =>
            draws.Chance(0.5)
                ? new LogNormalStage(Math.Log(size), draws.Between(1, 2))
                : WeibullStage.FromScale(size, draws.Between(0.35, 0.8))
        )),
        new("weak batch", 0.15, (model, scales, draws) => WithOneStage(model, scales, draws, (stage, size) =>
            StageDistribution.Mixture((0.15, WeibullStage.FromScale(0.2 * size, draws.Between(1, 4))), (0.85, stage))
        )),
        new("stage as a function", 0.02, (model, scales, draws) => WithOneStage(model, scales, draws, (_, size) =>
            draws.Chance(0.5)
                ? StageDistribution.FromCumulativeHazard(age => (0.3 * age / size) + Math.Pow(age / size, 3))
                : StageDistribution.FromHazard(age => (age < size / 2 ? 0.4 : 1.5) / size)
        )),
        new("no minor stage", 0.25, (model, _, _) => model with { MinorDefectStage = StageDistribution.None }),
        new("no severe stage", 0.2, (model, _, _) => model with { SevereDefectStage = StageDistribution.None }),
        new("no normal stage", 0.04, (model, _, _) =>
            model.MinorDefectStage == StageDistribution.None ? model : model with { NormalStage = StageDistribution.None }
        ),
        new("imperfect repair", 0.7, (model, _, draws) =>
            model with { Repair = new ProportionalAgeReduction(draws.Chance(0.2) ? draws.OneOf(0, 0.5, 0.9) : draws.Between(0, 1)) }
        ),
        new("repair as a function", 0.03, (model, scales, _) =>
            model with { Repair = RepairEffect.FromVirtualAge((time, _) => time * time / (time + scales.Life)) }
        ),
        new("spares", 0.65, WithSpares),
        new("costs of defects", 0.25, (model, scales, draws) => model with
        {
            Costs = model.Costs with
            {
                MinorDefectPerTime = scales.Rate * draws.Logarithmic(0.05, 1),
                SevereDefectPerTime = scales.Rate * draws.Logarithmic(0.3, 10),
            },
        }),
        new("costs far apart", 0.4, (model, _, draws) => model with { Costs = FarApart(model.Costs, draws) }),
        new("wrong findings", 0.2, (model, _, draws) => model with { InspectionErrors = Errors(draws) }),
        new("shocks", 0.25, (model, scales, draws) => model with { ShockRate = draws.Logarithmic(0.01, 1) / scales.Life }),
        new("discounting", 0.25, (model, scales, draws) => model with { DiscountRate = draws.Logarithmic(0.01, 2) / scales.Life }),
        new("downtimes", 0.3, (model, scales, draws) => model with
        {
            Downtimes = new()
            {
                PlannedReplacement = scales.Life * draws.Logarithmic(0.002, 0.1),
                Failure = scales.Life * draws.Logarithmic(0.01, 0.5),
                Inspection = scales.Tick * draws.Between(0, 0.2),
                Repair = scales.Tick * draws.Between(0, 0.3),
            },
        }),
        new("hidden failures", 0.2, (model, scales, draws) => model with
        {
            HiddenFailures = new()
            {
                CostPerTime = scales.Rate * draws.Logarithmic(1, 1000),
                MissChance = draws.Chance(0.3) ? draws.Between(0, 0.5) : 0,
            },
        }),
        new("repaired failures", 0.12, (model, scales, draws) => model with
        {
            FailureRepair = new() { Cost = scales.Money * draws.Logarithmic(0.1, 10), Limit = draws.OneOf<int?>(null, 1, 2) },
        }),
        new("further method", 0.12, (model, scales, draws) => model with
        {
            InspectionMethods =
            [
                new("Scan", model.Costs.Inspection * draws.Logarithmic(0.02, 5))
                {
                    Errors = draws.Chance(0.3) ? Errors(draws) : new(),
                    Downtime = scales.Tick * draws.OneOf(0, 0, 0.3, 1.6),
                },
            ],
        }),
        new("added event", 0.04, (model, scales, _) => model with
        {
            AddedEvents = [new("Relapse", 0.8 * scales.Money, found => found is { State: UnitState.MinorDefect, Repairs: > 0 })],
        }),
        new("extra cost", 0.04, (model, scales, draws) => model with
        {
            ExtraCosts = [new("Damage", draws.OneOf(Enum.GetValues<CycleEnding>()), run => 5 * scales.Rate * run.SevereDefectDuration)],
        }),
        new("resale value", 0.02, (model, scales, draws) => WithResale(model, scales, draws.Between(0.3, 0.99))),
    ];

    /// <summary>The model with no features: three Weibull stages, perfect repairs and a spare that is free.</summary>
    public static MaintenanceModel Plain(Scales scales, Draws draws)
    {
        double planned = scales.Money * draws.Logarithmic(0.7, 1.4);
        MaintenanceModel model = new()
        {
            NormalStage = StageDistribution.None,
            MinorDefectStage = StageDistribution.None,
            SevereDefectStage = StageDistribution.None,
            Costs = new()
            {
                Inspection = scales.Money * draws.Logarithmic(0.01, 0.3),
                Repair = scales.Money * draws.Logarithmic(0.03, 1.5),
                InspectionReplacement = planned,
                AgeReplacement = planned * (draws.Chance(0.5) ? 1 : draws.Logarithmic(0.5, 2.5)),
                Failure = scales.Money * draws.Logarithmic(2, 30),
            },
        };
        return WithStages(model, scales, size => WeibullStage.FromScale(size * draws.Logarithmic(0.6, 1.6), draws.Logarithmic(0.9, 5)));
    }

    private static double SizeOf(WearStage stage, Scales scales) =>
        scales.Life * (stage == WearStage.Normal ? 0.6 : stage == WearStage.MinorDefect ? 0.25 : 0.15);

    private static MaintenanceModel WithStages(MaintenanceModel model, Scales scales, Func<double, StageDistribution> ofSize) =>
        model with
        {
            NormalStage = ofSize(SizeOf(WearStage.Normal, scales)),
            MinorDefectStage = ofSize(SizeOf(WearStage.MinorDefect, scales)),
            SevereDefectStage = ofSize(SizeOf(WearStage.SevereDefect, scales)),
        };

    private static MaintenanceModel WithOneStage(
        MaintenanceModel model,
        Scales scales,
        Draws draws,
        Func<StageDistribution, double, StageDistribution> change
    ) =>
        draws.OneOf(Enum.GetValues<WearStage>()) switch
        {
            WearStage.Normal => model with { NormalStage = change(model.NormalStage, SizeOf(WearStage.Normal, scales)) },
            WearStage.MinorDefect => model with
            {
                MinorDefectStage = change(model.MinorDefectStage, SizeOf(WearStage.MinorDefect, scales)),
            },
            _ => model with { SevereDefectStage = change(model.SevereDefectStage, SizeOf(WearStage.SevereDefect, scales)) },
        };

    private static StageDistribution OtherFamily(double size, Draws draws) =>
        (draws.Whole(0, 5), draws.Logarithmic(0.9, 6)) switch
        {
            (0, _) => ExponentialStage.FromRate(1 / size),
            (1, double shape) => new LogNormalStage(Math.Log(size), 0.6 / shape),
            (2, double shape) => GammaStage.FromRate(shape / size, shape),
            (3, double shape) => WeibullStage.FromScale(0.7 * size, shape, location: 0.37 * size),
            (4, double shape) => StageDistribution.Piecewise([0, 0.3 * size, 0.9 * size], [0.8 / size, 0.3 / size, shape / size]),
            (_, double shape) => WeibullStage.FromScale(size, 2 * shape),
        };

    private static MaintenanceModel WithSpares(MaintenanceModel model, Scales scales, Draws draws)
    {
        (double mean, double spread) = (scales.Life * draws.Logarithmic(0.02, 0.4), draws.Logarithmic(0.05, 0.6));
        double regular = scales.Money * draws.Logarithmic(0.1, 3);
        return model with
        {
            LeadTime = draws.OneOf(
                LeadTime.Fixed(mean),
                LeadTime.Fixed(Math.Ceiling(mean / scales.Tick) * scales.Tick),
                LeadTime.Uniform(mean * (1 - spread), mean * (1 + spread)),
                LeadTime.LogNormal(Math.Log(mean), spread),
                LeadTime.FromObservations(mean, mean * spread, 2 * mean),
                LeadTime.Normal(mean, mean * spread)
            ),
            Costs = model.Costs with
            {
                RegularSpare = regular,
                ExpeditedSpare = regular * draws.Logarithmic(1, 4),
                ShortagePerTime = scales.Rate * draws.Logarithmic(1, 100),
                HoldingPerTime = scales.Rate * draws.Logarithmic(0.02, 2),
            },
        };
    }

    /// <summary>A sound unit that is retired fetches a share of its replacement's cost, which falls with its age.</summary>
    private static MaintenanceModel WithResale(MaintenanceModel model, Scales scales, double share) =>
        model with
        {
            ExtraCosts =
            [
                .. model.ExtraCosts,
                new("Resale", CycleEnding.AgeLimitNormal, run => -share * model.Costs.AgeReplacement * Math.Exp(-run.EndTime / scales.Life)),
            ],
        };

    /// <summary>Each cost is up to a thousand times higher or lower, so two may be six orders of magnitude apart.</summary>
    private static MaintenanceCosts FarApart(MaintenanceCosts costs, Draws draws)
    {
        double Stretched(double cost) => cost * (draws.Chance(0.5) ? 1 : draws.Logarithmic(1e-3, 1e3));
        return new()
        {
            Inspection = Stretched(costs.Inspection),
            Repair = Stretched(costs.Repair),
            Failure = Stretched(costs.Failure),
            InspectionReplacement = Stretched(costs.InspectionReplacement),
            AgeReplacement = Stretched(costs.AgeReplacement),
            RegularSpare = Stretched(costs.RegularSpare),
            ExpeditedSpare = Stretched(costs.ExpeditedSpare),
            ShortagePerTime = Stretched(costs.ShortagePerTime),
            HoldingPerTime = Stretched(costs.HoldingPerTime),
            MinorDefectPerTime = Stretched(costs.MinorDefectPerTime),
            SevereDefectPerTime = Stretched(costs.SevereDefectPerTime),
        };
    }

    private static InspectionErrors Errors(Draws draws)
    {
        double Error() => draws.Chance(0.4) ? 0 : 0.4 * draws.Between(0, 1) * draws.Between(0, 1);
        return new()
        {
            NormalAsMinor = Error(),
            NormalAsSevere = Error(),
            MinorAsNormal = Error(),
            MinorAsSevere = Error(),
            SevereAsNormal = Error(),
            SevereAsMinor = Error(),
        };
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Distributions;
using DelayTimeMaintenance.Estimation;

namespace DelayTimeMaintenance.Tool;

/// <summary>A class's costs, from the settings and the work orders, and the models that they make of its fit.</summary>
internal sealed class PriceList
{
    /// <summary>Work whose cost is not known is put out of a search's reach at this many times all other costs together.</summary>
    private const double Prohibitive = 20;

    private readonly Settings settings;
    private readonly GivenCosts given;
    private readonly HiddenFailures? hidden;

    /// <summary>How many failures of a unit are repaired; null if a failed unit is replaced.</summary>
    private readonly FailureRepair? failureRepair;

    /// <param name="assets">The class.</param>
    /// <param name="repairsFailures">Whether its log shows that failures are repaired.</param>
    public PriceList(AssetClass assets, bool repairsFailures)
    {
        (settings, given) = (assets.Settings, assets.Settings.Costs ?? new());
        IReadOnlyList<WorkCost> costs = assets.WorkCosts();
        WorkCost? Orders(WorkKind kind) => costs.FirstOrDefault(cost => cost.Kind == kind && cost.Method is null);
        Inspection = Price.Of(
            nameof(given.Inspection),
            assets.HidesFailures ? "Test" : "Inspection",
            given.Inspection,
            Orders(WorkKind.Inspection)
        );
        Repair = Price.Of(nameof(given.Repair), "Repair", given.Repair, Orders(WorkKind.Repair));
        Price byAge = Price.Of(nameof(given.AgeReplacement), "Replacement by age", given.AgeReplacement, Orders(WorkKind.Replacement));
        Price byDefect = Price.Of(
            nameof(given.InspectionReplacement),
            "Replacement after a defect",
            given.InspectionReplacement,
            Orders(WorkKind.Replacement)
        );
        (AgeReplacement, DefectReplacement) = (byAge.Or(byDefect), byDefect.Or(byAge));
        failureRepair = settings.FailureRepair ?? (repairsFailures ? new() : null);
        double? repairedFailure = failureRepair?.Cost is > 0 and double cost ? cost : null;
        Failure = failureRepair is null
            ? Price.Of(nameof(given.Failure), "Failure, with its replacement", given.Failure, Orders(WorkKind.Failure))
            : Price.Of(nameof(given.Failure), "Failure, with its repair", repairedFailure ?? given.Failure, Orders(WorkKind.Failure));
        hidden = assets.HidesFailures ? settings.HiddenFailures ?? new() : null;
        PlaysSpares = settings.LeadTime > 0 && MissingForSpares() is [];
        Notes = [.. Assumptions(assets).OfType<string>()];
    }

    public Price Inspection { get; }

    public Price Repair { get; }

    public Price DefectReplacement { get; }

    public Price AgeReplacement { get; }

    public Price Failure { get; }

    public IReadOnlyList<Price> All => [Inspection, Repair, DefectReplacement, AgeReplacement, Failure];

    /// <summary>Whether the plan orders and waits for spares. If not, a spare's cost is part of its replacement's.</summary>
    public bool PlaysSpares { get; }

    /// <summary>Whether failures hide, and nothing says what that costs.</summary>
    public bool LacksCostOfLyingFailed => hidden is { CostPerTime: 0 };

    /// <summary>What was assumed for want of a setting.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The model in running time. A cost that is not known is 0 in it, so it can only understate what today's practice costs.</summary>
    /// <param name="fit">The wear.</param>
    /// <param name="consequence">What a failure costs beyond its work order.</param>
    /// <param name="draw">If given, each mean of work orders is drawn from its uncertainty.</param>
    public MaintenanceModel Model(StageFit fit, double consequence, Random? draw = null)
    {
        double Normal() => draw is null ? 0 : Math.Sqrt(-2 * Math.Log(1 - draw.NextDouble())) * Math.Cos(2 * Math.PI * draw.NextDouble());
        double Amount(Price price, double deviate) => (price.Amount ?? 0) * Math.Exp(price.RelativeError * deviate);
        (double regular, double expedited) = (
            given.RegularSpare ?? given.ExpeditedSpare ?? 0,
            given.ExpeditedSpare ?? given.RegularSpare ?? 0
        );
        (double failure, double ofReplacement) = (Amount(Failure, Normal()) + consequence, Normal());
        double Planned(Price price) => Amount(price, ofReplacement) + (PlaysSpares || !price.IsKnown ? 0 : regular);

        // Where only some failures are repaired, the last one costs at least its repair and a replacement.
        double lastFailure = failureRepair is null ? failure : given.Failure + consequence ?? (failure + (AgeReplacement.Amount ?? 0));
        MaintenanceCosts costs = new()
        {
            Inspection = Amount(Inspection, Normal()),
            Repair = Amount(Repair, Normal()),
            InspectionReplacement = Planned(DefectReplacement),
            AgeReplacement = Planned(AgeReplacement),
            Failure = lastFailure + (PlaysSpares ? 0 : expedited),
            RegularSpare = PlaysSpares ? regular : 0,
            ExpeditedSpare = PlaysSpares ? expedited : 0,
            ShortagePerTime = PlaysSpares ? given.ShortagePerTime!.Value : 0,
            HoldingPerTime = PlaysSpares ? given.HoldingPerTime!.Value : 0,
            MinorDefectPerTime = given.MinorDefectPerTime ?? 0,
            SevereDefectPerTime = given.SevereDefectPerTime ?? 0,
        };
        return fit.ToModel(
            costs,
            LeadTime.Fixed(PlaysSpares ? settings.LeadTime!.Value : 0),
            fit.ImprovementFactor is null ? new ProportionalAgeReduction(0) : null
        ) with
        {
            FailureRepair = failureRepair is null ? null : failureRepair with { Cost = failure },
            HiddenFailures = hidden,
            DiscountRate = settings.DiscountRate,
            Downtimes = settings.Downtimes,
        };
    }

    /// <summary>The model that a search sees, in which no work pays whose cost is not known.</summary>
    /// <param name="model">One of this list's models.</param>
    /// <param name="mayRepair">Whether the strategy may repair.</param>
    /// <param name="keepsInspections">Whether the search leaves the inspections as they are, so that their cost does not matter.</param>
    public MaintenanceModel ForSearch(MaintenanceModel model, bool mayRepair, bool keepsInspections)
    {
        MaintenanceCosts own = model.Costs;
        double perYear = settings.Year * ((hidden?.CostPerTime ?? 0) + own.SevereDefectPerTime + own.MinorDefectPerTime);
        double barred =
            Prohibitive * (own.Failure + own.ExpeditedSpare + own.AgeReplacement + own.InspectionReplacement + own.Inspection + perYear);
        return model with
        {
            // A repair that is never made may as well be perfect, which is the least work to design for.
            Repair = mayRepair || failureRepair is not null ? model.Repair : new ProportionalAgeReduction(1),
            Costs = own with
            {
                Inspection = Inspection.IsKnown || keepsInspections ? own.Inspection : barred,
                Repair = mayRepair ? own.Repair : barred,
                InspectionReplacement = DefectReplacement.IsKnown ? own.InspectionReplacement : barred,
                AgeReplacement = AgeReplacement.IsKnown ? own.AgeReplacement : barred,
            },
        };
    }

    private string[] MissingForSpares()
    {
        string[] needed = [nameof(given.RegularSpare), nameof(given.ExpeditedSpare), nameof(given.HoldingPerTime)];
        return
        [
            .. given
                .ByName()
                .Where(each =>
                    each.Name == nameof(given.ShortagePerTime) ? !(each.Cost > 0) : needed.Contains(each.Name) && each.Cost is null
                )
                .Select(each => each.Name),
        ];
    }

    private IEnumerable<string?> Assumptions(AssetClass assets) =>
        [
            settings.LeadTime > 0 && !PlaysSpares
                ? $"The plan has no lead time, since a wait for a spare cannot be priced without {Words.List(MissingForSpares())} among the Costs."
                : null,
            !PlaysSpares && (given.RegularSpare ?? given.ExpeditedSpare) is not null
                ? "The spare's cost is added to each replacement: the regular one for planned work, and the expedited one after a failure."
                : null,
            settings.FailureRepair is null && failureRepair is not null
                ? "Most failures in the log were repaired, so the plan repairs a failed unit too. FailureRepair sets what that costs."
                : null,
            hidden is null && assets.FailuresFound > 0
                ? $"{assets.FailuresFound} of {assets.Failures} failures were found at a test. The plan takes failures to show at once, unless HiddenFailures is set."
                : null,
        ];
}

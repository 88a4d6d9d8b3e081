using DelayTimeMaintenance.Estimation;
using DelayTimeMaintenance.Planning;

namespace DelayTimeMaintenance.Tool;

/// <summary>Takes one class from its records to its plan. For one thread.</summary>
internal sealed class ClassPlanner
{
    /// <summary>The share of a class's progress bar that the fit takes.</summary>
    private const double FitShare = 0.2;

    private readonly AssetClass assets;
    private readonly Settings settings;
    private readonly Wear wear;
    private readonly PriceList prices;
    private readonly Consequences consequences;
    private readonly Pricer pricer;
    private readonly StrategySearch search;
    private readonly CancellationToken cancellationToken;

    private ClassPlanner(AssetClass assets, CancellationToken cancellationToken)
    {
        (this.assets, settings, this.cancellationToken) = (assets, assets.Settings, cancellationToken);
        (wear, consequences) = (new(assets, cancellationToken), new(assets));
        prices = new(assets, assets.Log.ReadPractice().RepairsFailures);
        double oldest = wear.Oldest / assets.Log.SplitByDuty().Min(duty => duty.UseRate);
        pricer = new(oldest + ((settings.Years + 1) * settings.Year), cancellationToken);
        search = new(settings, wear, prices, pricer, cancellationToken);
    }

    /// <summary>The plan, or what the class lacks. One class's bad records never cost the others their plans.</summary>
    /// <param name="assets">The class.</param>
    /// <param name="progress">Hears the share that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ClassPlan Plan(AssetClass assets, Action<double> progress, CancellationToken cancellationToken)
    {
        ClassPlan plan;
        try
        {
            progress(0);
            plan = new ClassPlanner(assets, cancellationToken).Plan(progress);
        }
        catch (Exception fault) when (BadInput.Is(fault))
        {
            plan = new(assets) { Lack = BadInput.Describe(fault) };
        }

        progress(1);
        return plan;
    }

    private ClassPlan Plan(Action<double> progress)
    {
        progress(FitShare);
        Cohort[] cohorts = [.. Cohort.Of(assets, consequences)];
        (List<GroupPlan> groups, List<PracticeCheck> checks, double count) = ([], [], assets.Log.UnitsInService().Count);
        if (count == 0)
        {
            throw new FormatException(
                "No unit of it is in service at the end of the log. If failed units were replaced, the log must say so."
            );
        }

        foreach (Cohort cohort in cohorts)
        {
            MaintenanceModel model = prices.Model(wear.Typical, consequence: 0);
            MaintenancePolicy practice = cohort.Duty.InRunningTime(pricer.Playable(model, cohort.Practice));
            checks.Add(
                new(cohort.Trait(settings, cohort.Ranks), cohort.Log.CompareWith(model, practice, seed: 1, null, cancellationToken))
            );
            foreach (GroupPlan group in GroupsOf(cohort, checks[^1].Comparison.Agrees))
            {
                groups.Add(group);
                progress(double.Lerp(FitShare, 1 - FitShare, groups.Sum(each => each.Units.Count) / count));
            }
        }

        Outlook outlook = new(assets, wear, prices, consequences, pricer, cancellationToken);
        ClassPlan plan = new(assets)
        {
            Wear = wear,
            Prices = prices,
            Picture = WearPicture.Of(wear, prices.Model(wear.Typical, consequence: 0), cohorts[0], cancellationToken),
            Groups = groups,
            Checks = checks,
            Work = [.. groups.SelectMany(outlook.WorkFor)],
            Budget = prices.Failure.IsKnown ? BudgetYear.Sum(groups.Select(outlook.BudgetFor)) : [],
        };
        return plan with
        {
            Contenders = settings.AsksForWorkPlan ? Contenders.Of(plan, consequences, search) : null,
            Warnings = [.. Caveats.Warnings(plan, consequences)],
            Notes = [.. Caveats.Notes(plan)],
        };
    }

    /// <summary>A rule for each rank of consequence, least first. Neighbouring ranks that come to the same rule are one group.</summary>
    private IEnumerable<GroupPlan> GroupsOf(Cohort cohort, bool isBorneOut)
    {
        List<(Proposal? Proposal, List<UnitInService> Units, double? TableCost)> sets = [];
        foreach (
            IGrouping<double, UnitInService> rank in cohort
                .Log.UnitsInService()
                .GroupBy(unit => consequences.CostOf(unit.History.Name!))
                .OrderBy(rank => rank.Key)
        )
        {
            MaintenanceModel model = cohort.Duty.OnCalendar(prices.Model(wear.Typical, rank.Key));
            Proposal? proposal = search.IsPossible ? search.Find(model, cohort.Practice, sets.LastOrDefault().Proposal) : null;
            if (sets.Count == 0 || sets[^1].Proposal?.Policy != proposal?.Policy)
            {
                sets.Add((proposal, [], 0));
            }

            sets[^1] = (proposal, [.. sets[^1].Units, .. rank], sets[^1].TableCost + (proposal?.TableRate * rank.Count()));
        }

        return sets.Select(set =>
        {
            double consequence = set.Units.Average(unit => consequences.CostOf(unit.History.Name!));
            MaintenanceModel model = cohort.Duty.OnCalendar(prices.Model(wear.Typical, consequence));
            GroupPlan group = new()
            {
                Trait = cohort.Trait(
                    settings,
                    sets.Count == 1 ? cohort.Ranks : set.Units.Select(unit => consequences.RankOf(unit.History.Name!)!).Distinct()
                ),
                Duty = cohort.Duty,
                Units = [.. set.Units.OrderBy(unit => unit.History.Name, StringComparer.Ordinal)],
                Model = model,
                Year = settings.Year,
                Today = pricer.Price(model, cohort.Practice),
                IsBorneOut = isBorneOut,
                Best = set.Proposal is { } found ? pricer.Price(model, found.Policy) : null,
                TableRate = set.TableCost / set.Units.Count,
            };
            return Decided(WithRange(group, consequence));
        });
    }

    private GroupPlan Decided(GroupPlan group)
    {
        // Today's figures are estimates, so it must miss a limit clearly before a dearer rule is forced on it.
        const double Slack = 0.03;
        group = group with { MissedLimit = search.MissedLimit(group.Model, group.Today, Slack) };
        group = group with { Verdict = search.IsPossible ? group.Judge(wear.IsFirm) : Verdict.NeedsCost };
        return group with { Simulated = pricer.Simulate(group.Model, group.Strategy) };
    }

    /// <summary>Prices both policies under each draw of the wear and the costs. A draw is the same for all of a class's groups.</summary>
    private GroupPlan WithRange(GroupPlan group, double consequence)
    {
        if (group.Best is not { } best || best.Policy == group.Today.Policy || !wear.IsFirm || !group.IsBorneOut)
        {
            return group;
        }

        int seed = Seeds.Of(assets.Name.ToUpperInvariant());
        (Random costs, double[] savings, double[] shares) = (
            new(seed),
            new double[SavingRange.DrawCount],
            new double[SavingRange.DrawCount]
        );
        MaintenanceModel[] priced = [.. savings.Select(_ => prices.Model(wear.Typical, consequence, costs))];
        void Draw(int draw)
        {
            MaintenanceModel model = group.Duty.OnCalendar(new UncertaintyAssessor(wear.Typical, priced[draw]).DrawModel(draw, seed));
            (double today, double proposed) = (pricer.RoughRate(model, group.Today), pricer.RoughRate(model, best));
            (savings[draw], shares[draw]) = (group.Yearly(today - proposed), today > 0 ? 1 - (proposed / today) : 0);
        }

        try
        {
            Parallel.For(0, savings.Length, new() { CancellationToken = cancellationToken }, Draw);
        }
        catch (AggregateException faults) when (faults.InnerExceptions.All(fault => fault is ArgumentException))
        {
            // The records allow wear under which a policy cannot even be priced, so nothing is sure of the saving.
            return group;
        }

        return group with
        {
            Range = new(savings),
            ShareRange = new(shares),
        };
    }
}

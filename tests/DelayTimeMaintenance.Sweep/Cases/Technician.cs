using System.Globalization;
using System.Text.RegularExpressions;

namespace DelayTimeMaintenance.Sweep;

/// <summary>Follows the printed instructions of a calendar rule, and knows nothing else of it. It turns up on every tick to see what is due.</summary>
/// <remarks>Every sentence must be understood, so wording that is new or changed fails here first.</remarks>
internal sealed class Technician
{
    private const string Time = @"([\d.]+(?:E[+-]\d+)?|at once)";
    private const string Keep = "plan to keep the unit until it is replaced for its age";
    private const int Never = 1023;

    private readonly double tick;
    private readonly List<(int FromAge, int Interval)> intervals = [];
    private readonly int first = Never;
    private readonly int repairsBefore;
    private readonly int afterRepair;
    private readonly int severeWait;
    private readonly int orderAge = Never;
    private readonly (int Wait, int Look, int Order) young = (0, Never, Never);
    private readonly (int Wait, int Look, int Order) old = (0, Never, Never);
    private readonly bool callsOff;
    private readonly bool replacesSevere;
    private readonly int firstOverhaul = Never;
    private readonly string? method;
    private string unread;

    public Technician(string instructions, double tick)
    {
        (this.tick, unread) = (tick, Regex.Replace(instructions, @"^\d+\. ", "", RegexOptions.Multiline).ReplaceLineEndings(" "));
        const string Watch = $"(?:; until then, (?:do not inspect|inspect every {Time}(?:, but not when that work is due)?))?";
        if (Read($@"Inspect first at age {Time}(?:, and make every inspection by (\w+))?\.") is { } start)
        {
            (first, method) = (Ticks(start[1]), start[2].Success ? start[2].Value : null);
        }

        firstOverhaul = Read($@"Repair the unit first at age {Time}\.") is { } overhaul ? Ticks(overhaul[1]) : Never;
        if (
            Read(
                $@"After (?:a normal finding(?: with no work planned)?, (drop what was planned for a defect(?:, keep any spare already ordered,)? and )?inspect|each of these repairs, repair it) again {Time} later(?:; from age {Time} on, {Time} later)*\."
            ) is
            { } normal
        )
        {
            callsOff = normal[1].Success;
            intervals = [(0, Ticks(normal[2])), .. normal[3].Captures.Zip(normal[4].Captures, (age, gap) => (Ticks(age), Ticks(gap)))];
        }

        if (
            Read($@"If a (?:minor )?defect is (?:first )?found(?: before age {Time})?, (?:repair the unit {Time}(?: later)?|{Keep}){Watch}\.") is
            { } repair
        )
        {
            (repairsBefore, young) = (Ticks(repair[1]), (Wait(repair[2]), Ticks(repair[3]), Never));
            Read($@"A severe defect(?: that is found before age {Time}(?: or during that wait)?)? is repaired at once\.");
        }

        afterRepair = Read($@"After a repair, (?:go on as in step 2|inspect again {Time} later)\.") is { } after
            ? Ticks(after[1])
            : Never;
        if (
            Read(
                $@"(?:If|When) a (?:minor )?defect is first found(?: at age {Time} or later)?, (?:order the spare {Time}(?: later)?, and )?(?:replace the unit {Time}(?: after that finding)?|{Keep}){Watch}\."
            ) is
            { } replace
        )
        {
            old = (Wait(replace[3]), Ticks(replace[4]), Ticks(replace[2]));
        }

        replacesSevere = unread.Contains("If a severe defect is found, replace", StringComparison.Ordinal);
        severeWait =
            Read(
                $@"(?:If a (?:severe )?defect is found(?: later)?|At any other severe finding), replace the unit at once(?: if the spare has been ordered\. If it has not, order it, stop inspecting, and replace the unit {Time} later)?\."
            )
                is { } severe
            && severe[1].Success
                ? Ticks(severe[1])
                : 0;
        orderAge =
            Read(@"Order the spare when the unit is installed\.") is not null ? 0
            : Read($@"Order the spare at age {Time}, if the unit runs on and none has been ordered\.") is { } order ? Ticks(order[1])
            : Never;
        GroupCollection? limit = Read(@"When the (\d+)\w\w repair is due, replace the unit instead\.");
        GroupCollection? end = Read(
            $@"Replace the unit (?:at age {Time}(?:, or )?)?(?:when it (?:fails|is found failed)(?: for the \w+ time)?)?(?:, never for its age alone)?\."
        );

        // The model sees to these by itself.
        Read(@"Do not inspect\.");
        Read(
            @"(Order only one spare for each unit\. )?For a replacement with none ordered, expedite one\.|Order no spare ahead: expedite one for each replacement\."
        );
        Read(@"Repair the unit (whenever|the first [\w ]+ that) it (fails|is found failed)\.");
        Policy = string.IsNullOrWhiteSpace(unread)
            ? new(
                tick,
                limit is null ? null : int.Parse(limit[1].Value, CultureInfo.InvariantCulture),
                end?[1].Success == true ? Ticks(end[1]) : null
            )
            {
                ShorteningDivisor = 1,
                Rule = MaintenanceRule.From("Technician", Decide),
            }
            : throw new FormatException($"These instructions were not understood: {unread.Trim()}");
    }

    public MaintenancePolicy Policy { get; }

    private GroupCollection? Read(string sentence)
    {
        Match match = Regex.Match(unread, sentence);
        unread = unread.Remove(match.Index, match.Length);
        return match.Success ? match.Groups : null;
    }

    private int Ticks(Capture time) =>
        time.Length == 0 ? Never
        : time.Value == "at once" ? 0
        : (int)Math.Round(double.Parse(time.Value, CultureInfo.InvariantCulture) / tick);

    /// <summary>Work that is left to the age limit is planned for a later day than any unit reaches.</summary>
    private int Wait(Capture time) => Math.Min(Ticks(time), Never - 1);

    /// <summary>The memory is a diary of the ticks until the next inspection, the planned work and the order, and of what that work is.</summary>
    private Decision Decide(Visit visit)
    {
        (int look, int work, int order) = (visit.Memory & Never, (visit.Memory >> 10) & Never, (visit.Memory >> 20) & Never);
        (bool repairs, int age) = (visit.Memory >> 30 != 0, visit.Tick);
        int Usual() => intervals.Last(band => band.FromAge <= age).Interval;
        if (age == 0)
        {
            (look, work, order, repairs) = (first, firstOverhaul, Never, firstOverhaul != Never);
        }
        else if (visit.Finding == UnitState.Normal && (work == Never || callsOff))
        {
            (look, work, order, repairs) = (Usual(), Never, Never, false);
        }
        else if (visit.Finding is { } finding)
        {
            repairs = !(replacesSevere && finding == UnitState.SevereDefect) && (work == Never ? age < repairsBefore : repairs);
            (int wait, look, int toOrder) = repairs ? young : old;
            (look, work, order) =
                finding == UnitState.SevereDefect ? (Never, repairs || visit.SpareOrdered ? 0 : severeWait, repairs ? Never : 0)
                : work == Never ? (look, wait, toOrder)
                : (look, work, order);
        }

        if (work == 0 && !repairs)
        {
            return Decision.Replace("As instructed");
        }

        bool isRepairDue = work == 0;
        (look, work, repairs) =
            !isRepairDue ? (look, work, repairs)
            : firstOverhaul != Never ? (Never, Usual(), true)
            : (afterRepair == Never ? Usual() : afterRepair, Never, false);
        Decision next =
            look != 1 || work == 1 ? Decision.ReturnIn(1)
            : method is null ? Decision.InspectIn(1)
            : Decision.InspectIn(1).Using(method);
        next = order == 0 || age == orderAge ? next.OrderingSpare() : next;
        static int Later(int ticks) => ticks is 0 or Never ? Never : ticks - 1;
        return (isRepairDue ? next.Repairing() : next).Remembering(
            Later(look) | (Later(work) << 10) | (Later(order) << 20) | (repairs ? 1 << 30 : 0)
        );
    }
}

using DelayTimeMaintenance.AgeReduction;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The ticks whose runs one polynomial follows. It is a polynomial in the cube root of the time since an origin, where a stage may be rough.</summary>
/// <remarks>Stretches begin on the same ticks in every pass at one tolerance, so that rules can share their tables.</remarks>
/// <param name="Origin">The tick from which every run starts beyond the stages' last kinks; 0 if they have none.</param>
/// <param name="First">The first tick.</param>
/// <param name="End">The tick after the last.</param>
internal readonly record struct AgeStretch(int Origin, int First, int End)
{
    /// <summary>Each ends this many times later than it begins. At a tolerance looser than the second, the first two are one.</summary>
    private const int Growth = 8;
    private const double FewDigits = 1e-3;

    /// <summary>About the terms that a polynomial needs.</summary>
    private const double LeastTerms = 3;
    private const double TermsPerDigit = 2.5;

    public static AgeStretch Around(int start, int origin, CyclePlan plan, double tolerance)
    {
        int first = 1 << (int.Log2(start - origin) / int.Log2(Growth) * int.Log2(Growth));
        (first, long end) = first < Growth * Growth && tolerance > FewDigits ? (1, Growth * Growth) : (first, (long)Growth * first);
        return new(origin, origin + first, (int)Math.Min(origin + end, plan.LastTick));
    }

    /// <summary>Whether enough runs follow a start to repay the terms that some digits need.</summary>
    /// <remarks>Each term takes the longest of the runs that it stands for, and those near the age limit are short.</remarks>
    public bool Pays(int start, CyclePlan plan, double digits) =>
        (End - start) * (1 - (0.5 * (End - First) / (plan.LastTick - First))) > LeastTerms + (TermsPerDigit * Math.Max(0, digits));

    /// <summary>Whether each stage's virtual age is one polynomial over the stretch. A user's effect is checked on every tick.</summary>
    public bool AgesSmoothly(CyclePlan plan)
    {
        const int Degree = 16;
        const double Rounding = 1e-11;
        AgeStretch stretch = this;
        return plan.Model.Repair is ProportionalAgeReduction || Array.TrueForAll(Enum.GetValues<WearStage>(), stage =>
            {
                double AgeAt(double start) => plan.Model.Repair.VirtualAgeOfRun(start * plan.Grid.Tick, stage);
                ChebyshevSeries ages = ChebyshevSeries.Fit(place => AgeAt(stretch.StartAt(place)), -2, 2, Degree);
                return Enumerable
                    .Range(stretch.First, stretch.End - stretch.First)
                    .All(start => Math.Abs(ages.At(stretch.PlaceOf(start)) - AgeAt(start)) <= Rounding * ages.Magnitude);
            });
    }

    /// <summary>A start's place, from −2 to 2.</summary>
    public double PlaceOf(int start) => (4 * (Root(start) - Root(First)) / (Root(End - 1) - Root(First))) - 2;

    public double StartAt(double place) => Origin + Math.Pow(double.Lerp(Root(First), Root(End - 1), (place + 2) / 4), 3);

    private double Root(int tick) => Math.Cbrt(tick - Origin);
}

using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Recursion;

/// <summary>The cycles that start a run on one tick, in one state of knowledge, after the same number of repairs: the paper's P_m(T_p).</summary>
/// <param name="Entry">What is known.</param>
/// <param name="Repairs">m. Where a pass does not count that far, the last cohort stands for all higher counts too.</param>
/// <param name="Probability">Their probability.</param>
/// <param name="Spent">The sum over them of probability × the money spent so far.</param>
/// <param name="Elapsed">The same for the time so far.</param>
/// <param name="ByLag">P_m(p, q) by p − q, for a spare that is carried, and as far back as lags are kept.</param>
internal readonly record struct Cohort(KnowledgeState Entry, int Repairs, double Probability, double Spent, double Elapsed, double[] ByLag)
{
    public static Cohort operator +(Cohort x, Cohort y)
    {
        double[] byLag =
            x.ByLag.Length == 0 ? y.ByLag
            : y.ByLag.Length == 0 ? x.ByLag
            : [.. x.ByLag];
        if (x.ByLag.Length > 0 && y.ByLag.Length > 0)
        {
            RowMath.AddMultiple(y.ByLag, 1, byLag);
        }

        return y with
        {
            Probability = x.Probability + y.Probability,
            Spent = x.Spent + y.Spent,
            Elapsed = x.Elapsed + y.Elapsed,
            ByLag = byLag,
        };
    }
}

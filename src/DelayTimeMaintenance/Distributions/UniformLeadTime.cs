using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.Distributions;

/// <summary>A lead time equally likely anywhere in a range.</summary>
internal sealed class UniformLeadTime(double minimum, double maximum) : LeadTime
{
    public double Minimum => minimum;

    public override double Mean => (minimum + maximum) / 2;

    internal override double Longest => maximum;

    private protected override object Identity => (minimum, maximum);

    public override string ToString() => Guard.Text($"Uniform({minimum:G6} to {maximum:G6})");

    internal override void ToExpectedWait(Span<double> times)
    {
        foreach (ref double time in times)
        {
            double left = Math.Max(0, maximum - time);
            time = time < minimum ? Mean - time : left * left / (2 * (maximum - minimum));
        }
    }

    internal override double Survival(double time) => Math.Clamp((maximum - time) / (maximum - minimum), 0, 1);

    internal override double ExceededWith(double probability) => double.Lerp(maximum, minimum, probability);

    internal override double[] Bends(double panel) => [minimum, maximum];
}

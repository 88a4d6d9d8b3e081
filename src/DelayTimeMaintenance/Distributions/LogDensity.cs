using System.Numerics;
using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance.Distributions;

/// <summary>power·x − y + constant: the logarithm of a Weibull or gamma density, with x the log of the age.</summary>
internal readonly struct LogDensity(double power, double constant) : ILaneFunction
{
    [MethodImpl(Hot.Small)]
    public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
        Vector.MultiplyAddEstimate(x, new(power), new Vector<double>(constant) - y);
}

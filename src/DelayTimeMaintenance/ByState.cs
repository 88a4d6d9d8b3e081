using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>One number for each true state, and one for a unit that has failed without ending its run.</summary>
internal readonly record struct ByState(double Normal, double Minor, double Severe, double Failed = 0)
{
    public static ByState Ones
    {
        [MethodImpl(Hot.Small)]
        get => new(1, 1, 1, 1);
    }

    public double Running => Normal + Minor + Severe;

    public double Sum => Running + Failed;

    public ByState RunningPart => this with { Failed = 0 };

    public ByState FailedPart => new(0, 0, 0, Failed);

    public double this[UnitState state] =>
        state == UnitState.Normal ? Normal
        : state == UnitState.MinorDefect ? Minor
        : Severe;

    [MethodImpl(Hot.Small)]
    public static ByState operator *(ByState x, ByState y) =>
        new(x.Normal * y.Normal, x.Minor * y.Minor, x.Severe * y.Severe, x.Failed * y.Failed);

    [MethodImpl(Hot.Small)]
    public static ByState operator *(ByState x, double factor) =>
        new(x.Normal * factor, x.Minor * factor, x.Severe * factor, x.Failed * factor);

    [MethodImpl(Hot.Small)]
    public static ByState operator +(ByState x, ByState y) =>
        new(x.Normal + y.Normal, x.Minor + y.Minor, x.Severe + y.Severe, x.Failed + y.Failed);

    [MethodImpl(Hot.Small)]
    public static ByState Only(UnitState state) =>
        new(state == UnitState.Normal ? 1 : 0, state == UnitState.MinorDefect ? 1 : 0, state == UnitState.SevereDefect ? 1 : 0);

    public static ByState Of(Func<UnitState, double> value) =>
        new(value(UnitState.Normal), value(UnitState.MinorDefect), value(UnitState.SevereDefect));

    public ByState Select(Func<double, double> function) => new(function(Normal), function(Minor), function(Severe));
}

using System.Runtime.CompilerServices;
using DelayTimeMaintenance.Numerics;

namespace DelayTimeMaintenance;

/// <summary>One number for each true state.</summary>
internal readonly record struct ByState(double Normal, double Minor, double Severe)
{
    public static ByState Ones
    {
        [MethodImpl(Hot.Inline)]
        get => new(1, 1, 1);
    }

    public double Sum => Normal + Minor + Severe;

    public double this[UnitState state] =>
        state == UnitState.Normal ? Normal
        : state == UnitState.MinorDefect ? Minor
        : Severe;

    [MethodImpl(Hot.Inline)]
    public static ByState operator *(ByState x, ByState y) => new(x.Normal * y.Normal, x.Minor * y.Minor, x.Severe * y.Severe);

    [MethodImpl(Hot.Inline)]
    public static ByState operator *(ByState x, double factor) => new(x.Normal * factor, x.Minor * factor, x.Severe * factor);

    [MethodImpl(Hot.Inline)]
    public static ByState operator +(ByState x, ByState y) => new(x.Normal + y.Normal, x.Minor + y.Minor, x.Severe + y.Severe);

    [MethodImpl(Hot.Inline)]
    public static ByState Only(UnitState state) =>
        new(state == UnitState.Normal ? 1 : 0, state == UnitState.MinorDefect ? 1 : 0, state == UnitState.SevereDefect ? 1 : 0);

    public static ByState Of(Func<UnitState, double> value) =>
        new(value(UnitState.Normal), value(UnitState.MinorDefect), value(UnitState.SevereDefect));

    public ByState Select(Func<double, double> function) => new(function(Normal), function(Minor), function(Severe));
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Some numbers that are worked on together, so that a formula is written once for every width of register.</summary>
/// <remarks>The runtime's own <see cref="Vector{T}"/> has 256 bits even where the processor has 512. Results are cast and not constructed, since
/// each constructor would count against the compiler's limit on what it inlines into one loop.</remarks>
internal interface IDoubles<T>
    where T : struct, IDoubles<T>
{
    static abstract int Count { get; }

    double Sum { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T Load(in double first, nuint at);

    /// <summary>x·y + z.</summary>
    static abstract T Fma(T x, T y, T z);

    static abstract T Min(T x, T y);

    static abstract T Max(T x, T y);

    /// <summary>One of two values, by whether x is above y.</summary>
    static abstract T IfAbove(T x, T y, T then, T otherwise);

    void Store(ref double first, nuint at);

    /// <summary>These steps act on the numbers' bits, as on whole numbers.</summary>
    T AddBits(long bits);

    T MaskBits(long bits);

    T ShiftLeft(int places);

    T ShiftRight(int places);
}

/// <summary>Eight numbers.</summary>
internal readonly struct Doubles512(Vector512<double> values) : IDoubles<Doubles512>
{
    private readonly Vector512<double> values = values;

    public static int Count => Vector512<double>.Count;

    public double Sum => Vector512.Sum(values);

    [MethodImpl(Hot.Small)]
    public static implicit operator Doubles512(double value) => Unsafe.BitCast<Vector512<double>, Doubles512>(Vector512.Create(value));

    [MethodImpl(Hot.Small)]
    public static Doubles512 operator +(Doubles512 x, Doubles512 y) => Unsafe.BitCast<Vector512<double>, Doubles512>(x.values + y.values);

    [MethodImpl(Hot.Small)]
    public static Doubles512 operator -(Doubles512 x, Doubles512 y) => Unsafe.BitCast<Vector512<double>, Doubles512>(x.values - y.values);

    [MethodImpl(Hot.Small)]
    public static Doubles512 operator *(Doubles512 x, Doubles512 y) => Unsafe.BitCast<Vector512<double>, Doubles512>(x.values * y.values);

    [MethodImpl(Hot.Small)]
    public static Doubles512 operator /(Doubles512 x, Doubles512 y) => Unsafe.BitCast<Vector512<double>, Doubles512>(x.values / y.values);

    [MethodImpl(Hot.Small)]
    public static Doubles512 Load(in double first, nuint at) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>(Vector512.LoadUnsafe(in first, at));

    [MethodImpl(Hot.Small)]
    public static Doubles512 Fma(Doubles512 x, Doubles512 y, Doubles512 z) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>(Vector512.MultiplyAddEstimate(x.values, y.values, z.values));

    [MethodImpl(Hot.Small)]
    public static Doubles512 Min(Doubles512 x, Doubles512 y) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>(Vector512.MinNative(x.values, y.values));

    [MethodImpl(Hot.Small)]
    public static Doubles512 Max(Doubles512 x, Doubles512 y) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>(Vector512.MaxNative(x.values, y.values));

    [MethodImpl(Hot.Small)]
    public static Doubles512 IfAbove(Doubles512 x, Doubles512 y, Doubles512 then, Doubles512 otherwise) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>(
            Vector512.ConditionalSelect(Vector512.GreaterThan(x.values, y.values), then.values, otherwise.values)
        );

    [MethodImpl(Hot.Small)]
    public void Store(ref double first, nuint at) => values.StoreUnsafe(ref first, at);

    [MethodImpl(Hot.Small)]
    public Doubles512 AddBits(long bits) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>((values.AsInt64() + Vector512.Create(bits)).AsDouble());

    [MethodImpl(Hot.Small)]
    public Doubles512 MaskBits(long bits) =>
        Unsafe.BitCast<Vector512<double>, Doubles512>((values.AsInt64() & Vector512.Create(bits)).AsDouble());

    [MethodImpl(Hot.Small)]
    public Doubles512 ShiftLeft(int places) => Unsafe.BitCast<Vector512<double>, Doubles512>((values.AsInt64() << places).AsDouble());

    [MethodImpl(Hot.Small)]
    public Doubles512 ShiftRight(int places) => Unsafe.BitCast<Vector512<double>, Doubles512>((values.AsInt64() >>> places).AsDouble());
}

/// <summary>As many as the runtime's own vector holds: four with 256 bits, and two with 128.</summary>
internal readonly struct DoublesVector(Vector<double> values) : IDoubles<DoublesVector>
{
    private readonly Vector<double> values = values;

    public static int Count => Vector<double>.Count;

    public double Sum => Vector.Sum(values);

    [MethodImpl(Hot.Small)]
    public static implicit operator DoublesVector(double value) => Unsafe.BitCast<Vector<double>, DoublesVector>(new Vector<double>(value));

    [MethodImpl(Hot.Small)]
    public static DoublesVector operator +(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(x.values + y.values);

    [MethodImpl(Hot.Small)]
    public static DoublesVector operator -(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(x.values - y.values);

    [MethodImpl(Hot.Small)]
    public static DoublesVector operator *(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(x.values * y.values);

    [MethodImpl(Hot.Small)]
    public static DoublesVector operator /(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(x.values / y.values);

    [MethodImpl(Hot.Small)]
    public static DoublesVector Load(in double first, nuint at) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.LoadUnsafe(in first, at));

    [MethodImpl(Hot.Small)]
    public static DoublesVector Fma(DoublesVector x, DoublesVector y, DoublesVector z) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.MultiplyAddEstimate(x.values, y.values, z.values));

    [MethodImpl(Hot.Small)]
    public static DoublesVector Min(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.MinNative(x.values, y.values));

    [MethodImpl(Hot.Small)]
    public static DoublesVector Max(DoublesVector x, DoublesVector y) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.MaxNative(x.values, y.values));

    [MethodImpl(Hot.Small)]
    public static DoublesVector IfAbove(DoublesVector x, DoublesVector y, DoublesVector then, DoublesVector otherwise) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(
            Vector.ConditionalSelect(Vector.GreaterThan(x.values, y.values), then.values, otherwise.values)
        );

    [MethodImpl(Hot.Small)]
    public void Store(ref double first, nuint at) => values.StoreUnsafe(ref first, at);

    [MethodImpl(Hot.Small)]
    public DoublesVector AddBits(long bits) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.AsVectorDouble(Vector.AsVectorInt64(values) + new Vector<long>(bits)));

    [MethodImpl(Hot.Small)]
    public DoublesVector MaskBits(long bits) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.AsVectorDouble(Vector.AsVectorInt64(values) & new Vector<long>(bits)));

    [MethodImpl(Hot.Small)]
    public DoublesVector ShiftLeft(int places) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.AsVectorDouble(Vector.AsVectorInt64(values) << places));

    [MethodImpl(Hot.Small)]
    public DoublesVector ShiftRight(int places) =>
        Unsafe.BitCast<Vector<double>, DoublesVector>(Vector.AsVectorDouble(Vector.AsVectorInt64(values) >>> places));
}

/// <summary>One number, for the points that are left over from whole vectors.</summary>
internal readonly struct OneDouble(double value) : IDoubles<OneDouble>
{
    public static int Count => 1;

    public double Sum => value;

    private long Bits => BitConverter.DoubleToInt64Bits(value);

    public static implicit operator OneDouble(double value) => new(value);

    public static OneDouble operator +(OneDouble x, OneDouble y) => x.Sum + y.Sum;

    public static OneDouble operator -(OneDouble x, OneDouble y) => x.Sum - y.Sum;

    public static OneDouble operator *(OneDouble x, OneDouble y) => x.Sum * y.Sum;

    public static OneDouble operator /(OneDouble x, OneDouble y) => x.Sum / y.Sum;

    public static OneDouble Load(in double first, nuint at) => Unsafe.Add(ref Unsafe.AsRef(in first), at);

    public static OneDouble Fma(OneDouble x, OneDouble y, OneDouble z) => double.MultiplyAddEstimate(x.Sum, y.Sum, z.Sum);

    public static OneDouble Min(OneDouble x, OneDouble y) => double.MinNative(x.Sum, y.Sum);

    public static OneDouble Max(OneDouble x, OneDouble y) => double.MaxNative(x.Sum, y.Sum);

    public static OneDouble IfAbove(OneDouble x, OneDouble y, OneDouble then, OneDouble otherwise) => x.Sum > y.Sum ? then : otherwise;

    public void Store(ref double first, nuint at) => Unsafe.Add(ref first, at) = value;

    public OneDouble AddBits(long bits) => BitConverter.Int64BitsToDouble(Bits + bits);

    public OneDouble MaskBits(long bits) => BitConverter.Int64BitsToDouble(Bits & bits);

    public OneDouble ShiftLeft(int places) => BitConverter.Int64BitsToDouble(Bits << places);

    public OneDouble ShiftRight(int places) => BitConverter.Int64BitsToDouble(Bits >>> places);
}

using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Marks the methods that time is spent in.</summary>
/// <remarks>
/// The runtime first compiles a method without optimising it, and vector code is then ten times slower for a second or two,
/// which is all that a short program ever sees. These are optimised at once.
/// </remarks>
internal static class Hot
{
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization; public const MethodImplOptions Small = MethodImplOptions.AggressiveInlining;

    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    /// <summary>A small step of a hot path.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining;
}

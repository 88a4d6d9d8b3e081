using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Marks the methods that time is spent in.</summary>
/// <remarks>
/// The runtime first compiles a method without optimising it, and vector code is then ten times slower for a second or two,
/// which is all that a short program ever sees. But optimising takes up to 10 ms a method, which the first call pays. So a method
/// that every price needs is marked only if it is a vector kernel or the innermost step of a tick.
/// </remarks>
internal static class Hot
{
    /// <summary>Optimised at its first call.</summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization;

    /// <summary>Inlined in optimised callers.</summary>
    public const MethodImplOptions Small = MethodImplOptions.AggressiveInlining;

    /// <summary>Both: a small step that unoptimised code calls too.</summary>
    public const MethodImplOptions Inline = Path | Small;
}

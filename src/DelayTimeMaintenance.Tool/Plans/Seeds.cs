namespace DelayTimeMaintenance.Tool;

/// <summary>The seeds of a plan's simulations.</summary>
internal static class Seeds
{
    /// <summary>The seed for a class or an asset. Unlike a string's own hash code, it is the same in every run.</summary>
    public static int Of(string name) => name.Aggregate(0, (sum, letter) => unchecked((31 * sum) + letter));
}

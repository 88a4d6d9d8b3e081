using System.Globalization;
using System.Runtime.CompilerServices;

namespace DelayTimeMaintenance.Support;

/// <summary>Argument checks. Each refuses NaN, and names the parameter, its value and the range allowed.</summary>
internal static class Guard
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, value, "a finite number");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite and greater than 0");

    public static double AtLeast(double value, double minimum, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= minimum && double.IsFinite(value) ? value : throw OutOfRange(name, value, Text($"finite and at least {minimum}"));

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") => AtLeast(value, 0, name);

    public static double Between(
        double value,
        double minimum,
        double maximum,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => value >= minimum && value <= maximum ? value : throw OutOfRange(name, value, Text($"from {minimum} to {maximum}"));

    public static int Count(
        int value,
        int minimum = 1,
        int maximum = int.MaxValue,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= minimum && value <= maximum
            ? value
            : throw OutOfRange(name, value, maximum == int.MaxValue ? Text($"at least {minimum}") : Text($"from {minimum} to {maximum}"));

    public static int? CountOrNull(int? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is null or >= 1 ? value : throw OutOfRange(name, value, "at least 1, or null for no limit");

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw OutOfRange(name, value, $"one of {string.Join(", ", Enum.GetNames<T>())}");

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name, $"{name} must not be null.");

    public static string NotBlank(string? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        string.IsNullOrWhiteSpace(NotNull(value, name))
            ? throw new ArgumentException($"{name} must not be blank, but was \"{value}\".", name)
            : value!;

    /// <summary>Copies a sequence, so that later changes to it do not reach us, and refuses null items.</summary>
    public static ValueList<T> Items<T>(IEnumerable<T>? items, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        T[] copy = [.. NotNull(items, name)];
        int missing = Array.FindIndex(copy, item => item is null);
        return missing < 0 ? new(copy) : throw new ArgumentNullException(name, Text($"{name}[{missing}] must not be null."));
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, object? value, string allowed) =>
        new(name, Text($"{name} must be {allowed}, but was {value}."));

    /// <summary>Formats a message the same way in every culture.</summary>
    public static string Text(FormattableString message) => message.ToString(CultureInfo.InvariantCulture);
}

using System.Numerics;

namespace DelayTimeMaintenance.Integration;

/// <summary>The unscrambled Sobol sequence in Gray-code order, with the initial numbers of Joe and Kuo (2008).</summary>
internal static class SobolSequence
{
    private const int Digits = 32;

    private static readonly uint[][] Directions =
    [
        [.. Enumerable.Range(0, Digits).Select(digit => 1u << digit)],
        Extend(0, [1]),
        Extend(1, [1, 3]),
        Extend(1, [1, 3, 1]),
        Extend(2, [1, 1, 1]),
        Extend(1, [1, 1, 3, 3]),
        Extend(4, [1, 3, 5, 13]),
        Extend(2, [1, 1, 5, 5, 17]),
        Extend(4, [1, 1, 5, 5, 5]),
        Extend(7, [1, 1, 7, 11, 19]),
        Extend(11, [1, 1, 5, 1, 1]),
        Extend(13, [1, 1, 1, 3, 11]),
        Extend(14, [1, 3, 5, 5, 31]),
        Extend(1, [1, 3, 3, 9, 7, 49]),
        Extend(13, [1, 1, 1, 15, 21, 21]),
        Extend(16, [1, 3, 1, 13, 27, 49]),
    ];

    public static int Dimensions => Directions.Length;

    /// <summary>Writes one coordinate of consecutive points, each with its first binary digit in the lowest bit.</summary>
    public static void FillReversed(int dimension, int firstIndex, Span<uint> destination)
    {
        uint[] directions = Directions[dimension];
        uint point = 0;
        for (int gray = firstIndex ^ (firstIndex >> 1); gray != 0; gray &= gray - 1)
        {
            point ^= directions[BitOperations.TrailingZeroCount(gray)];
        }

        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = point;
            point ^= directions[BitOperations.TrailingZeroCount(firstIndex + i + 1)];
        }
    }

    /// <summary>Continues the initial numbers by the recurrence of a primitive polynomial, given by its inner coefficients.</summary>
    private static uint[] Extend(int polynomial, uint[] initial)
    {
        int degree = initial.Length;
        uint[] directions = new uint[Digits];
        for (int i = 0; i < degree; i++)
        {
            for (int bit = 0; bit <= i; bit++)
            {
                directions[i] |= ((initial[i] >> bit) & 1) << (i - bit);
            }
        }

        for (int i = degree; i < Digits; i++)
        {
            directions[i] = directions[i - degree] ^ (directions[i - degree] << degree);
            for (int back = 1; back < degree; back++)
            {
                directions[i] ^= ((polynomial >> (degree - 1 - back)) & 1) == 1 ? directions[i - back] : 0;
            }
        }

        return directions;
    }
}

using System.Diagnostics.CodeAnalysis;

namespace Batten;

/// <summary>Argument checks. Every message names the parameter and, in a sequence, the index and the value.</summary>
internal static class Guard
{
    public const int MaxDegree = 64;

    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InRange(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < min || value > max)
        {
            throw OutOfRange(value, min, max, name);
        }
    }

    public static void AtLeast(int value, int min, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, min, int.MaxValue, name);

    public static void Degree(int degree) => InRange(degree, 0, MaxDegree);

    /// <summary>Checks the two options that every evaluation takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void DerivativeAndSide(int derivative, Side side)
    {
        AtLeast(derivative, 0);
        InRange((int)side, (int)Side.Right, (int)Side.Left, nameof(side));
    }

    public static Extrapolation Defined(Extrapolation extrapolation)
    {
        InRange((int)extrapolation, (int)Extrapolation.Extend, (int)Extrapolation.Throw, nameof(extrapolation));
        return extrapolation;
    }

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw new ArgumentException(Invariant($"{name} = {value} is not a finite number."), name);

    public static void Finite(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (Scans.IndexOfNonFinite(values) is int i and >= 0)
        {
            throw new ArgumentException(Invariant($"{name}[{i}] = {values[i]} is not a finite number."), name);
        }
    }

    /// <summary>Calls a caller's function, and requires a finite result.</summary>
    public static double Result(Func<double, double> function, double x, string name) =>
        function(x) is double value && double.IsFinite(value)
            ? value
            : throw new ArgumentException(Invariant($"{name}({x:R}) is not a finite number."), name);

    /// <summary>Requires finite values in order, whose whole range is finite too.</summary>
    /// <returns>The least and the greatest step between neighbours.</returns>
    public static (double Least, double Greatest) Ascending(
        ReadOnlySpan<double> values,
        bool strictly,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        double floor = strictly ? double.Epsilon : 0;
        (double least, double greatest) = Scans.Steps(values);
        for (int i = 1; !(least >= floor) && i < values.Length; i++)
        {
            if (!(values[i] - values[i - 1] >= floor))
            {
                throw OutOfOrder(values, i, strictly, name);
            }
        }

        if (values.Length > 0 && !double.IsFinite(values[^1] - values[0]))
        {
            Finite(values, name);
            throw new ArgumentException(
                Invariant($"{name} runs from {values[0]:R} to {values[^1]:R}, a distance that a double cannot hold."),
                name
            );
        }

        return (least, greatest);
    }

    /// <summary>Requires two finite ends with a finite, positive distance from the first to the second.</summary>
    public static Interval Proper(
        double start,
        double end,
        [CallerArgumentExpression(nameof(start))] string startName = "",
        [CallerArgumentExpression(nameof(end))] string endName = ""
    ) =>
        Finite(start, startName) < Finite(end, endName) && double.IsFinite(end - start)
            ? new Interval(start, end)
            : throw new ArgumentException(
                Invariant($"{endName} = {end:R} must exceed {startName} = {start:R} by a finite distance."),
                endName
            );

    public static void Length(int actual, long expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(Invariant($"{name} has {actual} values, but must have {expected}."), name);
        }
    }

    public static void MinLength(int actual, long least, string name)
    {
        if (actual < least)
        {
            throw new ArgumentException(Invariant($"{name} has {actual} values, but needs at least {least}."), name);
        }
    }

    /// <summary>The length of an array of <paramref name="rows"/> rows of <paramref name="width"/> values.</summary>
    public static int ArrayLength(long rows, long width, string name) =>
        rows * width <= Arrays.MaxLength
            ? (int)(rows * width)
            : throw new ArgumentException(Invariant($"{name} asks for {rows * width} values, more than an array holds."), name);

    private static ArgumentOutOfRangeException OutOfRange(int value, int min, int max, string name) =>
        new(
            name,
            max == int.MaxValue
                ? Invariant($"{name} = {value} must be at least {min}.")
                : Invariant($"{name} = {value} must be from {min} to {max}.")
        );

    private static ArgumentException OutOfOrder(ReadOnlySpan<double> values, int i, bool strictly, string name)
    {
        Finite(values[..(i + 1)], name);
        string relation = values[i] == values[i - 1] ? "repeats" : "is less than";
        string rule = strictly ? "increase strictly" : "not decrease";
        return new ArgumentException(
            Invariant($"{name}[{i}] = {values[i]:R} {relation} {name}[{i - 1}] = {values[i - 1]:R}; {name} must {rule}."),
            name
        );
    }
}

namespace Batten;

/// <summary>Facts about doubles.</summary>
internal static class Floating
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313E-16;

    /// <summary>The least positive double with full precision.</summary>
    public const double MinNormal = 2.2250738585072014E-308;

    private const long ExponentBits = 0x7FF0000000000000;

    /// <summary>The greatest normal power of two up to a magnitude. Scaling by it is exact.</summary>
    public static double PowerOfTwoBelow(double magnitude) =>
        Math.Max(MinNormal, BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(magnitude) & ExponentBits));

    /// <summary>value · factor^power, a factor at a time, so that only a result out of range overflows.</summary>
    public static double TimesPower(double value, double factor, int power)
    {
        for (int i = 0; i < power; i++)
        {
            value *= factor;
        }

        for (int i = 0; i > power; i--)
        {
            value /= factor;
        }

        return value;
    }

    /// <summary>√(a² + b²), also where the squares are out of range.</summary>
    [MethodImpl(Compilation.Inline)]
    public static double Hypotenuse(double a, double b)
    {
        double squares = (a * a) + (b * b);
        return squares > 1e-290 && squares < 1e290 ? Math.Sqrt(squares) : ScaledHypotenuse(a, b);
    }

    private static double ScaledHypotenuse(double a, double b)
    {
        double unit = PowerOfTwoBelow(Math.Min(Math.Max(Math.Abs(a), Math.Abs(b)), double.MaxValue));
        return unit * Math.Sqrt((a / unit * (a / unit)) + (b / unit * (b / unit)));
    }
}

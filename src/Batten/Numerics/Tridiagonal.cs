namespace Batten;

/// <summary>A tridiagonal system that computes its equations on request, so that none is stored.</summary>
internal interface ITridiagonalSystem
{
    (double Lower, double Diagonal, double Upper, double Right) Equation(int row);
}

/// <summary>Solves diagonally dominant tridiagonal systems by elimination without pivoting.</summary>
internal static class Tridiagonal
{
    /// <summary>
    /// Solves the equations 1 … n − 2 of <paramref name="system"/>, closed by one relation at each end between
    /// the end unknown and its neighbour. <paramref name="scratch"/> needs n − 1 values.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public static void Solve<TSystem>(TSystem system, EndRelation first, EndRelation last, Span<double> scratch, Span<double> solution)
        where TSystem : struct, ITridiagonalSystem
    {
        // The sweep carries the first relation along: unknown i = offset + factor · unknown i + 1.
        int end = solution.Length - 1;
        double offset = solution[0] = first.Offset, factor = scratch[0] = first.Factor;
        for (int i = 1; i < end; i++)
        {
            (double lower, double diagonal, double upper, double right) = system.Equation(i);
            double pivot = diagonal + (lower * factor);
            scratch[i] = factor = -upper / pivot;
            solution[i] = offset = (right - (lower * offset)) / pivot;
        }

        double next = solution[end] = (last.Offset + (last.Factor * offset)) / (1 - (last.Factor * factor));
        for (int i = end - 1; i >= 0; i--)
        {
            solution[i] = next = solution[i] + (scratch[i] * next);
        }
    }

    /// <summary>Solves the equations 0 … n − 2 with the last unknown equal to the first, so that they form a ring.</summary>
    public static void SolveCyclic<TSystem>(TSystem system, Span<double> scratch, Span<double> solution)
        where TSystem : struct, ITridiagonalSystem
    {
        // The solution is linear in the shared end value: find it for 0, and its response to 1.
        double[] response = Arrays.Uninitialized<double>(solution.Length);
        Solve(system, default, default, scratch, solution);
        Solve(new Homogeneous<TSystem>(system), new EndRelation(1, 0), new EndRelation(1, 0), scratch, response);

        (double lower, double diagonal, double upper, double right) = system.Equation(0);
        double shared = (right - (lower * solution[^2]) - (upper * solution[1]))
            / (diagonal + (lower * response[^2]) + (upper * response[1]));
        for (int i = 0; i < solution.Length; i++)
        {
            solution[i] += shared * response[i];
        }
    }

    /// <summary>End unknown = <paramref name="Offset"/> + <paramref name="Factor"/> · its neighbour.</summary>
    internal readonly record struct EndRelation(double Offset, double Factor);

    private readonly struct Homogeneous<TSystem>(TSystem system) : ITridiagonalSystem
        where TSystem : struct, ITridiagonalSystem
    {
        [MethodImpl(Compilation.Inline)]
        public (double Lower, double Diagonal, double Upper, double Right) Equation(int row) =>
            system.Equation(row) with { Right = 0 };
    }
}

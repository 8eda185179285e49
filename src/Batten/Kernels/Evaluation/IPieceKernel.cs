namespace Batten;

/// <summary>Evaluates one derivative of every channel at points whose pieces are known. Results go out a row per point.</summary>
internal unsafe interface IPieceKernel
{
    /// <summary>Evaluates whole vectors for as long as they lie strictly inside one piece.</summary>
    /// <returns>The number of points done, which may be none.</returns>
    int EvaluateRun<T>(int piece, double* x, int count, double* results)
        where T : unmanaged, ILanes<T>;

    /// <summary>Evaluates points whose number is a multiple of the width. May overwrite <paramref name="pieces"/>.</summary>
    void EvaluateBlock<T>(int* pieces, double* x, int count, double* results)
        where T : unmanaged, ILanes<T>;
}

/// <summary>Work that can use any kernel.</summary>
internal interface IKernelWork
{
    void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IPieceKernel;
}

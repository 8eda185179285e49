namespace Batten;

/// <summary>
/// Walks through a batch in any order. While whole vectors stay in one piece they are evaluated without a search;
/// otherwise a block's pieces are found first and evaluated afterwards, so that waits for memory overlap.
/// </summary>
internal readonly unsafe struct BatchLoop<TKernel>(
    EvaluationPlan plan, Request request, TKernel kernel, double* breaks, double* x, int count, double* results) : ILaneWork
    where TKernel : struct, IPieceKernel
{
    private const int MaxBlock = 256;

    [MethodImpl(Compilation.Hot)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int lanes = Lanes.Count<T>(), channels = plan.Form.Width, whole = count - (count % lanes), done = 0;
        (double start, double end) = plan.Form.Domain;
        for (int block = MaxBlock; done < whole;)
        {
            double first = x[done];
            int run = first > start && first < end
                ? kernel.EvaluateRun<T>(plan.Index.Find(breaks, first), x + done, whole - done, results + (done * channels))
                : 0;
            done += run;

            // After a run, one vector crosses the knot and another run is likely. Blocks grow while none comes.
            block = Math.Min(run > 0 || done == 0 ? lanes : 2 * block, MaxBlock);
            int length = Math.Min(block, whole - done);
            EvaluateBlock<T>(x + done, length, results + (done * channels));
            done += length;
        }

        for (; done < count; done++)
        {
            plan.Evaluate(x[done], request, results + (done * channels));
        }
    }

    [MethodImpl(Compilation.Hot)]
    private void EvaluateBlock<T>(double* points, int length, double* output)
        where T : unmanaged, ILanes<T>
    {
        T start = Lanes.Of<T>(plan.Form.Domain.Start), end = Lanes.Of<T>(plan.Form.Domain.End);
        for (int i = 0; i < length; i += Lanes.Count<T>())
        {
            if (!Lanes.Load<T>(points + i).AllBetween(start, end))
            {
                EvaluateMixed<T>(points, length, output);
                return;
            }
        }

        EvaluateInside<T>(points, length, output);
    }

    [MethodImpl(Compilation.Hot)]
    private void EvaluateInside<T>(double* points, int length, double* output)
        where T : unmanaged, ILanes<T>
    {
        double* scratch = stackalloc double[MaxBlock];
        int* pieces = stackalloc int[MaxBlock];
        plan.Index.Find<T>(breaks, points, length, scratch, pieces);
        for (int i = 0; request.Side == Side.Left && i < length; i++)
        {
            pieces[i] -= pieces[i] > 0 && points[i] == breaks[pieces[i]] ? 1 : 0;
        }

        kernel.EvaluateBlock<T>(pieces, points, length, output);
    }

    /// <summary>The start of the domain stands in for points that are not inside; they are done one by one afterwards.</summary>
    [MethodImpl(Compilation.Hot)]
    private void EvaluateMixed<T>(double* points, int length, double* output)
        where T : unmanaged, ILanes<T>
    {
        Interval domain = plan.Form.Domain;
        double* inside = stackalloc double[MaxBlock], outside = stackalloc double[MaxBlock];
        int* places = stackalloc int[MaxBlock];
        int strays = 0;
        for (int i = 0; i < length; i++)
        {
            double point = request.Rule == Extrapolation.Periodic ? Continuation.Wrap(points[i], domain, request.Side) : points[i];
            bool stray = !(point > domain.Start && point < domain.End);
            inside[i] = stray ? domain.Start : point;
            outside[strays] = points[i];
            places[strays] = i;
            strays += stray ? 1 : 0;
        }

        if (strays < length)
        {
            EvaluateInside<T>(inside, length, output);
        }

        for (int i = 0; i < strays; i++)
        {
            plan.Evaluate(outside[i], request, output + (places[i] * plan.Form.Width));
        }
    }
}

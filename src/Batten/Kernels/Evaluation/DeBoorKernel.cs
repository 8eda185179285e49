namespace Batten;

/// <summary>Evaluates the B-form itself, for splines that have no <see cref="PowerTable"/>.</summary>
internal readonly unsafe struct DeBoorKernel(AnyShape shape, double* knots, double* rows, int* spanOfPiece) : IPieceKernel
{
    // The recurrence costs far more than the search, so there is nothing to gain from a run.
    public int EvaluateRun<T>(int piece, double* x, int count, double* results)
        where T : unmanaged, ILanes<T> => 0;

    [MethodImpl(Compilation.Hot)]
    public void EvaluateBlock<T>(int* pieces, double* x, int count, double* results)
        where T : unmanaged, ILanes<T>
    {
        (int degree, int derivative, int channels) = shape;
        T* window = stackalloc T[(3 * degree) + 1];
        T* coefficients = window + (2 * degree);
        for (int i = 0; i < count; i++)
        {
            pieces[i] = spanOfPiece[pieces[i]];
        }

        for (int i = 0; i < count; i += Lanes.Count<T>(), results += Lanes.Count<T>() * channels)
        {
            int* spans = pieces + i;
            default(T).GatherPair(knots, spans, out T left, out T right);
            T points = Lanes.Load<T>(x + i), width = right - left;
            SpanWindow.Knots(knots, degree, spans, consecutive: false, window);
            for (int channel = 0; channel < channels; channel++)
            {
                SpanWindow.Coefficients(rows + channel, channels, degree, spans, consecutive: false, coefficients);
                T value = DeBoor.Derivative(window, coefficients, degree, points, derivative, width);
                for (int order = 0; order < derivative; order++)
                {
                    value /= width;
                }

                Lanes.Scatter(value, results + channel, channels);
            }
        }
    }
}

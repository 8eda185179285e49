namespace Batten;

/// <summary>What to evaluate, besides where.</summary>
internal readonly record struct Request(int Derivative, Side Side, Extrapolation Rule);

/// <summary>What evaluation derives from a B-form, once: the index of its pieces, their polynomials, and its ends.</summary>
internal sealed unsafe class EvaluationPlan
{
    private readonly double[]? _powers;
    private readonly int[]? _spanOfPiece;
    private readonly double[] _ends;
    private readonly double _start;
    private readonly double _end;
    private readonly int _degree;

    public EvaluationPlan(BForm form, int lanes)
    {
        KnotVector knots = form.Knots;
        Form = form;
        Index = knots.Index;
        (_start, _end) = knots.Domain;
        _degree = knots.Degree;
        _ends = Continuation.ExpandEnds(form);
        _powers = PowerTable.TryBuild(form, lanes);
        _spanOfPiece = _powers is null ? [.. Enumerable.Range(0, knots.LastSpan + 1).Skip(_degree).Where(span => !knots.IsEmpty(span))] : null;
    }

    public BForm Form { get; }

    public PieceIndex Index { get; }

    /// <summary>The value of a spline of one channel, by the shortest route.</summary>
    [MethodImpl(Compilation.Inline)]
    public double Value(double x, Extrapolation rule)
    {
        if (!(x > _start && x < _end) || _powers is null)
        {
            return Evaluate(x, new Request(0, Side.Right, rule));
        }

        fixed (double* breaks = &Index.Storage[Index.Offset], table = &_powers[0])
        {
            int piece = Index.Find(breaks, x);
            return _degree == 3
                ? new PowerKernel<CubicValues>(default, breaks, table, prefetch: false).EvaluatePoint(piece, x)
                : new PowerKernel<AnyShape>(new AnyShape(_degree, 0, 1), breaks, table, prefetch: false).EvaluatePoint(piece, x);
        }
    }

    /// <summary>One point of a spline of one channel.</summary>
    [MethodImpl(Compilation.Hot)]
    public double Evaluate(double x, Request request)
    {
        double result;
        Evaluate(x, request, &result);
        return result;
    }

    /// <summary>One point, with a result for each channel.</summary>
    [MethodImpl(Compilation.Hot)]
    public void Evaluate(double x, Request request, double* results)
    {
        if (!(x > _start && x < _end))
        {
            if (request.Rule == Extrapolation.Throw && (x < _start || x > _end))
            {
                throw Continuation.Refusal(nameof(x), x, Form.Domain);
            }

            x = request.Rule == Extrapolation.Periodic ? Continuation.Wrap(x, Form.Domain, request.Side) : x;
            if (!(x > _start && x < _end))
            {
                Continuation.Evaluate(Form, _ends, x, request.Derivative, request.Rule, new Span<double>(results, Form.Width));
                return;
            }
        }

        if (request.Derivative > _degree)
        {
            new Span<double>(results, Form.Width).Clear();
            return;
        }

        fixed (double* breaks = &Index.Storage[Index.Offset])
        {
            int piece = Index.Find(breaks, x);
            piece -= request.Side == Side.Left && x == breaks[piece] ? 1 : 0;
            var work = new OnePoint(piece, x, results);
            WithKernel(ref work, request.Derivative, breaks);
        }
    }

    /// <summary>Hands the work the kernel that suits this spline. The derivative's order is at most d.</summary>
    [MethodImpl(Compilation.Inline)]
    public void WithKernel<TWork>(ref TWork work, int derivative, double* breaks)
        where TWork : struct, IKernelWork
    {
        var shape = new AnyShape(_degree, derivative, Form.Width);
        if (_powers is null)
        {
            fixed (double* knots = Form.Knots.Values, rows = Form.Values)
            fixed (int* spans = _spanOfPiece)
            {
                work.Run(new DeBoorKernel(shape, knots, rows, spans));
            }

            return;
        }

        fixed (double* table = _powers)
        {
            if (shape is (3, 0, 1))
            {
                work.Run(new PowerKernel<CubicValues>(default, breaks, table, Index.OutgrowsCache));
            }
            else
            {
                work.Run(new PowerKernel<AnyShape>(shape, breaks, table, Index.OutgrowsCache));
            }
        }
    }

    private readonly struct OnePoint(int piece, double x, double* results) : IKernelWork
    {
        [MethodImpl(Compilation.Inline)]
        public void Run<TKernel>(TKernel kernel)
            where TKernel : struct, IPieceKernel
        {
            (int pieces, double points) = (piece, x);
            kernel.EvaluateBlock<ScalarLanes>(&pieces, &points, 1, results);
        }
    }
}

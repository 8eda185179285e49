namespace Batten;

/// <summary>
/// Removes knots from left to right in linear time. Each removal changes only the rows around its knot, as little as
/// possible in the maximum norm, and adds that change to a running bound on the error of every span that it touches.
/// </summary>
/// <remarks>
/// Knots, rows and bounds share their indices. Those before <c>_loaded</c> are current; the rest wait <c>_removed</c> places
/// further on, so that a removal shifts only a few. On a ring, knots whose rows wrap are left alone.
/// </remarks>
internal sealed class KnotSweep
{
    private readonly double[] _knots;
    private readonly double[] _values;
    private readonly double[] _bounds;
    private readonly double[] _scratch;
    private readonly int _degree;
    private readonly int _width;
    private readonly bool _periodic;
    private readonly double _tolerance;
    private readonly double _roundingShare;
    private int _length;
    private int _loaded;
    private int _removed;

    public KnotSweep(BForm form, double tolerance, double roundingShare)
    {
        _roundingShare = roundingShare;
        (_degree, _width, _periodic, _tolerance) = (form.Degree, form.Width, form.Knots.IsPeriodic, tolerance);
        _knots = [.. form.Knots.Values];
        _length = _knots.Length;
        _values = new double[_length * _width];
        form.Values.CopyTo(_values, 0);
        _bounds = new double[_length];
        _scratch = new double[(_degree + 3) * _width];
    }

    private Rows Rows => new(_values, _width);

    /// <summary>Removes up to so many copies of the chosen knots.</summary>
    public BForm Remove(Func<double, bool> chosen, int most)
    {
        Pass(chosen, most, _tolerance);
        return Result();
    }

    /// <summary>Removes every knot that it can, the cheapest first, so that the tolerance is not spent on a few.</summary>
    public BForm Simplify()
    {
        const double Growth = 4,
            FirstShare = 1.0 / (1 << 24);
        double limit = _tolerance * FirstShare;
        while (true)
        {
            int before = _length;
            double cheapest = Pass(_ => true, int.MaxValue, limit);

            // At the full tolerance, passes go on only while they shrink the spline by a fixed share, which keeps them linear.
            if (limit >= _tolerance && (before - _length) * 64L <= before)
            {
                return Result();
            }

            limit = Math.Min(_tolerance, Math.Max(limit * Growth, cheapest));
        }
    }

    /// <returns>The least change among the removals that were over the limit.</returns>
    private double Pass(Func<double, bool> chosen, int most, double limit)
    {
        double cheapest = double.PositiveInfinity;
        (_loaded, _removed) = (0, 0);

        // The last copy of a knot is at r. On a ring, the first and last knots have images outside the domain.
        int margin = _periodic ? _degree : 0;
        for (int r = _degree + 1 + margin; r < _length - 1 - (2 * margin) && _removed < most; r++)
        {
            Load(r + _degree + 3);
            int copies = _degree + 1 - Bisection.CountBelow(_knots.AsSpan(r - _degree, _degree + 1), _knots[r]);
            bool hasRows = (_periodic ? r : r - copies + 1) < _length - _degree - 1 - margin;
            if (_knots[r] < _knots[r + 1] && hasRows && chosen(_knots[r]))
            {
                double change = TryRemove(r, copies, limit);
                cheapest = change > limit ? Math.Min(cheapest, change) : cheapest;

                // After a removal, its remaining copy or else the next knot comes next.
                r -= change < 0 ? Math.Min(copies, 2) : 0;
                r = Math.Max(r, _degree + margin);
            }
        }

        Load(_length);
        return cheapest;
    }

    /// <returns>The change that the removal would make, or −1 if it was made.</returns>
    private double TryRemove(int r, int copies, double limit)
    {
        // The rows from the one before the knot's influence to the one after it; at a jump, just the two that meet.
        int first = r - _degree - 1,
            count = _degree - copies + 3;
        var rows = new Rows(_scratch.AsSpan(0, count * _width), _width);
        Rows.Slice(first, count).Values.CopyTo(rows.Values);
        double change = SingleKnot.Remove(_knots.AsSpan(first), _degree, _knots[r], rows);

        // Rows carry the rounding of the neighbours that they were computed from.
        int from = Math.Max(0, first - _degree - 1),
            to = Math.Min(r + _degree + 1, Math.Min(_loaded, _length - _degree - 1));
        double rounding = _roundingShare * Scans.MaxMagnitude(Rows.Slice(from, to - from).Values);

        Span<double> bounds = _bounds.AsSpan(first + (count > 2 ? 1 : 0), _degree + (count > 2 ? count - 2 : 2));
        double total = Scans.MaxMagnitude(bounds) + change;
        if (!(change <= rounding && total <= 8 * rounding) && !(change <= limit && total <= _tolerance))
        {
            return change;
        }

        foreach (ref double bound in bounds)
        {
            bound += change;
        }

        _bounds[r - 1] = Math.Max(_bounds[r - 1], _bounds[r]);
        rows.Slice(0, count - 1).Values.CopyTo(Rows.Slice(first, count - 1).Values);
        Delete(_values, _width, first + count - 1);
        Delete(_knots, 1, r);
        Delete(_bounds, 1, r);
        (_loaded, _length, _removed) = (_loaded - 1, _length - 1, _removed + 1);
        return -1;
    }

    private void Delete(double[] array, int width, int index) =>
        Array.Copy(array, (index + 1) * width, array, index * width, (_loaded - index - 1) * width);

    private void Load(int count)
    {
        for (; _loaded < Math.Min(count, _length); _loaded++)
        {
            _knots[_loaded] = _knots[_loaded + _removed];
            _bounds[_loaded] = _bounds[_loaded + _removed];
            Rows[_loaded + _removed].CopyTo(Rows[_loaded]);
        }
    }

    private BForm Result() =>
        new(
            new KnotVector(_degree, _knots.AsSpan(0, _length).ToArray(), _periodic),
            Rows.Slice(0, _length - _degree - 1).Values.ToArray(),
            _width
        );
}

namespace Batten;

/// <summary>
/// Where one channel of a spline, or its slope, has a given value. A value counts if it is within the rounding of the
/// coefficients that make it up, and points that such values connect are one zero.
/// </summary>
internal sealed class Zeros
{
    private readonly BForm _form;
    private readonly int _channel;
    private readonly int _degree;
    private readonly double _level;
    private readonly BezierZeros _piece;
    private readonly double[] _values;
    private readonly double[] _noise;
    private readonly List<Interval> _found = [];

    // The zero that is being gathered: the best point so far and its rank, and the stretch if it has one.
    private (double X, int Rank)? _best;
    private Interval? _stretch;

    private Zeros(BForm form, int channel, int derivative, double level)
    {
        (_form, _channel, _degree, _level) = (form, channel, form.Degree - derivative, level);
        _piece = new BezierZeros(_degree);
        _values = new double[form.Degree + 1];
        _noise = new double[form.Degree + 1];
    }

    /// <summary>In order: each isolated solution as an interval of no length, and each stretch that has the level throughout.</summary>
    public static List<Interval> OfValue(BForm form, int channel, double level) => new Zeros(form, channel, 0, level).Scan();

    /// <summary>The same for a slope of zero. The degree is at least 1.</summary>
    public static List<Interval> OfSlope(BForm form, int channel) => new Zeros(form, channel, 1, 0).Scan();

    private ReadOnlySpan<double> Values => _values.AsSpan(0, _degree + 1);

    private ReadOnlySpan<double> Noise => _noise.AsSpan(0, _degree + 1);

    [MethodImpl(Compilation.Hot)]
    private List<Interval> Scan()
    {
        KnotVector knots = _form.Knots;
        for (int span = knots.FirstSpan; span <= knots.LastSpan; span++)
        {
            if (!knots.IsEmpty(span))
            {
                ScanSpan(span);
            }
        }

        Close();

        // The two ends of a ring are one point.
        if (knots.IsPeriodic && _found.Count > 1 && _found[0].Start == knots.Domain.Start && _found[^1].End == knots.Domain.End)
        {
            if (_found[^1].Length == 0 || _found[0].Length == 0)
            {
                _found.RemoveAt(_found[^1].Length == 0 ? _found.Count - 1 : 0);
            }
        }

        return _found;
    }

    [MethodImpl(Compilation.Hot)]
    private void ScanSpan(int span)
    {
        KnotVector knots = _form.Knots;
        var piece = new Interval(knots[span], knots[span + 1]);
        (int above, int below) = Load(span);
        if (above > _degree || below > _degree)
        {
            CloseAtJump(span);
            return;
        }

        if (above + below == 0)
        {
            // B-splines are independent on a span, so this is the only way for a piece to vanish.
            _stretch = new Interval(_stretch?.End == piece.Start ? _stretch.Value.Start : Restart(piece.Start), piece.End);
            return;
        }

        ReadOnlySpan<double> around = knots.Values.AsSpan(span - _degree + 1, 2 * _degree);
        Bezier.FromSpan(around, new Rows(_values.AsSpan(0, _degree + 1), 1));
        Bezier.FromSpan(around, new Rows(_noise.AsSpan(0, _degree + 1), 1));
        WidenAtEnds(span, piece);
        _piece.Find(Values, Noise);
        for (int i = 0; i < _piece.Marks.Count; i++)
        {
            (double u, int sign) = _piece.Marks[i];
            if (sign == 0)
            {
                Gather(piece.Clamp(u <= 0.5 ? piece.Start + (u * piece.Length) : piece.End - ((1 - u) * piece.Length)), u, i);
            }
            else if (i == 0)
            {
                CloseAtJump(span);
            }
            else
            {
                Close();
            }
        }
    }

    /// <summary>Fills the span's coefficients less the level, and their noise, in a unit that keeps both in range.</summary>
    /// <returns>How many are clearly above zero, and how many clearly below.</returns>
    private (int Above, int Below) Load(int span)
    {
        int degree = _form.Degree,
            above = 0,
            below = 0;
        double rounding = (8 + (2 * Math.Sqrt(degree))) * Floating.Epsilon,
            size = Math.Abs(_level);
        for (int i = 0; i <= degree; i++)
        {
            _values[i] = _form.Values[((span - degree + i) * _form.Width) + _channel];
            size = Math.Max(size, Math.Abs(_values[i]));
        }

        double scale = 1 / Floating.PowerOfTwoBelow(size);
        for (int i = 0; i <= degree; i++)
        {
            _noise[i] = rounding * Math.Abs(_values[i] * scale);
            _values[i] = (_values[i] * scale) - (_level * scale);
        }

        double[] t = _form.Knots.Values;
        for (int i = 0; i <= _degree; i++)
        {
            if (_degree < degree)
            {
                double ratio = (t[span + 1] - t[span]) / (t[span + 1 + i] - t[span - _degree + i]);
                (_values[i], _noise[i]) = ((_values[i + 1] - _values[i]) * ratio, (_noise[i + 1] + _noise[i]) * ratio);
            }

            above += _values[i] > _noise[i] ? 1 : 0;
            below += _values[i] < -_noise[i] ? 1 : 0;
        }

        // At an end of the domain even a clear sign needs a closer look.
        bool atEnd = _degree > 0 && above + below > 0 && (span == _form.Knots.FirstSpan || span == _form.Knots.LastSpan);
        return atEnd ? (1, 0) : (above, below);
    }

    /// <summary>A zero that misses the domain by no more than the rounding of its end, as sin does at π, is at that end.</summary>
    private void WidenAtEnds(int span, Interval piece)
    {
        double Reach(double end, double step) => Floating.Epsilon * Math.Abs(end) / piece.Length * _degree * Math.Abs(step);

        if (
            span == _form.Knots.FirstSpan
            && Math.Abs(_values[0]) <= Reach(piece.Start, _values[1] - _values[0])
            && _values[0] * (_values[1] - _values[0]) > 0
        )
        {
            _noise[0] = Math.Max(_noise[0], Math.Abs(_values[0]));
        }

        double last = _values[_degree],
            step = last - _values[_degree - 1];
        if (span == _form.Knots.LastSpan && Math.Abs(last) <= Reach(piece.End, step) && last * step < 0)
        {
            _noise[_degree] = Math.Max(_noise[_degree], Math.Abs(last));
        }
    }

    /// <summary>Among connected points the zero is where most derivatives vanish too, and among those preferably a knot.</summary>
    private void Gather(double x, double u, int mark)
    {
        bool alone = _best is null && mark > 0 && mark + 1 < _piece.Marks.Count && _piece.Marks[mark + 1].Sign != 0;
        int rank = alone ? 0 : (2 * _piece.Multiplicity(Values, Noise, u)) + (u is 0 or 1 ? 1 : 0);
        _best = rank > (_best?.Rank ?? -1) ? (x, rank) : _best;
    }

    /// <summary>A value that is only the limit from the left at a jump is not taken, and so is no zero.</summary>
    private void CloseAtJump(int span)
    {
        KnotVector knots = _form.Knots;
        if (_best?.X == knots[span] && knots[span - _degree] == knots[span])
        {
            _best = null;
        }

        Close();
    }

    /// <summary>A stretch takes in the points that lead up to it, but not an earlier stretch.</summary>
    private double Restart(double start)
    {
        if (_stretch is not null)
        {
            Close();
        }

        return start;
    }

    [MethodImpl(Compilation.Inline)]
    private void Close()
    {
        if (_stretch is not null || _best is not null)
        {
            Interval zero = _stretch ?? new Interval(_best!.Value.X, _best.Value.X);
            if (_found.Count == 0 || zero.End > _found[^1].End)
            {
                _found.Add(zero);
            }

            (_stretch, _best) = (null, null);
        }
    }
}

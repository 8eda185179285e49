namespace Batten;

/// <summary>Least squares for equations in a few consecutive unknowns, on a line or, counted modulo the size, on a ring.</summary>
/// <remarks>On a line they must come in order of their first unknown. A ring keeps them until it can order them itself.</remarks>
internal sealed class BandedLeastSquares(int size, int band, int width, bool ring)
{
    private readonly BandedQr _factor = new(size, ring ? RingOrder.Band(band, size) : band, width);
    private readonly List<int> _waitingFirsts = [];
    private readonly List<double> _waitingValues = [];

    /// <summary>Takes in one equation of at most a band of entries. May overwrite its right side.</summary>
    public void Add(int first, ReadOnlySpan<double> entries, Span<double> rightSide)
    {
        if (!ring)
        {
            _factor.Add(first, entries, rightSide);
            return;
        }

        _waitingFirsts.Add(first);
        for (int i = 0; i < band + width; i++)
        {
            _waitingValues.Add(
                i >= band ? rightSide[i - band]
                : i < entries.Length ? entries[i]
                : 0
            );
        }
    }

    /// <summary>The factor of all equations so far. Its unknowns are numbered by <see cref="Place"/>.</summary>
    public BandedQr Factor()
    {
        var waiting = new Rows(_waitingValues.ToArray(), band + width);
        int[] places = [.. _waitingFirsts.Select(first => RingOrder.FirstPlace(first, band, size))],
            order = new int[places.Length];
        int[] ranks = CountingSort.Ranks(places, size);
        for (int i = 0; i < ranks.Length; i++)
        {
            order[ranks[i]] = i;
        }

        Span<double> row = stackalloc double[_factor.Band];
        foreach (int i in order)
        {
            RingOrder.Reorder(waiting[i][..band], _waitingFirsts[i], size, places[i], row);
            _factor.Add(places[i], row, waiting[i][band..]);
        }

        _waitingFirsts.Clear();
        _waitingValues.Clear();
        return _factor;
    }

    public int Place(int unknown) => ring ? RingOrder.Place(unknown, size) : unknown;

    /// <summary>The solution's first <paramref name="count"/> rows, which on a ring may go round more than once.</summary>
    public double[] Solve(int count) => Unfold(Factor().Solve(), count);

    /// <summary>From the factor's numbering back to the caller's.</summary>
    public double[] Unfold(double[] solution, int count)
    {
        double[] rows = ring ? new double[count * width] : solution;
        for (int i = 0; ring && i < count; i++)
        {
            Array.Copy(solution, Place(i) * width, rows, i * width, width);
        }

        return rows;
    }
}

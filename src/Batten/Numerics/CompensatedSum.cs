namespace Batten;

/// <summary>A running sum whose error does not grow with the number of terms (Knuth's two-sum).</summary>
internal struct CompensatedSum
{
    private double _sum;
    private double _lost;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _lost : _sum;

    public void Add(double term)
    {
        double next = _sum + term,
            taken = next - _sum;
        _lost += (_sum - (next - taken)) + (term - taken);
        _sum = next;
    }
}

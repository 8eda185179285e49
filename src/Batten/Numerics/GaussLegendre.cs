namespace Batten;

/// <summary>The Gauss–Legendre rule on [0, 1]. With n nodes it is exact up to degree 2n − 1.</summary>
internal sealed class GaussLegendre
{
    private const int NewtonSteps = 8;

    private static readonly GaussLegendre?[] Rules = new GaussLegendre?[2048];

    private GaussLegendre(int count)
    {
        Nodes = new double[count];
        Weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            double z = -Math.Cos(Math.PI * (i + 0.75) / (count + 0.5)),
                slope = 1;
            for (int step = 0; step < NewtonSteps; step++)
            {
                (double value, slope) = Legendre(count, z);
                z -= value / slope;
            }

            Nodes[i] = (1 + z) / 2;
            Weights[i] = 1 / ((1 - z) * (1 + z) * slope * slope);
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The smallest rule that integrates polynomials of this degree exactly.</summary>
    public static GaussLegendre ExactFor(int degree) => Rules[(degree / 2) + 1] ??= new GaussLegendre((degree / 2) + 1);

    private static (double Value, double Slope) Legendre(int degree, double z)
    {
        double previous = 1,
            value = z;
        for (int k = 2; k <= degree; k++)
        {
            (previous, value) = (value, ((((2 * k) - 1) * z * value) - ((k - 1) * previous)) / k);
        }

        return (value, degree * (previous - (z * value)) / ((1 - z) * (1 + z)));
    }
}

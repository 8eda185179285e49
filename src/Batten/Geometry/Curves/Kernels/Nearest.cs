namespace Batten.Geometry;

/// <summary>The point of many segments that is nearest to a query, passing over those whose boxes are too far.</summary>
internal sealed class Nearest(IReadOnlyList<Segment> segments)
{
    private readonly BoxTree _tree = new([.. segments.Select(segment => segment.Box)]);

    // Made when a query first comes near. Threads that race here build equal ones.
    private readonly SegmentProjector?[] _projectors = new SegmentProjector?[segments.Count];

    public BoxTree Tree => _tree;

    public SegmentProjector Projector(int index) => _projectors[index] ??= new SegmentProjector(segments[index]);

    /// <summary>Of equally near points, any one.</summary>
    [MethodImpl(Compilation.Hot)]
    public (double Parameter, double Distance) Find(Vec3 query)
    {
        var point = new Extent(query, query);
        (int item, double at, double least) = (0, 0, double.PositiveInfinity);
        Span<(int Node, double Distance)> waiting = stackalloc (int, double)[64];
        waiting[0] = (1, 0);
        int count = 1;
        while (count > 0)
        {
            (int node, double bound) = waiting[--count];
            if (bound < least && node >= _tree.FirstLeaf)
            {
                (double u, double distance) = Projector(node - _tree.FirstLeaf).Project(query);
                (item, at, least) = distance < least ? (node - _tree.FirstLeaf, u, distance) : (item, at, least);
            }
            else if (bound < least)
            {
                // The nearer child goes on top.
                (int, double Distance) left = (2 * node, _tree.Boxes[2 * node].SquaredDistanceTo(point)),
                    right = ((2 * node) + 1, _tree.Boxes[(2 * node) + 1].SquaredDistanceTo(point));
                (waiting[count++], waiting[count++]) = left.Distance <= right.Distance ? (right, left) : (left, right);
            }
        }

        return (segments[item].Parameter(at), Math.Sqrt(least));
    }
}

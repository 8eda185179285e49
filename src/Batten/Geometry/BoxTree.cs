namespace Batten.Geometry;

/// <summary>A binary tree of boxes over items that are already in a sensible order, as along a curve.</summary>
/// <remarks>Node 1 is the root, node i has the children 2i and 2i + 1, and item k is node <see cref="FirstLeaf"/> + k.</remarks>
internal sealed class BoxTree
{
    public BoxTree(IReadOnlyList<Extent> items)
    {
        while (FirstLeaf < items.Count)
        {
            FirstLeaf *= 2;
        }

        Boxes = new Extent[2 * FirstLeaf];
        for (int node = Boxes.Length - 1; node > 0; node--)
        {
            // A missing item is a point too far away to be near anything.
            int item = node - FirstLeaf;
            Extent left =
                item < 0 ? Boxes[2 * node]
                : item < items.Count ? items[item]
                : Nowhere;
            Boxes[node] = item < 0 && Boxes[(2 * node) + 1] != Nowhere ? left.With(Boxes[(2 * node) + 1]) : left;
        }
    }

    public int FirstLeaf { get; } = 1;

    public Extent[] Boxes { get; }

    private static Extent Nowhere => new(new Vec3(1e300, 0, 0), new Vec3(1e300, 0, 0));

    /// <summary>The items whose boxes are within a distance of a box.</summary>
    public IEnumerable<int> Near(Extent box, double distance)
    {
        var waiting = new Stack<int>([1]);
        while (waiting.Count > 0)
        {
            int node = waiting.Pop();
            if (!(Boxes[node].SquaredDistanceTo(box) <= distance * distance))
            {
                continue;
            }

            if (node >= FirstLeaf)
            {
                yield return node - FirstLeaf;
                continue;
            }

            waiting.Push((2 * node) + 1);
            waiting.Push(2 * node);
        }
    }
}

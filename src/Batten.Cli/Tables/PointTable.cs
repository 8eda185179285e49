using Batten.Geometry;

namespace Batten.Cli;

/// <summary>A table's rows as points in the file's order. With two names they lie in z = 0.</summary>
internal sealed record PointTable(string Source, string[] Names, Vec3[] Points)
{
    public static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>The columns that have these names, or else the first ones.</summary>
    public static PointTable Read(Terminal terminal, string path, string option, string[] names) =>
        Read(terminal, path, [.. names.Select((name, k) => new ColumnChoice(option, $"{k + 1}", name))]);

    public static PointTable Read(Terminal terminal, string path, ColumnChoice[] choices)
    {
        Table table = TableReader.Read(terminal, path, choices);
        if (table.Dates.Length > 0)
        {
            throw new InputException(
                $"{table.Source}, line {table.Lines[0]}: {table.Names[0]} holds dates, but a point's coordinates are numbers."
            );
        }

        string[] names = table.HasHeader ? table.Names : Axes[..table.Names.Length];
        return new PointTable(
            table.Source,
            names,
            [.. table.Numbers.Select((x, i) => new Vec3(x, table.Values[0][i], names.Length > 2 ? table.Values[1][i] : 0))]
        );
    }
}

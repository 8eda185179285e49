using ScottPlot;
using SkiaSharp;

namespace Batten.Cli;

/// <summary>One of a picture's stacked charts, and its height in pixels.</summary>
internal sealed record Panel(Plot Plot, int Height);

internal interface IFigure
{
    IEnumerable<Panel> Panels();
}

/// <summary>A picture to be written, in the format that its name ends in.</summary>
internal sealed class PictureFile(string path)
{
    public const int Width = 1000;

    private readonly bool _isSvg = Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".SVG" => true,
        ".PNG" => false,
        _ => throw new UsageException($"{path}: a picture's name must end in .png or .svg."),
    };

    public void Write(Terminal terminal, IFigure figure)
    {
        Panel[] panels = [.. figure.Panels()];
        terminal.Write(path, stream => stream.Write(_isSvg ? Svg(panels) : Png(panels)));
        Array.ForEach(panels, panel => panel.Plot.Dispose());
    }

    private static byte[] Png(Panel[] panels)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, panels.Sum(panel => panel.Height)));
        Draw(surface.Canvas, panels);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(SKEncodedImageFormat.Png, 100);
        return data.ToArray();
    }

    private static byte[] Svg(Panel[] panels)
    {
        // The canvas finishes the document only when it is disposed.
        using var buffer = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, panels.Sum(panel => panel.Height)), buffer))
        {
            Draw(canvas, panels);
        }

        return buffer.ToArray();
    }

    private static void Draw(SKCanvas canvas, Panel[] panels)
    {
        int top = 0;
        foreach ((Plot plot, int height) in panels)
        {
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, new PixelRect(0, Width, top + height, top));
            top += height;
        }
    }
}

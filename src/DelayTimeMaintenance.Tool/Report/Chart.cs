using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DelayTimeMaintenance.Tool;

/// <summary>A chart with titled axes, written as SVG.</summary>
internal sealed class Chart
{
    /// <summary>The Okabe–Ito colours, which stay distinct to colour-blind readers.</summary>
    public static readonly OxyColor[] Colours =
    [
        .. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]).Select(OxyColor.Parse),
    ];

    private int lines;

    public Chart(string title, Axis horizontal, Axis vertical)
    {
        Plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
        };
        Plot.Padding = new OxyThickness(14, 10, 26, 10);
        (horizontal.Position, vertical.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[horizontal, vertical])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (
                LineStyle.Solid,
                OxyColor.FromRgb(230, 230, 230),
                axis == vertical ? 22 : 12
            );
            Plot.Axes.Add(axis);
        }

        Plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 30,
                LegendPadding = 20,
                LegendMargin = 0,
            }
        );
    }

    public PlotModel Plot { get; }

    public (int Width, int Height) Size { get; init; } = (760, 480);

    public static Axis Whole(string title) =>
        new LinearAxis
        {
            Title = title,
            MajorStep = 1,
            MinorStep = 1,
        };

    public static Axis Linear(string title, double minimum = double.NaN, double maximum = double.NaN) =>
        new LinearAxis
        {
            Title = title,
            Minimum = minimum,
            Maximum = maximum,
            MaximumPadding = 0.04,
        };

    public Chart Line(string? title, IEnumerable<(double X, double Y)> points, bool markers = false)
    {
        LineSeries line = new()
        {
            Title = Padded(title),
            Color = Colours[lines++ % Colours.Length],
            StrokeThickness = 2,
            MarkerType = markers ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 3,
        };
        line.MarkerFill = line.Color;
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        Plot.Series.Add(line);
        return this;
    }

    /// <summary>A band in the colour of the next line.</summary>
    public Chart Band(string? title, IEnumerable<(double X, double Low, double High)> points)
    {
        OxyColor tint = OxyColor.FromAColor(60, Colours[lines % Colours.Length]);
        AreaSeries band = new()
        {
            Title = Padded(title),
            Color = tint,
            Fill = tint,
        };
        foreach ((double x, double low, double high) in points)
        {
            band.Points.Add(new(x, low));
            band.Points2.Add(new(x, high));
        }

        Plot.Series.Add(band);
        return this;
    }

    public string ToSvg()
    {
        // Not every viewer aligns text vertically, so the exporter is asked to.
        SvgExporter exporter = new()
        {
            Width = Size.Width,
            Height = Size.Height,
            UseVerticalTextAlignmentWorkaround = true,
        };
        return exporter.ExportToString(Plot).ReplaceLineEndings("\n");
    }

    /// <summary>The padding keeps a legend whole where a viewer substitutes a wider font.</summary>
    private static string? Padded(string? title) => title?.PadRight((title.Length * 3 / 2) + 2, '\u00A0');
}

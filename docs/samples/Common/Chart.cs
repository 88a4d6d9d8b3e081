using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DelayTimeMaintenance.Samples;

/// <summary>A line chart with titled axes, saved as SVG.</summary>
internal sealed class Chart
{
    /// <summary>The Okabe–Ito colours, which stay distinct to colour-blind readers.</summary>
    private static readonly OxyColor[] Colours =
    [
        .. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]).Select(OxyColor.Parse),
    ];

    private readonly PlotModel plot;

    public Chart(string title, Axis horizontal, Axis vertical)
    {
        plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            DefaultColors = Colours,
        };
        plot.Padding = new OxyThickness(14, 10, 26, 10);
        (horizontal.Position, vertical.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[horizontal, vertical])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (
                LineStyle.Solid,
                OxyColor.FromRgb(230, 230, 230),
                12
            );
            plot.Axes.Add(axis);
        }

        plot.Legends.Add(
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

    public static Axis Linear(string title, double minimum = double.NaN, double maximum = double.NaN) =>
        new LinearAxis
        {
            Title = title,
            Minimum = minimum,
            Maximum = maximum,
        };

    public static Axis Logarithmic(string title) =>
        new LogarithmicAxis
        {
            Title = title,
            LabelFormatter = value => FormattableString.Invariant($"{value:0e0}"),
            MinimumPadding = 0.05,
            MaximumPadding = 0.05,
        };

    public Chart Line(string? title, IEnumerable<(double X, double Y)> points, bool markers = false)
    {
        LineSeries line = new()
        {
            // The padding keeps the legend whole where a viewer substitutes a wider font.
            Title = title?.PadRight(title.Length + 4, '\u00A0'),
            StrokeThickness = 2,
            MarkerType = markers ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 3,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(line);
        return this;
    }

    /// <summary>Marks a point, with a label below it.</summary>
    public Chart Mark(double x, double y, string label, HorizontalAlignment alignment = HorizontalAlignment.Center)
    {
        plot.Annotations.Add(
            new PointAnnotation
            {
                X = x,
                Y = y,
                Text = label,
                Size = 5,
                Fill = OxyColors.Black,
                TextMargin = 10,
                TextHorizontalAlignment = alignment,
            }
        );
        return this;
    }

    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

        // Not every viewer aligns text vertically, so the exporter is asked to.
        SvgExporter exporter = new()
        {
            Width = 760,
            Height = 480,
            UseVerticalTextAlignmentWorkaround = true,
        };
        File.WriteAllText(path, exporter.ExportToString(plot).ReplaceLineEndings("\n"));
    }
}

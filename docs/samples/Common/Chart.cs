using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DelayTimeMaintenance.Samples;

/// <summary>A chart with titled axes, saved as SVG.</summary>
internal sealed class Chart
{
    /// <summary>The Okabe–Ito colours, which stay distinct to colour-blind readers.</summary>
    private static readonly OxyColor[] Colours =
    [
        .. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]).Select(OxyColor.Parse),
    ];

    private readonly PlotModel plot;
    private int lines;

    public Chart(string title, Axis horizontal, Axis vertical)
    {
        plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
        };
        plot.Padding = new OxyThickness(14, 10, 26, 10);
        (horizontal.Position, vertical.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[horizontal, vertical])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (
                LineStyle.Solid,
                OxyColor.FromRgb(230, 230, 230),
                axis == vertical ? 22 : 12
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

    public static string DefaultFolder { get; } = Path.Combine("artifacts", "charts");

    /// <summary>Horizontal bars from the top down, each with its label above it and its value at its end.</summary>
    public static Chart Bars(string title, string axis, (string Label, double Value, bool StandsOut)[] bars)
    {
        Chart chart = new(
            title,
            Linear(axis, 0, 1.08 * bars.Max(bar => bar.Value)),
            new LinearAxis
            {
                Minimum = -bars.Length,
                Maximum = 0.1,
                IsAxisVisible = false,
            }
        );
        foreach ((int row, (string label, double value, bool standsOut)) in bars.Index())
        {
            chart.plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = 0,
                    MaximumX = value,
                    MinimumY = -row - 0.88,
                    MaximumY = -row - 0.52,
                    Fill = Colours[standsOut ? 1 : 0],
                }
            );
            chart.Write(label, 0, -row - 0.28);
            chart.Write($"{value:F2}", value, -row - 0.7);
        }

        return chart;
    }

    public static Axis Whole(string title) =>
        new LinearAxis
        {
            Title = title,
            MajorStep = 1,
            MinorStep = 1,
        };

    public static Axis Named(string title, string[] names) =>
        new LinearAxis
        {
            Title = title,
            Minimum = -0.5,
            Maximum = names.Length - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            LabelFormatter = place => names.ElementAtOrDefault((int)Math.Round(place)),
        };

    public static Axis Linear(string title, double minimum = double.NaN, double maximum = double.NaN) =>
        new LinearAxis
        {
            Title = title,
            Minimum = minimum,
            Maximum = maximum,
            MaximumPadding = 0.04,
        };

    public static Axis Logarithmic(string title) =>
        new LogarithmicAxis
        {
            Title = title,
            LabelFormatter = Plain,
            MinimumPadding = 0.05,
            MaximumPadding = 0.05,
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
        plot.Series.Add(line);
        return this;
    }

    /// <summary>Points in the colour of the last line.</summary>
    public Chart Points(IEnumerable<(double X, double Y)> points)
    {
        ScatterSeries series = new()
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 4,
            MarkerFill = Colours[(lines - 1) % Colours.Length],
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        plot.Series.Add(series);
        return this;
    }

    /// <summary>A band in the colour of the next line.</summary>
    public Chart Band(string title, IEnumerable<(double X, double Low, double High)> points)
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

        plot.Series.Add(band);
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

    /// <summary>A number as it is written by hand: in full if that is short, and otherwise as 3×10⁻⁵.</summary>
    private static string Plain(double value)
    {
        int power = (int)Math.Floor(Math.Log10(value) + 1e-9);
        string raised = string.Concat($"{power}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
        double lead = Math.Round(value / Math.Pow(10, power), 1);
        return power is >= -4 and <= 6 ? $"{value:#,0.#####}"
            : lead == 1 ? $"10{raised}"
            : $"{lead}×10{raised}";
    }

    /// <summary>The padding keeps a legend whole where a viewer substitutes a wider font.</summary>
    private static string? Padded(string? title) => title?.PadRight((title.Length * 3 / 2) + 2, '\u00A0');

    private void Write(string text, double x, double y) =>
        plot.Annotations.Add(
            new TextAnnotation
            {
                Text = text,
                TextPosition = new(x, y),
                Offset = new(5, 0),
                FontSize = 12,
                StrokeThickness = 0,
                Padding = default,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
            }
        );
}

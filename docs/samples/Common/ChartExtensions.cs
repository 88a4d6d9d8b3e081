using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DelayTimeMaintenance.Samples;

/// <summary>What the samples' charts need beyond the tool's.</summary>
internal static class ChartExtensions
{
    extension(Chart)
    {
        public static string DefaultFolder => Path.Combine("artifacts", "charts");

        /// <summary>Horizontal bars from the top down, each with its label above it and its value at its end.</summary>
        public static Chart Bars(string title, string axis, (string Label, double Value, bool StandsOut)[] bars)
        {
            Chart chart = new(
                title,
                Chart.Linear(axis, 0, 1.08 * bars.Max(bar => bar.Value)),
                new LinearAxis
                {
                    Minimum = -bars.Length,
                    Maximum = 0.1,
                    IsAxisVisible = false,
                }
            );
            foreach ((int row, (string label, double value, bool standsOut)) in bars.Index())
            {
                chart.Plot.Annotations.Add(
                    new RectangleAnnotation
                    {
                        MinimumX = 0,
                        MaximumX = value,
                        MinimumY = -row - 0.88,
                        MaximumY = -row - 0.52,
                        Fill = Chart.Colours[standsOut ? 1 : 0],
                    }
                );
                chart.Write(label, 0, -row - 0.28);
                chart.Write($"{value:F2}", value, -row - 0.7);
            }

            return chart;
        }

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

        public static Axis Logarithmic(string title) =>
            new LogarithmicAxis
            {
                Title = title,
                LabelFormatter = Plain,
                MinimumPadding = 0.05,
                MaximumPadding = 0.05,
            };
    }

    /// <summary>Points in the colour of the last line.</summary>
    public static Chart Points(this Chart chart, IEnumerable<(double X, double Y)> points)
    {
        ScatterSeries series = new()
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 4,
            MarkerFill = chart.Plot.Series.OfType<LineSeries>().Last().Color,
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        chart.Plot.Series.Add(series);
        return chart;
    }

    /// <summary>Marks a point, with a label below it.</summary>
    public static Chart Mark(this Chart chart, double x, double y, string label, HorizontalAlignment alignment = HorizontalAlignment.Center)
    {
        chart.Plot.Annotations.Add(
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
        return chart;
    }

    public static void Save(this Chart chart, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, chart.ToSvg());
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

    private static void Write(this Chart chart, string text, double x, double y) =>
        chart.Plot.Annotations.Add(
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

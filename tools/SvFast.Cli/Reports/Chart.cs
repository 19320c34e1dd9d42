using System.Net;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using SvFast.Cli.Analyses;

namespace SvFast.Cli.Reports;

/// <summary>A plot in the reports' style, whose size on disk does not grow with the length of the series.</summary>
internal sealed partial class Chart
{
    public const int Full = 940, Half = 460, Quarter = 228;

    private readonly PlotModel _model = new()
    {
        DefaultFontSize = 12,
        TextColor = OxyColor.Parse("#5a6877"),
        PlotAreaBorderThickness = new(0),
        Padding = new(0, 4, 0, 2),
    };

    private readonly List<(string Name, OxyColor Colour)> _keys = [];
    private readonly int _height;

    public Chart(string caption, int width, int height, Axis? horizontal = null, Axis? vertical = null)
    {
        Caption = caption;
        Width = width;
        _height = height;
        _model.PlotMargins = new(50, 4, width == Full ? 30 : 14, double.NaN);
        horizontal ??= new LinearAxis();
        vertical ??= new LinearAxis();
        horizontal.Position = AxisPosition.Bottom;
        horizontal.AxislineStyle = LineStyle.Solid;
        horizontal.AxislineColor = Grey;
        horizontal.TicklineColor = Grey;
        horizontal.MinorTickSize = 0;
        horizontal.MajorTickSize = 4;
        vertical.Position = AxisPosition.Left;
        vertical.TickStyle = TickStyle.None;
        vertical.IntervalLength = 30;
        horizontal.AxisTitleDistance = 8;
        vertical.AxisTitleDistance = 16;
        vertical.MajorGridlineStyle = LineStyle.Solid;
        vertical.MajorGridlineColor = OxyColor.Parse("#e8ecf0");
        _model.Axes.Add(horizontal);
        _model.Axes.Add(vertical);
    }

    public static OxyColor Blue => OxyColor.Parse("#1f5fa8");

    public static OxyColor Red => OxyColor.Parse("#c8372d");

    public static OxyColor Grey => OxyColor.Parse("#8b97a3");

    /// <summary>Colours that stay apart for colour-blind readers, for chains and models.</summary>
    public static OxyColor[] Palette => [Blue, OxyColor.Parse("#e08a00"), OxyColor.Parse("#1d9a78"), OxyColor.Parse("#b0609c")];

    public string Caption { get; }

    public int Width { get; }

    /// <summary>The legend. The page sets it as text, since only the browser knows how wide the words are.</summary>
    public IReadOnlyList<(string Name, OxyColor Colour)> Keys => _keys;

    /// <summary>A chart over a series' dates or, without any, its days' numbers. <paramref name="x"/> is each day's place on it.</summary>
    public static Chart OverDays(string caption, int height, Input input, out double[] x, Axis? vertical = null)
    {
        IReadOnlyList<DateTime> dates = input.Dates;
        x = dates.Count == 0
            ? [.. Enumerable.Range(1, input.Days).Select(day => (double)day)]
            : [.. dates.Select(DateTimeAxis.ToDouble)];
        Axis axis = dates.Count == 0 ? new LinearAxis { Title = "day" } : new DateTimeAxis
        {
            StringFormat =
                (dates[^1] - dates[0]).TotalDays switch { > 3600 => "yyyy", > 300 => "MMM yyyy", > 10 => "d MMM yyyy", _ => "d MMM HH:mm" },
            IntervalType = (dates[^1] - dates[0]).TotalDays > 3600 ? DateTimeIntervalType.Years : DateTimeIntervalType.Auto,
        };
        axis.MinimumPadding = 0;
        axis.MaximumPadding = 0.003;
        axis.IntervalLength = 80;
        return new(caption, Full, height, axis, vertical);
    }

    public static LinearAxis FromZero() => new() { Minimum = 0, MaximumPadding = 0.08 };

    public Chart Line(IEnumerable<DataPoint> points, OxyColor colour, double thickness = 1.4, string? name = null, bool dashed = false)
    {
        LineSeries line = new() { Color = colour, StrokeThickness = thickness, Dashes = dashed ? [4, 3] : null };
        line.Points.AddRange(PixelGroups(points.Where(point => double.IsFinite(point.Y))).SelectMany(Extremes));
        return With(line, name, colour);
    }

    public Chart Band(IEnumerable<(double X, double Lower, double Upper)> points, OxyColor colour, byte opacity)
    {
        AreaSeries area = new() { Fill = OxyColor.FromAColor(opacity, colour), StrokeThickness = 0, Color = OxyColors.Transparent };
        foreach ((double X, double Lower, double Upper)[] run in PixelGroups(points))
        {
            area.Points.Add(new(run[run.Length / 2].X, run.Max(point => point.Upper)));
            area.Points2.Add(new(run[run.Length / 2].X, run.Min(point => point.Lower)));
        }

        return With(area);
    }

    public Chart Dots(IEnumerable<DataPoint> points, OxyColor colour, double size, string? name = null)
    {
        const int Most = 1500;
        ScatterSeries dots = new() { MarkerType = MarkerType.Circle, MarkerSize = size, MarkerFill = colour };
        DataPoint[] all = [.. points];
        dots.Points.AddRange(all.Where((_, i) => i % ((all.Length / Most) + 1) == 0).Select(point => new ScatterPoint(point.X, point.Y)));
        return With(dots, name, colour);
    }

    /// <summary>An estimate and its interval on each row. With too many rows to label, the caption names the top four.</summary>
    public static Chart Intervals(string caption, IReadOnlyList<(string Name, ParameterSummary Estimate)> rows)
    {
        const int MostNamed = 30, Longest = 12;
        bool isNamed = rows.Count <= MostNamed;
        LinearAxis names = new() { Minimum = -rows.Count + 0.3, Maximum = 0.7, MajorStep = 1, MinorStep = 1, IsAxisVisible = isNamed };
        names.LabelFormatter = y => Terminal.Printable(string.Concat(rows[(int)Math.Round(-y)].Name.EnumerateRunes().Take(Longest)));
        caption += isNamed ? "" : $", led by {string.Join(", ", rows.Take(4).Select(row => row.Name))}";
        Chart chart = new(
            caption, Half, isNamed ? 50 + (20 * rows.Count) : 260, new LinearAxis { MinimumPadding = 0.05, MaximumPadding = 0.05 }, names);
        chart._model.PlotMargins = new(isNamed ? 90 : 14, 4, 14, double.NaN);
        chart.Line([new(0, names.Minimum), new(0, names.Maximum)], Grey, 1);
        foreach ((int row, (_, ParameterSummary estimate)) in rows.Index())
        {
            chart.Line([new(estimate.Q025, -row), new(estimate.Q975, -row)], OxyColor.FromAColor(140, Blue), isNamed ? 2.5 : 1);
        }

        return chart.Dots(rows.Select((one, row) => new DataPoint(one.Estimate.Mean, -row)), Blue, isNamed ? 3 : 1.2);
    }

    public Chart ZeroLine()
    {
        _model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Horizontal, Color = Grey, LineStyle = LineStyle.Solid });
        return this;
    }

    /// <summary>
    /// An SVG element that scales with the page. Its identifiers start with <paramref name="id"/>, since a page has many.
    /// </summary>
    public string ToSvg(string id)
    {
        string svg = SvgExporter.ExportToString(_model, Width, _height, isDocument: false);
        string content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        content = RedundantText().Replace(content, "").Replace("id=\"", $"id=\"{id}", StringComparison.Ordinal)
            .Replace("url(#", $"url(#{id}", StringComparison.Ordinal);
        return $"<svg viewBox=\"0 0 {Width} {_height}\" role=\"img\" aria-label=\"{WebUtility.HtmlEncode(Caption)}\">{content}";
    }

    /// <summary>
    /// Matches white space between elements, and a coordinate's digits beyond a tenth of a pixel, but not a label's digits.
    /// </summary>
    [GeneratedRegex(@"(?<=>)\s+(?=<)|(?<=\d\.\d)\d+(?=[ ,""])")]
    private static partial Regex RedundantText();

    private static IEnumerable<DataPoint> Extremes(DataPoint[] run) =>
        run.Length <= 2 ? run : ((DataPoint[])[run.MinBy(point => point.Y), run.MaxBy(point => point.Y)]).OrderBy(point => point.X);

    /// <summary>Groups consecutive points so that each group is about a pixel wide.</summary>
    private IEnumerable<T[]> PixelGroups<T>(IEnumerable<T> points)
    {
        T[] all = [.. points];
        return all.Chunk((all.Length / Width) + 1);
    }

    private Chart With(Series series, string? name = null, OxyColor colour = default)
    {
        _keys.AddRange(name is null ? [] : [(name, colour)]);
        _model.Series.Add(series);
        return this;
    }
}

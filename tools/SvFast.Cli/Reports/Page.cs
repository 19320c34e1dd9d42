using System.Text;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Data.Writing;
using static System.Net.WebUtility;

namespace SvFast.Cli.Reports;

/// <summary>
/// A report as one HTML file that loads nothing. Every method takes plain text and encodes it, so none can become markup.
/// </summary>
internal sealed class Page(string title, string source)
{
    public const string FileName = "report.html";

    private readonly StringBuilder _body = new();
    private int _figures;

    public Page(string title, Input input)
        : this($"{title}: {input.Title}", input.Describe(Path.GetFileName(input.File.Name)))
    {
    }

    /// <summary>The opening: what was found, then whether to trust it.</summary>
    public void Findings(IEnumerable<string> sentences, string verdict, bool isSound, IReadOnlyList<string> warnings)
    {
        Add($"<div class=\"findings\">{Each("p", sentences)}</div>");
        string list = warnings.Count == 0 ? "" : $"<ul>{Each("li", warnings)}</ul>";
        Add($"<div class=\"verdict{(isSound && warnings.Count == 0 ? "" : " doubt")}\">{Each("p", [verdict])}{list}</div>");
    }

    public void Section(string heading, string explanation) =>
        Add($"{Each("h2", [heading])}<p class=\"note\">{HtmlEncode(explanation)}</p>");

    public void Table(TextTable table) =>
        Add($"<div class=\"scroll\"><table>{string.Concat(table.Rows.Select(Row))}</table></div>");

    public void Definitions(IEnumerable<(string Term, string Text)> items) =>
        Add($"<dl>{string.Concat(items.Select(item => Each("dt", [item.Term]) + Each("dd", [item.Text])))}</dl>");

    /// <summary>Charts side by side, as far as they fit.</summary>
    public void Figures(params IEnumerable<Chart> charts) => Add($"<div class=\"figures\">{string.Concat(charts.Select(Figure))}</div>");

    public void Save(string path)
    {
        using StreamReader style = new(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        string heading = HtmlEncode(title);
        string html = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{heading}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{heading}</h1>
            <p class="source">{HtmlEncode(source)}</p>
            {_body}<footer>Made by SvFast {typeof(Page).Assembly.GetName().Version!.ToString(3)}.</footer>
            </body>
            </html>

            """;
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(html)));
    }

    private static string Each(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{HtmlEncode(text)}</{tag}>"));

    private static string Row(string[] cells, int index) => $"<tr>{Each(index == 0 ? "th" : "td", cells)}</tr>";

    private string Figure(Chart chart)
    {
        IEnumerable<string> keys = chart.Keys.Select(
            key => $"<span><i style=\"background:rgb({key.Colour.R} {key.Colour.G} {key.Colour.B})\"></i>{HtmlEncode(key.Name)}</span>");
        string caption = $"<figcaption>{HtmlEncode(chart.Caption)}{string.Concat(keys)}</figcaption>";
        _figures++;
        return $"<figure style=\"--width:{chart.Width - 30}px\">{caption}{chart.ToSvg($"f{_figures}")}</figure>";
    }

    private void Add(string html) => _body.Append(html).Append('\n');
}

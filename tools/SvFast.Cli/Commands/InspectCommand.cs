using System.CommandLine;
using System.Text.Json;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class InspectCommand : Verb
{
    private readonly Option<bool> _json;
    private readonly MeasureOption _measure;
    private readonly ReturnOptions _returns;
    private readonly InputOptions _input;

    public InspectCommand()
        : base("inspect", "Show how a file is read, without fitting it.", "inspect download.csv")
    {
        _json = this.JsonFlag();
        _measure = new MeasureOption(this);
        _returns = new ReturnOptions(this);
        _input = new InputOptions(this);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        SeriesFile file = _input.ReadFile(parsed, _measure.Source(parsed), terminal);
        terminal.Warn(file.Series.Select(series => series.Problem).OfType<string>());
        int Used(Series series) => series.Observations + (_returns.KeepsZeros(parsed) ? series.Zeros : 0);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                json.WriteObjects("series", file.Series, series => Write(json, series, Used(series)));
                json.WriteStrings("notes", file.Notes);
            });
            return;
        }

        terminal.Output.WriteLine(Terminal.Printable(string.Join("\n  ", [file.Name, .. file.Notes])) + "\n");
        TextTable table = new("series", "kind", "values", "first date", "last date", "first", "last", "returns", "missing", "zeros");
        foreach (Series s in file.Series)
        {
            table.Add(
                s.Name, s.Kind.ToName(), $"{s.ValueCount}", s.FirstDate, s.LastDate,
                $"{s.FirstValue:G8}", $"{s.LastValue:G8}", $"{Used(s)}", $"{s.Missing}", $"{s.Zeros}");
        }

        table.Print(terminal.Output);
    }

    private static void Write(Utf8JsonWriter json, Series series, int observations)
    {
        json.WriteString("name", series.Name);
        json.WriteString("kind", series.Kind.ToName());
        json.WriteNumber("values", series.ValueCount);
        json.WriteOptional("firstValue", series.FirstValue);
        json.WriteOptional("lastValue", series.LastValue);
        json.WriteString("firstDate", series.FirstDate);
        json.WriteString("lastDate", series.LastDate);
        json.WriteNumber("observations", observations);
        json.WriteNumber("missing", series.Missing);
        json.WriteNumber("zeros", series.Zeros);
        json.WriteString("problem", series.Problem);
    }
}

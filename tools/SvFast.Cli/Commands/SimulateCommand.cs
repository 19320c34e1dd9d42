using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Panels;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private readonly ModelOptions _model;
    private readonly PanelOptions _panel;
    private readonly Option<string> _out;
    private readonly Option<int?> _length;
    private readonly Option<long?> _seed;
    private readonly Option<bool> _json;

    public SimulateCommand()
        : base(
            "simulate", "Simulate returns as CSV: one series with its log variance h, or several.",
            "simulate --at mu=0,phi=0.97,sigma=0.15,rho=-0.6 --length 2000")
    {
        _length = this.Option<int?>("--length", "N", "The number of days.");
        _model = new ModelOptions(this).WithoutFit();
        _panel = new(this, _model, withSeries: true);
        _seed = this.SeedOption();
        _json = this.JsonFlag();
        _out = this.Option<string>("--out", "FILE", "Write there instead of to standard output.");
        _model.At.Required = _length.Required = true;
        Array.ForEach(_model.Returns.All, option => option.Hidden = true);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_out, _json);
        (string Name, double[] Values)[] columns =
            Simulate(parsed, parsed.GetValue(_length)!.Value, parsed.GetValue(_seed) ?? FitOptions.DefaultSeed, terminal);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json => Array.ForEach(columns, column => json.WriteNumbers(column.Name, column.Values)));
        }
        else if (parsed.GetValue(_out) is { } path)
        {
            CsvOutput.Save(path, Write);
        }
        else
        {
            Write(new(terminal.Output));
        }

        void Write(CsvOutput csv)
        {
            csv.Header(columns.Select(column => column.Name));
            for (int t = 0; t < columns[0].Values.Length; t++)
            {
                foreach ((_, double[] values) in columns)
                {
                    csv.Numbers(values[t]);
                }

                csv.EndRow();
            }
        }
    }

    private (string Name, double[] Values)[] Simulate(ParseResult parsed, int length, long seed, Terminal terminal)
    {
        if (_panel.Read(parsed) is { } several)
        {
            ReturnMatrix returns = several.Simulate(_panel.ReadAt(parsed, several)!, length, seed).Returns;
            return [.. returns.Names.Select((name, i) => (name, returns.Column(i)))];
        }

        SvModel model = _model.Mean.WithRows(_model.Read(parsed), null, terminal);
        SimulatedSeries series = model.Simulate(_model.ReadAt(parsed, model, terminal)!.Value, length, seed);
        return [("return", series.Returns.ToArray()), ("h", series.LogVariance.ToArray())];
    }
}

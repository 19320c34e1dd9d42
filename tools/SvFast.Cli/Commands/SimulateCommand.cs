using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private readonly ModelOptions _model;
    private readonly Option<string> _out;
    private readonly Option<int?> _length;
    private readonly Option<long?> _seed;
    private readonly Option<bool> _json;

    public SimulateCommand()
        : base(
            "simulate", "Simulate returns and their log variance h, as CSV.",
            "simulate --at mu=0,phi=0.97,sigma=0.15,rho=-0.6 --length 2000")
    {
        (_length, _model) = (this.Option<int?>("--length", "N", "The number of days."), new ModelOptions(this).WithoutFit());
        (_seed, _json) = (this.SeedOption(), this.JsonFlag());
        _out = this.Option<string>("--out", "FILE", "Write there instead of to standard output.");
        _model.At.Required = _length.Required = true;
        Array.ForEach(_model.Returns.All, option => option.Hidden = true);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_out, _json);
        SvModel model = _model.Mean.WithRows(_model.Read(parsed), null, terminal);
        SvParameters at = _model.ReadAt(parsed, model, terminal)!.Value;
        SimulatedSeries series = model.Simulate(at, parsed.GetValue(_length)!.Value, parsed.GetValue(_seed) ?? FitOptions.DefaultSeed);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                json.WriteNumbers("return", series.Returns);
                json.WriteNumbers("h", series.LogVariance);
            });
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
            csv.Header("return", "h");
            for (int t = 0; t < series.Returns.Length; t++)
            {
                csv.Numbers(series.Returns[t], series.LogVariance[t]).EndRow();
            }
        }
    }
}

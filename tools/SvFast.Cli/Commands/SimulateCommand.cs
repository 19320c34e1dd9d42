using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private readonly ModelChoice _model;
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
        ModelOptions common = new ModelOptions(this).WithoutFit();
        _model = new ModelChoice(common, new MultivariateOptions(this, common, withSeries: true));
        _seed = this.SeedOption();
        _json = this.JsonFlag();
        _out = this.Option<string>("--out", "FILE", "Write there instead of to standard output.");
        common.At.Required = true;
        _length.Required = true;
        foreach (Option option in common.Returns.All)
        {
            option.Hidden = true;
        }

        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_out, _json);
        ChosenModel model = _model.Read(parsed, terminal);
        string? path = parsed.GetValue(_out);
        if (path is not null)
        {
            AtomicFile.Prepare(path);
        }

        (string Name, double[] Values)[] columns =
            model.Simulate(parsed.GetValue(_length)!.Value, parsed.GetValue(_seed) ?? FitOptions.DefaultSeed);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json => Array.ForEach(columns, column => json.WriteNumbers(column.Name, column.Values)));
        }
        else if (path is not null)
        {
            CsvOutput.Save(path, Write);
        }
        else
        {
            Write(new CsvOutput(terminal.Output));
        }

        void Write(CsvOutput csv)
        {
            csv.Header(columns.Select(column => column.Name));
            for (int t = 0; t < columns[0].Values.Length; t++)
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                foreach ((_, double[] values) in columns)
                {
                    csv.Numbers(values[t]);
                }

                csv.EndRow();
            }
        }
    }
}

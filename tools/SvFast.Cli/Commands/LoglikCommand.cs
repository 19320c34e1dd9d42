using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class LoglikCommand : Verb
{
    private readonly Option<long?> _seed;
    private readonly Option<bool> _json;
    private readonly FilterChoice _filter;
    private readonly ModelOptions _model;
    private readonly InputOptions _input;

    public LoglikCommand()
        : base("loglik", "The log likelihood at given parameters.", "loglik prices.csv --at mu=0,phi=0.97,sigma=0.15,rho=-0.6")
    {
        (_model, _filter, _seed) = (new ModelOptions(this).WithoutFit(), new(this, defaultDraws: null), this.SeedOption());
        (_json, _input, _model.At.Required) = (this.JsonFlag(), new(this), true);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        SvModel model = _model.Read(parsed);
        SvParameters at = _model.ReadAt(parsed, model, terminal)!.Value;
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed }).For(at);
        _filter.Check(parsed, model);
        Input input = _input.ReadOne(parsed, terminal);
        model = _model.Mean.WithRows(model, input, terminal);
        SeriesSummary series = input.Screen(model, terminal);
        Estimate estimate = input.Use(returns => model.LogLikelihood(returns, at, options, terminal.Cancellation));
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                input.WriteJson(json);
                json.WriteString("model", model.Name);
                FitSummaryJson.WriteSeries(json, series);
                json.WriteString("filter", options.Kind?.ToName());
                json.WriteNumber("logLikelihood", estimate.Value);
                json.WriteNumber("standardError", estimate.StandardError);
            });
            return;
        }

        string error = options.Kind == FilterKind.Grid ? "" : $", standard error {estimate.StandardError:F4}";
        terminal.Output.WriteLine($"{input.Description}\n{Input.Describe(series, model)}\n");
        terminal.Output.WriteLine($"Log likelihood of {model.Name}: {estimate.Value:F4} ({options.Kind?.ToName()} filter{error})");
    }
}

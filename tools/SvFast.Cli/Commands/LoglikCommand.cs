using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Panels;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class LoglikCommand : Verb
{
    private readonly Option<long?> _seed;
    private readonly Option<bool> _json;
    private readonly FilterChoice _filter;
    private readonly ModelOptions _model;
    private readonly PanelOptions _panel;
    private readonly InputOptions _input;

    public LoglikCommand()
        : base("loglik", "The log likelihood at given parameters.", "loglik prices.csv --at mu=0,phi=0.97,sigma=0.15,rho=-0.6")
    {
        _model = new ModelOptions(this).WithoutFit();
        _filter = new FilterChoice(this, defaultDraws: null);
        _seed = this.SeedOption();
        _panel = new(this, _model);
        _json = this.JsonFlag();
        _input = new InputOptions(this);
        _model.At.Required = true;
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        (Preamble preamble, FilterKind? kind, Estimate estimate) =
            _panel.Read(parsed) is { } several
                ? Weigh(several, options, parsed, terminal)
                : Weigh(_model.Read(parsed), options, parsed, terminal);
        terminal.Warn(
            estimate.StandardError > 1 ? ["With a standard error over 1 the estimate is likely too low; use more --particles."] : []);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                preamble.WriteJson(json);
                json.WriteString("filter", kind?.ToName());
                json.WriteNumber("logLikelihood", estimate.Value);
                json.WriteNumber("standardError", estimate.StandardError);
            });
            return;
        }

        string error = kind == FilterKind.Grid ? "" : $", standard error {estimate.StandardError:F4}";
        terminal.Output.WriteLine(
            $"{preamble.Text}\n\nLog likelihood of {preamble.Model}: {estimate.Value:F4} ({kind?.ToName()} filter{error})");
    }

    private (Preamble, FilterKind?, Estimate) Weigh(SvModel model, FilterOptions options, ParseResult parsed, Terminal terminal)
    {
        SvParameters at = _model.ReadAt(parsed, model, terminal)!.Value;
        FilterKind? kind = options.For(model.Components).Kind;
        _filter.Check(parsed, model);
        Input input = _input.ReadOne(parsed, terminal);
        model = _model.Mean.WithRows(model, input, terminal);
        var preamble = Preamble.Of(input, model, input.Screen(model, terminal));
        return (preamble, kind, input.Use(returns => model.LogLikelihood(returns, at, options, terminal.Cancellation)));
    }

    private (Preamble, FilterKind?, Estimate) Weigh(MultivariateModel model, FilterOptions options, ParseResult parsed, Terminal terminal)
    {
        PanelInput input = _input.ReadSeveral(parsed, terminal);
        MultivariateParameters at = _panel.ReadAt(parsed, model, input.Returns.Names)!;
        var preamble = Preamble.Of(input, model, input.Returns.Names, input.Screen(model, terminal));
        return (preamble, FilterKind.Particle, model.LogLikelihood(input.Returns, at, options, terminal.Cancellation));
    }
}

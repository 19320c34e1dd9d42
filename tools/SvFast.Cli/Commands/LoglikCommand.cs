using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class LoglikCommand : Verb
{
    private readonly Option<long?> _seed;
    private readonly Option<bool> _json;
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;
    private readonly InputOptions _input;

    public LoglikCommand()
        : base("loglik", "The log likelihood at given parameters.", "loglik prices.csv --at mu=0,phi=0.97,sigma=0.15,rho=-0.6")
    {
        ModelOptions common = new ModelOptions(this).WithoutFit();
        _filter = new FilterChoice(this, defaultDraws: null);
        _seed = this.SeedOption();
        _model = new ModelChoice(common, new MultivariateOptions(this, common));
        _json = this.JsonFlag();
        _input = new InputOptions(this);
        common.At.Required = true;
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        ChosenModel model = _model.Read(parsed, terminal);
        model.CheckFilterOptions(_filter);
        Analysis analysis = model.ReadInput(_input);
        analysis.CheckGivenParameters();
        FilterKind? kind = analysis.FilterKindFor(options);
        DataSummary summary = analysis.Summarise();
        Estimate estimate = analysis.LogLikelihood(options);
        if (estimate.StandardError > 1)
        {
            terminal.Warn("With a standard error over 1 the estimate is likely too low; use more --particles.");
        }

        if (estimate.IsApproximate && kind != FilterKind.Factorised)
        {
            terminal.Warn("An extreme return makes the estimate approximate, by more than its standard error; check the largest returns.");
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                summary.WriteJson(json);
                json.WriteString("filter", kind?.ToName());
                json.WriteNumber("logLikelihood", estimate.Value);
                json.WriteNumber("standardError", estimate.StandardError);
                json.WriteBoolean("approximate", estimate.IsApproximate);
            });
            return;
        }

        string error = kind == FilterKind.Particle ? $", standard error {estimate.StandardError:F4}" : "";
        error += estimate.IsApproximate ? ", approximate" : "";
        terminal.Output.WriteLine(
            $"{summary.Text}\n\nLog likelihood of {summary.ModelLabel}: {estimate.Value:F4} ({kind?.ToName()} filter{error})");
    }
}

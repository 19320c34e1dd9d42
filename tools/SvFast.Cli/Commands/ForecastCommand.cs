using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class ForecastCommand : Verb
{
    private readonly Option<string> _fit, _future;
    private readonly Option<int?> _horizon, _paths;
    private readonly Option<bool> _json;
    private readonly LevelsOption _levels;
    private readonly FilterChoice _filter;
    private readonly ModelOptions _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public ForecastCommand()
        : base(
            "forecast", "Volatility, value at risk and expected shortfall for the coming days.",
            "forecast --fit results/fit.json --horizon 10")
    {
        _fit = this.Option<string>("--fit", "FILE", "A saved fit, in place of FILE.");
        _future = RegressorFile.FutureOption(this);
        _horizon = this.Option<int?>("--horizon", "N", "The last day to forecast (default 1).");
        (_levels, _paths) =
            (new(this), this.Option<int?>("--paths", "N", "Simulated paths behind the risk beyond one day (default 100000)."));
        (_filter, _json) = (new(this, $"{FilterOptions.ForecastDraws}"), this.JsonFlag());
        (_model, _run, _input) = (new(this), new(this), new(this, fileIsOptional: true));
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Has(_fit) == _input.HasFile(parsed))
        {
            throw new UsageException("Give either a FILE of prices or returns, or --fit with a saved fit.");
        }

        parsed.Exclusive(_fit, [.. _model.All, .. _run.OfFit, .. _input.All]);
        parsed.Exclusive(_model.At, [_filter.Draws!, .. _run.OfFit]);
        (FitOptions run, bool isGiven) = (_run.Read(parsed), parsed.Has(_model.At));
        ForecastOptions options = new() { Levels = _levels.Read(parsed, terminal), Seed = run.Seed };
        options = parsed.Apply(options, _horizon, (all, value) => all with { Horizon = value!.Value });
        options = parsed.Apply(options, _paths, (all, value) => all with { Paths = value!.Value });
        FilterOptions filtering =
            _filter.Read(parsed, new() { Seed = run.Seed, ParameterDraws = isGiven ? 0 : FilterOptions.ForecastDraws });

        (VolatilityFilter filter, SeriesSummary series, Input? input) = CreateFilter(parsed, run, filtering, terminal);
        RegressorFile.SetFuture(filter, parsed.GetValue(_future), terminal);
        IReadOnlyList<Forecast> forecasts = filter.Forecast(options, terminal.Cancellation);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                input?.WriteJson(json);
                json.WriteString("model", filter.Model.Name);
                FitSummaryJson.WriteSeries(json, series);
                json.WriteObjects("forecasts", forecasts, day =>
                {
                    json.WriteNumber("horizon", day.Horizon);
                    json.WriteNumber("mean", day.Mean);
                    json.WriteNumber("volatility", day.Volatility);
                    json.WriteRisk(day.Risk);
                });
            });
            return;
        }

        string basis =
            isGiven ? "at the given parameters" : filtering.ParameterDraws == 0 ? "at the posterior mean" : "over the posterior";
        terminal.Output.WriteLine($"{input?.Description ?? parsed.GetValue(_fit)}\n{Input.Describe(series, filter.Model)}");
        terminal.Output.WriteLine($"Model {filter.Model.Name}, {basis}. VaR and ES are losses on the sum of the returns up to each day.\n");
        RiskOutput.Table(forecasts).Print(terminal.Output);
    }

    private (VolatilityFilter, SeriesSummary, Input?) CreateFilter(
        ParseResult parsed, FitOptions run, FilterOptions filtering, Terminal terminal)
    {
        if (parsed.GetValue(_fit) is { } path)
        {
            SvFit saved = FitFile.Load(path);
            _filter.Check(parsed, saved.Model);
            terminal.Warn(saved.Warnings);
            return (saved.CreateFilter(filtering), saved.Series, null);
        }

        SvModel model = _model.Read(parsed);
        SvParameters? given = _model.ReadAt(parsed, model, terminal);
        _filter.Check(parsed, model);
        Input input = _input.ReadOne(parsed, terminal);
        model = _model.Mean.WithRows(model, input, terminal);
        SeriesSummary series = input.Screen(model, terminal);
        return given is { } at
            ? (input.Use(returns => model.CreateFilter(at, returns, filtering)), series, input)
            : (FitCommand.Fit(input, model, run, terminal).CreateFilter(filtering), series, input);
    }
}

using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class BacktestCommand : Verb
{
    private readonly Option<int?> _window, _refitEvery;
    private readonly Option<bool> _expanding, _json;
    private readonly Option<string> _out;
    private readonly LevelsOption _levels;
    private readonly SideOption _side;
    private readonly AgainstOption _against;
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public BacktestCommand()
        : base(
            "backtest", "Forecast each day from the days before it, test the forecasts, and score them against GARCH and other baselines.",
            "backtest prices.csv --model risk --window 1000 --refit-every 25 --out results")
    {
        _window = this.Option<int?>("--window", "N", "The days in each fit (default 1000).");
        _refitEvery = this.Option<int?>("--refit-every", "K", "The days between fits, through which the filter runs (default 25).");
        _expanding = this.Flag("--expanding", "Fit all the days so far, rather than the last N.");
        _out = this.Option<string>("--out", "DIR", $"Write {FileNames.Forecasts} and {Page.FileName} there.");
        _levels = new LevelsOption(this);
        _side = new SideOption(this);
        _against = new AgainstOption(this);
        _filter = new FilterChoice(this, "0");
        _json = this.JsonFlag();
        ModelOptions common = new(this);
        _model = new ModelChoice(common, new MultivariateOptions(this, common, withWeights: true));
        _run = new RunOptions(this);
        _input = new InputOptions(this);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        BacktestOptions options = ReadOptions(parsed, terminal);
        ChosenModel model = _model.Read(parsed, terminal);
        model.CheckBacktestOptions(_filter);
        Analysis analysis = model.ReadInput(_input);
        Input input = analysis.Input;
        DataSummary summary = analysis.Summarise();
        var folder = OutputFolder.Prepare(parsed.GetValue(_out), input, FileNames.Forecasts, Page.FileName);
        Backtest backtest = ProgressBar.Over(terminal, "Backtesting", progress => analysis.Backtest(options, progress));
        terminal.Warn(backtest.Warnings);
        string design =
            $"Model {model.Description}: {backtest.Days.Count} one-day forecasts for {RiskOutput.Position(options.Side)} "
            + $"from {backtest.Fits} fits, one every {options.RefitEvery} days, on "
            + (options.Expanding ? $"a window that grows from {options.Window} days" : $"the last {options.Window} days");
        if (folder is not null)
        {
            BacktestFile.SaveForecasts(backtest, folder[FileNames.Forecasts], input.Dates);
            BacktestReport.Create(backtest, design, model.RemedyForUnderstatedLosses, input, terminal.Warnings)
                .Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                summary.WriteJson(json);
                BacktestJson.Write(json, backtest, options);
            });
            return;
        }

        terminal.Output.WriteLine($"{summary.Text}\n{design}\n");
        BacktestOutput.Print(backtest, model.RemedyForUnderstatedLosses, terminal.Output);
    }

    private BacktestOptions ReadOptions(ParseResult parsed, Terminal terminal)
    {
        FitOptions fit = _run.Read(parsed);
        BacktestOptions options = new()
        {
            Expanding = parsed.GetValue(_expanding),
            Levels = _levels.Read(parsed, terminal),
            Side = _side.Read(parsed),
            Fit = fit,
            Filter = _filter.Read(parsed, new() { Seed = fit.Seed }),
        };
        options = _against.Apply(parsed, options);
        options = parsed.Apply(options, _window, (all, value) => all with { Window = value!.Value });
        return parsed.Apply(options, _refitEvery, (all, value) => all with { RefitEvery = value!.Value });
    }
}

using System.CommandLine;
using System.Text.Json;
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
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public BacktestCommand()
        : base(
            "backtest", "Forecast each day from the days before it, and test the forecasts.",
            "backtest prices.csv --window 1000 --refit-every 25 --out results")
    {
        _window = this.Option<int?>("--window", "N", "The days in each fit (default 1000).");
        _refitEvery = this.Option<int?>("--refit-every", "K", "The days between fits, through which the filter runs (default 25).");
        _expanding = this.Flag("--expanding", "Fit all the days so far, rather than the last N.");
        _out = this.Option<string>("--out", "DIR", $"Write {FileNames.Forecasts} and {Page.FileName} there.");
        _levels = new LevelsOption(this);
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
            $"Model {model.Description}: {backtest.Days.Count} one-day forecasts from {backtest.Fits} fits, "
            + $"one every {options.RefitEvery} days, on "
            + (options.Expanding ? $"a window that grows from {options.Window} days" : $"the last {options.Window} days");
        if (folder is not null)
        {
            BacktestFile.SaveForecasts(backtest, folder[FileNames.Forecasts], input.Dates);
            BacktestReport.Create(backtest, design, input, terminal.Warnings).Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                summary.WriteJson(json);
                WriteJson(json, backtest, options);
            });
            return;
        }

        terminal.Output.WriteLine($"{summary.Text}\n{design}\n");
        RiskOutput.Table(backtest).Print(terminal.Output);
        terminal.Output.WriteLine();
        RiskOutput.PitTable(backtest).Print(terminal.Output);
    }

    private static void WriteJson(Utf8JsonWriter json, Backtest backtest, BacktestOptions options)
    {
        json.WriteNumber("window", options.Window);
        json.WriteNumber("refitEvery", options.RefitEvery);
        json.WriteBoolean("expanding", options.Expanding);
        json.WriteNumber("days", backtest.Days.Count);
        json.WriteNumber("fits", backtest.Fits);
        json.WriteObjects("levels", backtest.Levels, tests =>
        {
            json.WriteNumber("level", tests.Level);
            json.WriteNumber("observations", tests.Observations);
            json.WriteNumber("breaches", tests.Breaches);
            Test("kupiec", tests.Coverage);
            Test("christoffersenIndependence", tests.Independence);
            Test("christoffersenConditionalCoverage", tests.ConditionalCoverage);
            Test("expectedShortfall", tests.Shortfall);
            json.WriteNumber("recentBreaches", tests.RecentBreaches);
            json.WriteString("baselZone", tests.Zone.ToName());
        });
        Test("pitUniformity", backtest.Uniformity);
        Test("pitIndependence", backtest.Independence);
        Test("pitSizeIndependence", backtest.SizeIndependence);

        void Test(string name, HypothesisTest test)
        {
            json.WriteStartObject(name);
            json.WriteNumber("statistic", test.Statistic);
            json.WriteNumber("pValue", test.PValue);
            json.WriteEndObject();
        }
    }

    private BacktestOptions ReadOptions(ParseResult parsed, Terminal terminal)
    {
        FitOptions fit = _run.Read(parsed);
        BacktestOptions options = new()
        {
            Expanding = parsed.GetValue(_expanding),
            Levels = _levels.Read(parsed, terminal),
            Fit = fit,
            Filter = _filter.Read(parsed, new() { Seed = fit.Seed }),
        };
        options = parsed.Apply(options, _window, (all, value) => all with { Window = value!.Value });
        return parsed.Apply(options, _refitEvery, (all, value) => all with { RefitEvery = value!.Value });
    }
}

using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Panels;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class FitCommand : Verb
{
    private const string FitName = "fit.json", DrawsName = "draws.csv", VolatilityName = "volatility.csv", ErrorsName = "errors.csv";
    private const string CorrelationsName = "correlations.csv", CovariancesName = "covariances.csv";

    private readonly Option<string> _out;
    private readonly Option<bool> _json;
    private readonly ModelOptions _model;
    private readonly PanelOptions _panel;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public FitCommand()
        : base("fit", "Draw from the exact posterior of a model.", "fit prices.csv --model asv --prior omori --out results")
    {
        _out = this.Option<string>("--out", "DIR", $"Write {FitName}, {DrawsName}, {VolatilityName} and {Page.FileName} there.");
        _json = this.JsonFlag();
        _model = new ModelOptions(this);
        _panel = new PanelOptions(this, _model, withWeights: true);
        _run = new RunOptions(this);
        _input = new InputOptions(this);
    }

    public static SvFit Fit(Input input, SvModel model, FitOptions options, Terminal terminal)
    {
        SvFit fit = ProgressBar.Over(
            terminal, $"Fitting {model.Name}", bar => input.Use(returns => model.Fit(returns, options, bar, terminal.Cancellation)));
        terminal.Warn(fit.Warnings);
        return fit;
    }

    public static MultivariateFit Fit(PanelInput input, MultivariateModel model, FitOptions options, Terminal terminal)
    {
        MultivariateFit fit = ProgressBar.Over(
            terminal, $"Fitting {model.Name}", bar => input.Use(returns => model.Fit(returns, options, bar, terminal.Cancellation)));
        terminal.Warn(fit.Warnings);
        return fit;
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        if (_panel.Read(parsed) is { } several)
        {
            Run(several, parsed, terminal);
            return;
        }

        SvModel model = _model.Read(parsed);
        FitOptions options = _run.Read(parsed);
        Input input = _input.ReadOne(parsed, terminal);
        string[] errors = model.Specification.Observation.IsNonparametric ? [ErrorsName] : [];
        var folder = OutputFolder.Prepare(parsed.GetValue(_out), input, [FitName, DrawsName, VolatilityName, .. errors, Page.FileName]);
        SvFit fit = Fit(input, _model.Mean.WithRows(model, input, terminal), options, terminal);
        if (folder is not null)
        {
            FitFile.Save(fit, folder[FitName]);
            FitFile.SaveDraws(fit.Draws, folder[DrawsName]);
            FitFile.SaveVolatility(fit, folder[VolatilityName], input.Dates);
            Array.ForEach(errors, name => FitFile.SaveErrorDensity(fit.ErrorMixture!, folder[name]));
            FitReport.Create(fit, input, terminal.Warnings, terminal.Cancellation).Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                input.WriteJson(json);
                FitSummaryJson.Write(json, fit);
                if (fit.ErrorMixture is not null)
                {
                    json.WriteScores(fit.ScorePredictions());
                }
            });
        }
        else
        {
            FitOutput.Print(fit, input, terminal);
        }
    }

    private void Run(MultivariateModel model, ParseResult parsed, Terminal terminal)
    {
        FitOptions options =
            parsed.Has(_model.At) ? throw new UsageException($"--at leaves {model.Name} nothing to fit; drop it.") : _run.Read(parsed);
        PanelInput input = _input.ReadSeveral(parsed, terminal);
        double[] weights = _panel.ReadWeights(parsed, input.Returns.Names, terminal);
        var folder = OutputFolder.Prepare(
            parsed.GetValue(_out), input, FitName, DrawsName, VolatilityName, CorrelationsName, CovariancesName, Page.FileName);
        MultivariateFit fit = Fit(input, model, options, terminal);
        if (folder is not null)
        {
            MultivariateFitFile.Save(fit, folder[FitName]);
            FitFile.SaveDraws(fit.Draws, folder[DrawsName]);
            MultivariateFitFile.SaveVolatility(fit, folder[VolatilityName]);
            MultivariateFitFile.SaveCorrelations(fit, folder[CorrelationsName]);
            MultivariateFitFile.SaveCovariances(fit, folder[CovariancesName]);
            PanelReport.Create(fit, input, weights, terminal.Warnings, terminal.Cancellation).Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                input.WriteJson(json);
                FitSummaryJson.Write(json, fit);
            });
        }
        else
        {
            FitOutput.Print(fit, input, terminal);
        }
    }
}

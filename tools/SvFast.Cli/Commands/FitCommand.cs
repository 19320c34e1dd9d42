using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class FitCommand : Verb
{
    private const string FitName = "fit.json", DrawsName = "draws.csv", VolatilityName = "volatility.csv", ErrorsName = "errors.csv";

    private readonly Option<string> _out;
    private readonly Option<bool> _json;
    private readonly ModelOptions _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public FitCommand()
        : base("fit", "Draw from the exact posterior of a model.", "fit prices.csv --model asv --prior omori --out results")
    {
        _out = this.Option<string>("--out", "DIR", $"Write {FitName}, {DrawsName}, {VolatilityName} and {Page.FileName} there.");
        (_json, _model, _run, _input) = (this.JsonFlag(), new(this), new(this), new(this));
    }

    public static SvFit Fit(Input input, SvModel model, FitOptions options, Terminal terminal)
    {
        SvFit fit;
        using (ProgressBar bar = new(terminal, $"Fitting {model.Name}"))
        {
            fit = input.Use(returns => model.Fit(returns, options, bar, terminal.Cancellation));
        }

        terminal.Warn(fit.Warnings);
        return fit;
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        (SvModel model, FitOptions options) = (_model.Read(parsed), _run.Read(parsed));
        Input input = _input.ReadOne(parsed, terminal);
        string[] errors = model.Specification.IsDirichlet ? [ErrorsName] : [];
        var folder = OutputFolder.Prepare(parsed.GetValue(_out), input, [FitName, DrawsName, VolatilityName, .. errors, Page.FileName]);
        SvFit fit = Fit(input, _model.Mean.WithRows(model, input, terminal), options, terminal);
        if (folder is not null)
        {
            FitFile.Save(fit, folder[FitName]);
            FitFile.SaveDraws(fit, folder[DrawsName]);
            FitFile.SaveVolatility(fit, folder[VolatilityName], input.Returns);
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
            Print(fit, input, terminal);
        }
    }

    private static void Print(SvFit fit, Input input, Terminal terminal)
    {
        FitDiagnostics run = fit.Diagnostics;
        string method = run.Mixture is { } table
            ? $"mixture sampler ({table.ToName()}), correction {fit.Options.Correction.ToName()}"
            : $"{run.Sampler.ToName()} sampler";
        string verdict = run.Converged ? "Converged" : "Not converged";
        string spread = run.LogWeightStandardDeviation is { } sd ? $"; sd of log weights {sd:F2}" : "";
        terminal.Output.WriteLine($"""
            {input.Description}
            {Input.Describe(fit.Series, fit.Model)}
            Model {fit.Model}; {method}

            {fit}

            {verdict}: {fit.Draws.Chains} chains of {fit.Draws.PerChain} draws in {terminal.Seconds:F2} s
            Accepted {100 * run.ParameterAcceptance:F0}% of parameter moves and {100 * run.PathAcceptance:F0}% of path moves{spread}
            """);
        if (fit.ErrorMixture is not null && fit.ScorePredictions() is var scores)
        {
            IEnumerable<string> tails = scores.Tails.Select(tail => $"CL {RiskOutput.Percent(tail.Share)} {tail.Score:F4}");
            terminal.Output.WriteLine($"Predictive scores: LPS {scores.LogPredictiveScore:F4}, {string.Join(", ", tails)}");
        }
    }
}

using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;

namespace SvFast.Cli.Commands;

internal sealed class FitCommand : Verb
{
    private readonly Option<string> _out;
    private readonly Option<bool> _json;
    private readonly ModelChoice _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public FitCommand()
        : base("fit", "Draw from the exact posterior of a model.", "fit prices.csv --model asv --sampler guided --out results")
    {
        _out = this.Option<string>(
            "--out", "DIR",
            $"Write {FileNames.Fit}, {FileNames.Draws}, {FileNames.Volatility}, {Page.FileName} and, for one series, "
            + $"{FileNames.Residuals} there.");
        _json = this.JsonFlag();
        ModelOptions common = new(this);
        _model = new ModelChoice(common, new MultivariateOptions(this, common, withWeights: true));
        _run = new RunOptions(this);
        _input = new InputOptions(this);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        ChosenModel model = _model.Read(parsed, terminal);
        model.CheckFitOptions();
        FitOptions options = _run.Read(parsed);
        Analysis analysis = model.ReadInput(_input);
        Input input = analysis.Input;
        var folder = OutputFolder.Prepare(
            parsed.GetValue(_out), input, [FileNames.Fit, FileNames.Draws, .. analysis.FitTableNames, Page.FileName]);
        FittedModel fit = analysis.Fit(options);
        if (folder is not null)
        {
            fit.Save(folder[FileNames.Fit]);
            FitFile.SaveDraws(fit.Draws, folder[FileNames.Draws]);
            fit.SaveTables(folder, input);
            fit.CreateReport(input).Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json => FitOutput.WriteJson(json, fit, input));
            return;
        }

        FitOutput.Print(fit, input, terminal);
    }
}

using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Cli.Univariate;
using SvFast.Comparison;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Fitting;

namespace SvFast.Cli.Commands;

internal sealed class CompareCommand : Verb
{
    private readonly Option<string> _names, _method, _out;
    private readonly Option<bool> _json;
    private readonly ModelOptions _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public CompareCommand()
        : base(
            "compare", "Marginal likelihoods, Bayes factors and predictive scores of several models.", "compare prices.csv --models sv,asv")
    {
        _names = this.Option<string>("--models", "NAME,..", "The models to compare (default sv,asv).");
        _method = this.Choice<MarginalLikelihoodMethod>("--method", "How to estimate the marginal likelihood (default importance).");
        _out = this.Option<string>("--out", "DIR", $"Write {Page.FileName} there.");
        _json = this.JsonFlag();
        _model = new ModelOptions(this, withName: false);
        _run = new RunOptions(this);
        _input = new InputOptions(this);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] names = [.. (parsed.GetValue(_names) ?? "sv,asv").Split(',', StringSplitOptions.TrimEntries).Distinct()];
        SvModel[] models =
            _model.Configure(parsed, UsageException.ForOption(_names.Name, () => Array.ConvertAll(names, ModelOptions.FromName)));
        FitOptions options = _run.Read(parsed);
        MarginalLikelihoodMethod method = parsed.GetChoice<MarginalLikelihoodMethod>(_method) ?? default;
        foreach (SvModel model in models)
        {
            CheckComparable(model, options, method, terminal);
        }

        UnivariateInput input = _input.ReadUnivariate(parsed, _model.Measure.Source(parsed, models), terminal);
        models = Array.ConvertAll(models, model => _model.Measure.Settle(parsed, model, input, terminal));
        models = Array.ConvertAll(models, model => _model.Regression.WithRows(model, input, terminal));
        var folder = OutputFolder.Prepare(parsed.GetValue(_out), input, Page.FileName);
        bool mixesData = models.DistinctBy(model => model.Measure).Count() > 1;
        if (mixesData)
        {
            terminal.Warn(
                "The marginal likelihood of a model with a measure is that of the measures too, so it is left out beside models without "
                + "one. For Bayes factors give every model the same data, with --measure range or --measure none.");
        }

        ModelComparison comparison = new([.. names.Zip(models, (name, model) =>
            Evaluate(name, FittedUnivariateModel.Run(model, input, options, terminal).Fit, method, mixesData, terminal))]);
        SeriesSummary series = comparison.Entries[0].Fit.Series;
        if (folder is not null)
        {
            CompareReport.Create(comparison, input, terminal.Warnings).Save(folder[Page.FileName]);
            terminal.Error.WriteLine(folder.Summary);
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                input.WriteJson(json);
                FitSummaryJson.WriteSeries(json, series);
                ComparisonJson.Write(json, comparison, method);
            });
            return;
        }

        terminal.Output.WriteLine($"{input.Description}\n{DataSummary.Counts(series, models[0])}\n");
        ComparisonOutput.Table(comparison).Print(terminal.Output);
        terminal.Output.WriteLine(
            $"\n{CompareReport.Verdict(comparison)}\nLPS scores all days and CL the largest returns; smaller is better.");
    }

    /// <summary>Refuses options that do not suit a model, before time is spent on fitting the others.</summary>
    private static void CheckComparable(SvModel model, FitOptions options, MarginalLikelihoodMethod method, Terminal terminal)
    {
        _ = new RunPlan(model.Specification, options, length: 1);
        if (model.WhyNoEvidence(method) is { } reason)
        {
            terminal.Warn(model.Specification.Observation.IsNonparametric ? reason : throw new UsageException($"--method: {reason}"));
        }
    }

    /// <summary>A fit's marginal likelihood, if it has one that can be compared with the others', and its predictive scores.</summary>
    private static ModelComparison.Entry Evaluate(
        string name, SvFit fit, MarginalLikelihoodMethod method, bool mixesData, Terminal terminal)
    {
        try
        {
            using ProgressBar bar = new(terminal, $"Marginal likelihood of {name}");
            bool hasEvidence = fit.Model.WhyNoEvidence(method) is null && !(mixesData && fit.Model.Specification.HasMeasure);
            Estimate? evidence = hasEvidence ? fit.LogMarginalLikelihood(method, bar, terminal.Cancellation) : null;
            return new(name, fit, evidence, fit.ScorePredictions());
        }
        catch (InvalidOperationException error)
        {
            throw new DataFileException($"{name}: {error.Message}");
        }
    }
}

using SvFast.Comparison;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Univariate;

/// <summary>Fits several models to one series, and compares them. Every option applies to every model.</summary>
internal static class Comparisons
{
    public static Result Run(Input input, OptionReader options, Job job)
    {
        string[] names = [.. (options.Texts("models") ?? [SvModel.Sv.Name, SvModel.Asv.Name]).Distinct()];
        SvModel[] models = names.Length > 0
            ? Array.ConvertAll(names, name => ModelOptions.Configure(options, input, name))
            : throw new FormatException("models is empty; name at least one.");
        FitOptions run = options.ReadFit();
        MarginalLikelihoodMethod method = options.Choice<MarginalLikelihoodMethod>("method") ?? default;
        input.ReadNames(options);
        options.Finish();
        List<string> warnings = [.. models.Select(model => model.WhyNoEvidence(method)).OfType<string>()];
        ModelComparison comparison = new([.. models.Select(Evaluate)]);
        return new Outcome("comparison", json => ComparisonJson.Write(json, comparison, method), warnings);

        ModelComparison.Entry Evaluate(SvModel model, int index)
        {
            job.Report((double)index / models.Length);
            SeriesFit fitted = new SeriesAnalysis(input, model).Fit(run, progress: null, job.Cancellation);
            SvFit fit = fitted.Fit;
            warnings.AddRange(fitted.Warnings);
            try
            {
                Estimate? evidence = model.WhyNoEvidence(method) is null ? fit.LogMarginalLikelihood(method, null, job.Cancellation) : null;
                return new(names[index], fit, evidence, fit.ScorePredictions());
            }
            catch (InvalidOperationException error)
            {
                throw new SeriesException($"{names[index]}: {error.Message}");
            }
        }
    }
}

using SvFast.Data;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Multivariate;

/// <summary>A model of several series, with those series.</summary>
internal sealed class PanelAnalysis(Input input, string[] names, MultivariateModel model) : Analysis
{
    private readonly ReturnMatrix _returns = (input.Measures ?? input.Regressors ?? input.VarianceRegressors) is null
        ? new(names, input.Returns.Values) { Dates = input.Dates }
        : throw new ArgumentException("A model of several series has no measures or regressors; drop them.");

    protected override IReadOnlyList<string> Warnings => DateWarnings.Of(model, input.Dates);

    public static Result Simulate(OptionReader options)
    {
        MultivariateModel model = ModelOptions.ReadMultivariate(options);
        string[] names = options.Texts("series") ?? throw new FormatException("No series is named; give their names in series.");
        MultivariateParameters at = model.ToParameters(names, ModelOptions.ReadValues(options));
        (int length, long seed) = (options.ReadLength(), options.ReadSeed());
        options.Finish();
        return Outcome.OfSimulation(new(names, model.Simulate(at, length, seed).Returns.Values.ToArray()));
    }

    public override Fitted Fit(OptionReader options, Job job)
    {
        FitOptions run = options.ReadFit();
        options.Finish();
        return new PanelFit(model.Fit(_returns, run, job, job.Cancellation), Warnings);
    }

    public override LiveFilter CreateFilter(OptionReader options)
    {
        MultivariateParameters at = model.ToParameters(_returns.Names, ModelOptions.ReadValues(options));
        FilterOptions filter = options.ReadFilter();
        options.Finish();
        return new PanelLiveFilter(model.CreateFilter(at, _returns, filter));
    }

    protected override Backtest Backtest(BacktestOptions design, OptionReader options, Job job)
    {
        double[] weights = Portfolios.ReadWeights(options, _returns.Names);
        options.Finish();
        return model.Backtest(_returns, weights, design, job, job.Cancellation);
    }
}

using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Multivariate;
using SvFast.Native.Options;
using SvFast.Native.Results;
using SvFast.Native.Univariate;

namespace SvFast.Native;

/// <summary>A model together with its returns. Each operation reads the rest of the options, and refuses any that are left.</summary>
internal abstract class Analysis
{
    /// <summary>Reasons why the model does not suit the dates.</summary>
    protected abstract IReadOnlyList<string> Warnings { get; }

    public static Analysis Of(Input input, OptionReader options)
    {
        string[] names = input.ReadNames(options);
        return ModelOptions.IsMultivariate(options)
            ? new PanelAnalysis(input, names, ModelOptions.ReadMultivariate(options))
            : new SeriesAnalysis(input, ModelOptions.ReadUnivariate(options, input));
    }

    public abstract Fitted Fit(OptionReader options, Job job);

    /// <summary>A filter at the parameters of <c>at</c>, which has seen the returns.</summary>
    public abstract LiveFilter CreateFilter(OptionReader options);

    public Result Backtest(OptionReader options, Job job)
    {
        BacktestOptions design = options.ReadBacktest();
        Backtest backtest = Backtest(design, options, job);
        Table forecasts = new(
            ["target", .. BacktestFile.NumberNames(backtest)],
            [.. backtest.Days.SelectMany(day => BacktestFile.NumbersOf(day).Prepend(day.Target))]);
        return new Outcome("backtest", json => BacktestJson.Write(json, backtest, design), [.. Warnings, .. backtest.Warnings])
        {
            Tables = { ["forecasts"] = _ => forecasts },
        };
    }

    protected abstract Backtest Backtest(BacktestOptions design, OptionReader options, Job job);
}

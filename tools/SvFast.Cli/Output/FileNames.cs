namespace SvFast.Cli.Output;

/// <summary>The data files that <c>fit</c> and <c>backtest</c> write into the folder of <c>--out</c>.</summary>
internal static class FileNames
{
    public const string Fit = "fit.json";
    public const string Draws = "draws.csv";
    public const string Volatility = "volatility.csv";
    public const string Residuals = "residuals.csv";
    public const string Errors = "errors.csv";
    public const string Correlations = "correlations.csv";
    public const string Covariances = "covariances.csv";
    public const string Forecasts = "forecasts.csv";
}

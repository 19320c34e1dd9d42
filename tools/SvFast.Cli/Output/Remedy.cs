namespace SvFast.Cli.Output;

/// <summary>What to try when a model understates its losses.</summary>
internal static class Remedy
{
    private const string RiskModel = "--model risk, whose errors are skewed and heavy-tailed";

    public static string ForUnderstatedLosses(MultivariateModel model) => model.ErrorLaw == ErrorLaw.JohnsonSu
        ? $"For daily data, try the portfolio's own returns with {RiskModel}."
        : "For daily returns, try --model factor-su --prior daily, whose factors are skewed and heavy-tailed.";

    /// <summary>Empty for a model that has those errors already.</summary>
    public static string ForUnderstatedLosses(SvModel model) =>
        model.Specification.Observation.Suffix == "-su" ? "" : $"For daily returns, try {RiskModel}.";
}

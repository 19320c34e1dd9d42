namespace SvFast.Cli.Reports;

/// <summary>What a model's parameters mean, for a reader who has not met it.</summary>
internal static class ModelWords
{
    public static string Describe(MultivariateModel model) =>
        "Each log variance reverts to its mu with persistence phi and daily shocks of size sigma. " + model.Name switch
        {
            "masv" => "The returns' correlations are corr and the shocks' volcorr; rho and cross correlate a return with a shock.",
            "common-svm" => "All series share the shocks, and a mean return is beta times the series' volatility.",
            _ => "A series' own are those of its residual, and any rho is the shocks' correlation with that residual or factor."
                + (model.ErrorLaw == ErrorLaw.JohnsonSu ? " A factor's tail and skew shape its errors, which are normal at zero." : ""),
        };

    public static string Describe(SvModel model) =>
        string.Join(' ', model.Parameters.Select(parameter => parameter.Description).Distinct());
}

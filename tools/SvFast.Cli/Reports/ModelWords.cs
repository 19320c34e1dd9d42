namespace SvFast.Cli.Reports;

/// <summary>What a model's parameters mean, for a reader who has not met it.</summary>
internal static class ModelWords
{
    private static readonly (string Name, string Meaning)[] Meanings =
    [
        ("mu", "The log variance reverts to mu with persistence phi and daily shocks of size sigma."),
        ("rho", "The shocks' correlation with the day's return is rho."),
        ("phi_2", "Faster components, numbered from 2, add to it in the same way."),
        ("delta", "In place of the logarithm stands a Box-Cox transform with power delta."),
        ("nu", "The errors are Student-t with nu degrees of freedom, so returns vary more than the volatility shown for past days."),
        ("tau2", "Each day's variance is multiplied by a log-normal whose logarithm has variance tau2."),
        ("beta", "The mean return is beta times the volatility."),
        ("intercept", "The mean return has an intercept."),
        ("ar1", "The mean depends on earlier returns through ar1 and so on."),
        ("x1", "The regressors' coefficients are x1 and so on."),
    ];

    public static string Describe(MultivariateModel model) =>
        "Each log variance reverts to its mu with persistence phi and daily shocks of size sigma. " + model.Name switch
        {
            "masv" => "The returns' correlations are corr and the shocks' volcorr; rho and cross correlate a return with a shock.",
            "common-svm" => "All series share the shocks, and a mean return is beta times the series' volatility.",
            _ => "A series' own are those of its residual, and any rho is the shocks' correlation with that residual or factor.",
        };

    public static string Describe(SvModel model) =>
        string.Join(' ', Meanings.Where(one => model.ParameterNames.Contains(one.Name)).Select(one => one.Meaning));
}

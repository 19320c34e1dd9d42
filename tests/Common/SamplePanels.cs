namespace SvFast.Testing;

internal static class SamplePanels
{
    public static string[] Names { get; } = ["A", "B", "C"];

    /// <summary>A model by its name. The Student-t factor model is the one with every part, and the skewed one has two factors.</summary>
    public static MultivariateModel Named(string name) => name switch
    {
        "factor-t" => MultivariateModel.FromName(name) with { Factors = 2, InMean = true },
        "factor-su" => MultivariateModel.FromName(name) with { Factors = 2 },
        _ => MultivariateModel.FromName(name),
    };

    /// <summary>
    /// A factor model of any number of series like stocks: all load on the first factor, and with either sign on the rest.
    /// </summary>
    public static MultivariateParameters StocksOf(MultivariateModel model, int series)
    {
        string[] names = [.. Enumerable.Range(1, series).Select(i => $"y{i}")];
        Dictionary<string, double> values = new() { ["mu"] = 0, ["phi"] = 0.96, ["sigma"] = 0.22, ["rho"] = -0.3 };
        (string, double)[] own = model.Name switch
        {
            "factor-t" => [("nu", 8)],
            "factor-su" => [("tail", 0.4), ("skew", -0.2)],
            _ => [],
        };
        IEnumerable<(string, double)> loadings =
            from i in Enumerable.Range(1, series)
            from j in Enumerable.Range(1, model.Factors)
            select ($"loading[y{i},factor{j}]", (j == 1 ? 1 : 0) + (0.4 * Math.Sin(i * (j + 1.3))));
        return model.ToParameters(names, values.Concat(own.Concat(loadings).ToDictionary()).ToDictionary());
    }

    /// <summary>Ordinary values for three series, and then any changes.</summary>
    public static MultivariateParameters TypicalOf(MultivariateModel model, params (string Name, double Value)[] changes)
    {
        Dictionary<string, double> all = new()
        {
            ["mu"] = -0.5,
            ["mu[B]"] = 0.4,
            ["phi"] = 0.9,
            ["phi[C]"] = 0.96,
            ["sigma"] = 0.3,
            ["sigma[A]"] = 0.2,
            ["rho"] = -0.3,
            ["corr"] = 0.5,
            ["corr[A,C]"] = 0.2,
            ["volcorr"] = 0.6,
            ["cross"] = -0.1,
            ["cross[B,A]"] = -0.25,
            ["nu"] = 6,
            ["tail"] = 0.5,
            ["skew"] = -0.4,
            ["beta"] = 0.3,
            ["beta[B]"] = -0.2,
            ["loading"] = 1,
            ["loading[B,factor1]"] = 1.4,
            ["loading[A,factor2]"] = -0.6,
            ["loading[C,factor2]"] = 0.1,
        };
        string[] foreign = model.Name switch
        {
            "masv" => ["tail", "skew", "nu", "beta", "loading"],
            "common-svm" => ["tail", "skew", "nu", "loading", "rho", "corr", "volcorr", "cross", "phi[", "sigma["],
            "factor" => ["tail", "skew", "nu", "beta", "corr", "volcorr", "cross", "loading[A", "loading[C"],
            "factor-su" => ["nu", "beta", "corr", "volcorr", "cross"],
            _ => ["tail", "skew", "beta[", "corr", "volcorr", "cross"],
        };
        bool IsKnown(string key) => !foreign.Any(start => key.StartsWith(start, StringComparison.Ordinal));
        Dictionary<string, double> values = all.Where(one => IsKnown(one.Key)).ToDictionary();
        foreach ((string name, double value) in changes.Where(change => IsKnown(change.Name)))
        {
            values = values.Where(one => !one.Key.StartsWith(name + "[", StringComparison.Ordinal)).ToDictionary();
            values[name] = value;
        }

        return model.ToParameters(Names, values);
    }

    /// <summary>Simulated returns, with a missing cell, two more on one day, and a whole missing day.</summary>
    public static ReturnMatrix Simulated(MultivariateModel model, int days, long seed = 1)
    {
        double[] values = model.Simulate(TypicalOf(model), days, seed).Returns.Values.ToArray();
        Array.ForEach([4, 9, 11, 15, 16, 17], cell => values[cell] = double.NaN);
        return new(Names, values);
    }
}

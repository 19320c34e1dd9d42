using System.Globalization;
using System.Text;
using SvFast.Diagnostics;

namespace SvFast;

/// <summary>
/// One parameter's posterior and the quality of its draws. A diagnostic is null where it is undefined: for a fixed parameter, or for too
/// few draws.
/// </summary>
public sealed record ParameterSummary
{
    internal ParameterSummary()
    {
    }

    /// <summary>The parameter's name, such as <c>phi</c>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The posterior mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The posterior standard deviation.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The lower end of the 95% credible interval.</summary>
    public double Q025 { get; internal init; }

    /// <summary>The posterior median.</summary>
    public double Median { get; internal init; }

    /// <summary>The upper end of the 95% credible interval.</summary>
    public double Q975 { get; internal init; }

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>, by batch means.</summary>
    public double? Mcse { get; internal init; }

    /// <summary>The bulk effective sample size: how many independent draws would locate the posterior as well.</summary>
    public double? Ess { get; internal init; }

    /// <summary>The effective sample size for the 5% and 95% quantiles, whichever is smaller.</summary>
    public double? TailEss { get; internal init; }

    /// <summary>Rank-normalised split R-hat. Above 1.01, the chains do not yet agree.</summary>
    public double? RHat { get; internal init; }

    /// <summary>The inefficiency factor: sweeps after the warm-up per effective draw.</summary>
    public double? Inefficiency { get; internal init; }

    /// <summary>
    /// Geweke's z score for the first tenth of the draws against the last half; standard normal if the warm-up was enough.
    /// </summary>
    public double? GewekeZ { get; internal init; }

    internal static string Table(IReadOnlyList<ParameterSummary> rows, Func<string, bool> isFixed)
    {
        int width = Math.Max(6, rows.Max(row => row.Name.Length));
        StringBuilder table = new($"{"".PadRight(width)}{"mean",11}{"sd",11}{"2.5%",11}{"median",11}{"97.5%",11}{"ESS",9}{"R-hat",7}");
        foreach (ParameterSummary p in rows)
        {
            table.AppendLine().Append(CultureInfo.InvariantCulture, $"{p.Name.PadRight(width)}{p.Mean,11:F4}");
            if (isFixed(p.Name))
            {
                table.Append(CultureInfo.InvariantCulture, $"{"fixed",11}");
                continue;
            }

            table.Append(CultureInfo.InvariantCulture, $"{p.StandardDeviation,11:F4}{p.Q025,11:F4}{p.Median,11:F4}{p.Q975,11:F4}");
            table.Append(CultureInfo.InvariantCulture, $"{p.Ess as object ?? "-",9:F0}{p.RHat as object ?? "-",7:F3}");
        }

        return table.ToString();
    }

    internal static ParameterSummary Of(string name, ChainMatrix draws, double[] weights, int thin)
    {
        OrderStatistics order = new(draws.Values);
        (double? ess, double? rHat) = Convergence.Of(draws, order, weights);
        double share = ImportanceWeights.EffectiveShare(weights);
        return new()
        {
            Name = name,
            Mean = Moments.Mean(draws.Values, weights),
            StandardDeviation = Math.Sqrt(Moments.Variance(draws.Values, weights)),
            Q025 = Quantile(0.025),
            Median = Quantile(0.5),
            Q975 = Quantile(0.975),
            Mcse = ess is { } size ? BatchMeans.StandardError(draws, weights, draws.Values.Length * share / size) : null,
            Ess = ess,
            TailEss = ess is null ? null : EffectiveSampleSize.Tail(draws, order) * share,
            RHat = rHat,
            Inefficiency = (double)draws.Values.Length * thin / ess,
            GewekeZ = GewekeTest.Z(draws),
        };

        double Quantile(double probability) =>
            weights.Length == 0 ? order.Quantile(probability) : order.WeightedQuantile(probability, weights);
    }
}

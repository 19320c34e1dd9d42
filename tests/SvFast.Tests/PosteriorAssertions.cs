using MathNet.Numerics.Statistics;

namespace SvFast.Tests;

/// <summary>Compares fits with exact posteriors, within the Monte Carlo error of both.</summary>
internal static class PosteriorAssertions
{
    // A tolerance is so many standard errors, but never over a tenth of a posterior sd, so a noisy fit cannot pass by being noisy.
    private const double StandardErrors = 4.5;
    private const double LargestTolerance = 0.1;
    private const int Batches = 64;

    /// <summary>Fits a case, and checks every posterior mean and sd. The target ESS should be 1,500 or more.</summary>
    public static SvFit AssertFitMatches(this ReferenceCase reference, FitOptions options)
    {
        SvFit fit = reference.CreateModel().Fit(reference.Returns, options);
        Assert.True(fit.Diagnostics.Converged);
        Assert.Equal(fit.Model.ParameterNames.Order(), reference.Parameters.Keys.Order());
        foreach ((string name, ReferenceCase.Moments exact) in reference.Parameters)
        {
            double meanError = double.Hypot(exact.Mcse, fit.StandardError(name, x => x));
            AssertClose($"mean of {name}", exact.Mean, fit[name].Mean, meanError, exact.Sd);
            if (!HasDoubtfulSd(reference, name))
            {
                double varianceError = fit.StandardError(name, x => Math.Pow(x - exact.Mean, 2));
                double sdError = double.Hypot(exact.SdMcse ?? exact.Mcse, varianceError / (2 * exact.Sd));
                AssertClose($"sd of {name}", exact.Sd, fit[name].StandardDeviation, sdError, exact.Sd);
            }
        }

        return fit;
    }

    /// <summary>The standard error of the posterior mean of a function of one parameter, by batch means.</summary>
    public static double StandardError(this SvFit fit, string name, Func<double, double> function)
    {
        double[] values = Array.ConvertAll(fit.Draws[name].ToArray(), x => function(x));
        double[] weights = fit.Draws.Weights.IsEmpty ? [.. values.Select(_ => 1.0)] : fit.Draws.Weights.ToArray();
        double total = weights.Sum();
        double mean = values.Zip(weights, (value, weight) => weight * value).Sum() / total;
        double[] sums = new double[Batches];
        for (int i = 0; i < values.Length; i++)
        {
            sums[(long)i * Batches / values.Length] += weights[i] * (values[i] - mean) / total;
        }

        return sums.StandardDeviation() * Math.Sqrt(Batches);
    }

    /// <summary>
    /// Under svml on the Treasury yields μ has a long tail where φ nears 1, which the reference's importance sample is too small to
    /// measure. There the samplers' quantiles are compared with each other instead.
    /// </summary>
    private static bool HasDoubtfulSd(ReferenceCase reference, string name) =>
        name == "mu" && reference.Model == "svml" && reference.File == "series/treasury-excess-2001-2023.csv";

    private static void AssertClose(string what, double exact, double estimate, double standardError, double sd)
    {
        double tolerance = Math.Min(StandardErrors * standardError, LargestTolerance * sd);
        string report = $"The {what} is off by {(estimate - exact) / sd:F3} sd, and may be by {tolerance / sd:F3}.";
        TestContext.Current.TestOutputHelper!.WriteLine(report);
        Assert.True(Math.Abs(estimate - exact) <= tolerance, report);
    }
}

using MathNet.Numerics.Distributions;

namespace SvFast.Tests;

/// <summary>The exact posterior of h at fixed parameters, by a dense forward-backward pass on a fixed grid. Slow and plain.</summary>
internal sealed class QuadratureSmoother
{
    private const double Spacing = 0.05;

    public QuadratureSmoother(SvParameters at, double[] returns, double lowest = -6, double highest = 8)
    {
        Grid = [.. Enumerable.Range(0, (int)((highest - lowest) / Spacing) + 1).Select(i => lowest + (i * Spacing))];
        double Likelihood(int t, double h) => double.IsNaN(returns[t]) ? 1 : Normal.PDF(0, Math.Exp(h / 2), returns[t]);
        double Move(int t, double h, double next)
        {
            (double shock, double rho) = double.IsNaN(returns[t]) ? (0, 0) : (returns[t] * Math.Exp(-h / 2), at.Rho);
            return Spacing * Normal.PDF(
                at.Mu + (at.Phi * (h - at.Mu)) + (rho * at.Sigma * shock), at.Sigma * Math.Sqrt(1 - (rho * rho)), next);
        }

        Smoothed = new double[returns.Length][];
        Predicted = Array.ConvertAll(Grid, h => Spacing * Normal.PDF(at.Mu, at.Sigma / Math.Sqrt(1 - (at.Phi * at.Phi)), h));
        for (int t = 0; t < returns.Length; t++)
        {
            double[] joint = [.. Grid.Select((h, i) => Predicted[i] * Likelihood(t, h))];
            LogLikelihood += Math.Log(joint.Sum());
            double[] filtered = Smoothed[t] = Normalised(joint);
            Predicted = Array.ConvertAll(Grid, next => Grid.Select((h, i) => filtered[i] * Move(t, h, next)).Sum());
        }

        double[] future = Array.ConvertAll(Grid, _ => 1.0);
        for (int t = returns.Length - 1; t >= 0; t--)
        {
            double[] onward = Array.ConvertAll(Grid, h => Grid.Select((next, j) => Move(t, h, next) * future[j]).Sum());
            Smoothed[t] = Normalised([.. Smoothed[t].Zip(onward, (a, b) => a * b)]);
            future = Normalised([.. Grid.Select((h, i) => Likelihood(t, h) * onward[i])]);
        }
    }

    public double[] Grid { get; }

    public double[][] Smoothed { get; }

    /// <summary>The law of h on the day after the last.</summary>
    public double[] Predicted { get; }

    public double LogLikelihood { get; }

    public double Mean(double[] law, Func<double, double> function) => Grid.Select((h, i) => law[i] * function(h)).Sum();

    /// <summary>The probability that h is below a value, with each point's mass spread over its cell.</summary>
    public double Probability(double[] law, double below) => Mean(law, h => Math.Clamp(((below - h) / Spacing) + 0.5, 0, 1));

    private static double[] Normalised(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}

using SvFast.Simd;

namespace SvFast.Models;

internal static class Simulator
{
    /// <summary>Simulates the model from its stationary law, in double precision.</summary>
    public static void Run(SvParameters parameters, RandomStream random, Span<double> returns, Span<double> logVariance)
    {
        (double mu, double phi, double sigma, double rho) = parameters;
        double h = mu + (sigma / Math.Sqrt(1 - (phi * phi)) * random.NextNormal()), residual = Math.Sqrt(1 - (rho * rho));
        for (int t = 0; t < returns.Length; t++)
        {
            double epsilon = random.NextNormal(), eta = (rho * epsilon) + (residual * random.NextNormal());
            (returns[t], logVariance[t]) = (epsilon * Math.Exp(h / 2), h);
            h = mu + (phi * (h - mu)) + (sigma * eta);
        }
    }
}

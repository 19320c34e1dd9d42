using SvFast.Simd;

namespace SvFast.Models;

internal static class Simulator
{
    /// <summary>Simulates the model from its stationary law, in double precision.</summary>
    public static void Run(SvParameters parameters, RandomStream random, Span<double> returns, Span<double> logVariance) =>
        Run(parameters, parameters.Mu + (parameters.StationaryDeviation * random.NextNormal()), random, returns, logVariance);

    /// <summary>Simulates onwards from a first log variance <paramref name="h"/>. <paramref name="logVariance"/> may be empty.</summary>
    public static void Run(SvParameters parameters, double h, RandomStream random, Span<double> returns, Span<double> logVariance)
    {
        (double mu, double phi, double sigma, double rho) = parameters;
        double residual = Math.Sqrt(1 - (rho * rho));
        for (int t = 0; t < returns.Length; t++)
        {
            double epsilon = random.NextNormal(), eta = (rho * epsilon) + (residual * random.NextNormal());
            returns[t] = epsilon * Math.Exp(h / 2);
            if (!logVariance.IsEmpty)
            {
                logVariance[t] = h;
            }

            h = mu + (phi * (h - mu)) + (sigma * eta);
        }
    }
}

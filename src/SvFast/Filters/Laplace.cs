namespace SvFast.Filters;

/// <summary>Normal approximations of the posterior of h at its mode, in the basic models.</summary>
internal static class Laplace
{
    /// <summary>
    /// The mode of N(h; m, Q) times the likelihood of a return with log |y| = <paramref name="logSize"/>. It is m − Q/2 + w, where
    /// w + log w = log(Q y²/2) − m + Q/2 (Lambert's W).
    /// </summary>
    private static double Mode(double mean, double variance, double logSize)
    {
        double floor = mean - (variance / 2);
        double target = Math.Max(-700, Math.Log(variance / 2) + (2 * logSize) - floor);
        double w = target > 1 ? target - Math.Log(target) : 1 / (1 + Math.Exp(-target));
        for (int iteration = 0; iteration < 5; iteration++)
        {
            w *= (1 + target - Math.Log(w)) / (1 + w);
        }

        return floor + w;
    }

    /// <summary>
    /// For each day, roughly the slope in h of the log likelihood of that day and those after it: a Kalman filter on the approximations,
    /// and its smoother's backward pass.
    /// </summary>
    public static double[] Lookaheads(ReadOnlySpan<double> returns, SvParameters parameters)
    {
        (double mu, double phi, double sigma, double rho) = parameters;
        var days = new (double Score, double VarianceRatio, double Transition)[returns.Length];
        double mean = mu;
        double variance = parameters.StationaryDeviation * parameters.StationaryDeviation;
        for (int t = 0; t < returns.Length; t++)
        {
            bool observed = !double.IsNaN(returns[t]);
            double mode = observed ? Mode(mean, variance, Math.Log(Math.Abs(returns[t]))) : mean;
            double shock = observed ? returns[t] * PointMasses.BoundedExp(-mode / 2) : 0;
            double noise = observed ? parameters.ResidualDeviation : sigma;
            double varianceRatio = 1 / (1 + (variance * shock * shock / 2));
            double transition = phi - (rho * sigma * shock / 2);
            days[t] = ((mode - mean) / variance, varianceRatio, transition);
            mean = mu + (phi * (mode - mu)) + (rho * sigma * shock);
            variance = (transition * transition * varianceRatio * variance) + (noise * noise);
        }

        double[] slopes = new double[returns.Length + 1];
        for (int t = returns.Length - 1; t >= 0; t--)
        {
            slopes[t] = days[t].Score + (days[t].VarianceRatio * days[t].Transition * slopes[t + 1]);
        }

        return slopes;
    }
}

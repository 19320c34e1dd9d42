namespace SvFast.Risk.Baselines;

/// <summary>The maximum likelihood estimate of GJR-GARCH with skewed t errors, in the units of its <paramref name="Window"/>.</summary>
internal sealed record GjrFit(ScaledWindow Window, GarchEquation Equation, SkewedT Errors, bool Converged)
{
    // Where volatility clusters only weakly, the likelihood can have a maximum of short memory and another of long.
    private static readonly (double Alpha, double Beta)[] Starts = [(0.07, 0.9), (0.15, 0.5), (0.01, 0.988)];

    /// <summary>Fits a window in which NaN is a missing day.</summary>
    public static GjrFit Of(double[] returns)
    {
        double[] sorted = Array.FindAll(returns, double.IsFinite);
        Array.Sort(sorted);
        ScaledWindow window = new(returns, centre: sorted[sorted.Length / 2]);
        GjrLikelihood likelihood = new(window);
        Maximum best = Starts
            .Select(start => BoundedSearch.Maximise(likelihood, GjrLikelihood.Start(start.Alpha, start.Beta)))
            .MaxBy(maximum => maximum.Value);
        return new(window, GjrLikelihood.EquationAt(best.Point), GjrLikelihood.ErrorsAt(best.Point), best.Converged);
    }
}

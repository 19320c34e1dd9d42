namespace SvFast.Risk.Baselines;

/// <summary>A log likelihood whose parameters lie between bounds, which they may reach.</summary>
internal interface IBoundedLikelihood
{
    double[] Lower { get; }

    double[] Upper { get; }

    /// <summary>Returns the log likelihood, writes its gradient, and adds each day's score times its transpose to any matrix.</summary>
    double Evaluate(double[] point, Span<double> gradient, double[,]? information);
}

using MathNet.Numerics.Distributions;

namespace SvFast;

/// <summary>Where a day's return fell in its one-day forecast. If the model is right, the days' residuals are independent.</summary>
public readonly record struct Residual
{
    internal Residual(double pit) => Pit = pit;

    /// <summary>The probability integral transform: the forecast probability of a return no larger. It should be uniform.</summary>
    public double Pit { get; }

    /// <summary>The standard normal quantile of <see cref="Pit"/>, at most about 8.2 in size. It should be standard normal.</summary>
    public double NormalScore => NormalScoreOf(Pit);

    internal static double NormalScoreOf(double pit) => Normal.InvCDF(0, 1, Math.Clamp(pit, 1e-16, 1 - 1e-16));
}

namespace SvFast.States;

/// <summary>The link of Zhang and King (2003): the state is α = (exp(δh) − 1) / δ, and one with 1 + δα ≤ 0 has no likelihood.</summary>
internal static class BoxCox
{
    public static bool IsValid(double state, double delta) => 1 + (delta * state) > 0;

    /// <summary>h, which stays finite at and beyond the edge.</summary>
    public static double LogVariance(double state, double delta) =>
        Math.Abs(delta * state) < 1e-8 ? state : Math.Log(Math.Max(1 + (delta * state), 1e-6)) / delta;

    public static double State(double logVariance, double delta) =>
        Math.Abs(delta * logVariance) < 1e-8 ? logVariance : (Math.Exp(Math.Min(delta * logVariance, 10)) - 1) / delta;
}

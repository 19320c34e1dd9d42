namespace SvFast.Testing;

internal static class SampleReturns
{
    public static SvParameters Typical { get; } = new(Mu: 0, Phi: 0.95, Sigma: 0.25, Rho: -0.6);

    public static double[] Simulated(int length, long seed = 1, SvParameters? at = null) =>
        SvModel.Asv.Simulate(at ?? Typical, length, seed).Returns.ToArray();

    /// <summary>A copy with one return replaced.</summary>
    public static double[] With(this double[] returns, int day, double value) => [.. returns[..day], value, .. returns[(day + 1)..]];

    public static SvModel FixedAt(this SvModel model, SvParameters at)
    {
        SvModel held = model.Fix("mu", at.Mu).Fix("phi", at.Phi).Fix("sigma", at.Sigma);
        return model.HasLeverage ? held.Fix("rho", at.Rho) : held;
    }
}

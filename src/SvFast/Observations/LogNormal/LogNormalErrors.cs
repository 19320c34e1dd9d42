using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>The normal log-normal law: log λ is N(−τ²/2, τ²), so that E λ = 1, b = 1/τ² and c = τ²/2.</summary>
internal sealed class LogNormalErrors : ScaleMixtureErrors
{
    public static LogNormalErrors Instance { get; } = new();

    public override string Suffix => "-g";

    public override Parameter[] Parameters => [Parameter.Tau2];

    public override int Refinements => 2;

    public override (double A, double B, double C) Coefficients(in SvParameters parameters) =>
        (0, 1 / parameters.Tau2, parameters.Tau2 / 2);

    public override double LogConstant(double a, double b) => Math.Log(b / Math.Tau) / 2;

    public override double LevelOffset(in SvParameters parameters) => 0;

    public override T WithDayDensity<V, T>(IDayDensityFactory<V, T> factory) => factory.Create<LogNormalDay<V>>();

    protected override double DrawScale(in SvParameters parameters, RandomStream random) =>
        Math.Exp((Math.Sqrt(parameters.Tau2) * random.NextNormal() / 2) - (parameters.Tau2 / 4));
}

using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Tests.Observations;

/// <summary>y = exp(h/2) sinh(κε) / κ with a standard normal ε.</summary>
internal sealed class SinhErrors : ObservationModel
{
    public static SinhErrors Instance { get; } = new();

    public static Parameter Kappa { get; } = new("kappa", Parameter.SpareSlot)
    {
        Description = "The errors' tails grow with kappa.",
        Role = Role.Tail,
        Domain = Interval.Positive,
        Limits = new(0.01, 2),
        DefaultPrior = Prior.Gamma(2, 4),
    };

    public override string Suffix => "-sinh";

    public override Parameter[] Parameters => [Kappa];

    public override double Variance(in SvParameters parameters)
    {
        double exponent = 2 * parameters[Kappa] * parameters[Kappa];
        return (Math.Exp(exponent) - 1) / exponent;
    }

    public override SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random)
    {
        double shock = random.NextNormal();
        return SimulatedReturn.Smoothed(volatility * Math.Sinh(parameters[Kappa] * shock) / parameters[Kappa], shock, volatility);
    }

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) =>
        new ClosedFormKernel<V, SinhDensity<V>>(parameters, capacity);
}

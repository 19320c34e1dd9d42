using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>y = exp(h/2) (β + ε) with a standard normal ε. β is zero unless the model has volatility in mean.</summary>
internal sealed class NormalErrors : ObservationModel
{
    public static NormalErrors Instance { get; } = new();

    public override string Suffix => "";

    public override Sampler[] Samplers => [Sampler.Mixture, Sampler.Block, Sampler.SingleMove, Sampler.Guided];

    public override bool IsNormal => true;

    public override bool HasClosedForm => true;

    public override SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random)
    {
        double shock = random.NextNormal();
        double mean = parameters.Beta == 0 ? 0 : parameters.Beta * volatility;
        return new(volatility * (parameters.Beta + shock), shock, mean, volatility);
    }

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) =>
        new ClosedFormKernel<V, NormalDensity<V>>(parameters, capacity);

    public override T WithDayDensity<V, T>(IDayDensityFactory<V, T> factory) => factory.Create<ClosedFormDay<V, NormalDensity<V>>>();
}

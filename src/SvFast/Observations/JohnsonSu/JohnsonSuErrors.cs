using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>y = z exp(h/2), where z has Johnson's SU law with mean 0 and variance 1: see <see cref="JohnsonSuShape"/>.</summary>
internal sealed class JohnsonSuErrors : ObservationModel
{
    public static JohnsonSuErrors Instance { get; } = new();

    public override string Suffix => "-su";

    public override Parameter[] Parameters => [Parameter.Tail, Parameter.Skew];

    public override Sampler[] Samplers => [Sampler.Guided];

    public override bool HasClosedForm => true;

    public override SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random)
    {
        double shock = random.NextNormal();
        return new(volatility * new JohnsonSuShape(parameters).ErrorAt(shock), shock, 0, volatility);
    }

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) =>
        new JohnsonSuKernel<V>(parameters, capacity);

    public override IMixtureTail<V> CreateForecastTail<V>(in SvParameters parameters) => new JohnsonSuKernel<V>(parameters, capacity: 0);

    public override T WithDayDensity<V, T>(IDayDensityFactory<V, T> factory) => factory.Create<ClosedFormDay<V, JohnsonSuDensity<V>>>();

    public override T WithTransform<V, T>(ITransformFactory<V, T> factory) => factory.Create<JohnsonSuDensity<V>>();
}

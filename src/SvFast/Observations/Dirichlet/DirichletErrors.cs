using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// y = ± exp((h + e)/2), where e = log ε² follows a Dirichlet-process mixture of normals (Delatola and Griffin, 2013). At fixed
/// parameters that mixture is their <see cref="SvParameters.ErrorMixture"/>.
/// </summary>
internal sealed class DirichletErrors : ObservationModel, IEstimatedLaw
{
    public static DirichletErrors Instance { get; } = new();

    public override string Suffix => "-dp";

    public override Sampler[] Samplers => [Sampler.Mixture];

    public override int Warmup => 1500;

    public override bool IsNonparametric => true;

    public int Thin => 4;

    public string[] HyperparameterNames => ErrorClusters.HyperparameterNames;

    public override string? Conflict(Specification model) => model.State is { Components: 1, IsLinear: true } && model.Mean.Count == 0
        ? null
        : "Dirichlet-process errors do not combine with superposition, Box-Cox volatility or a mean equation";

    /// <summary>Within a component the shock is that component's line in e, as it is in the sampler and the filters.</summary>
    public override SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random)
    {
        double normal = random.NextNormal();
        MixtureComponent component = Pick(parameters.ErrorMixture!.Components, random.NextUniform());
        double excess = Math.Sqrt(component.Variance) * normal;
        int sign = random.NextUniform() < 0.5 ? -1 : 1;
        double value = sign * volatility * Math.Exp((component.Mean + excess) / 2);
        return SimulatedReturn.Smoothed(value, sign * (component.Level + (component.Slope * excess)), volatility);
    }

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) =>
        new ErrorMixtureKernel<V>(parameters, capacity);

    public IErrorState CreateState(Specification model) => new ErrorClusters(model.Priors.Mu);

    public ChainBlock CreateBlock<V>(SamplerSettings settings, Chain[] chains)
        where V : unmanaged, ILanes<V> => new DirichletSampler<V>(settings, chains);

    public ErrorMixture PosteriorMean(Chain[] chains) => PooledMixture.Mean([.. chains.Select(chain => ErrorClusters.Of(chain).Pool)]);

    private static MixtureComponent Pick(MixtureComponent[] components, double uniform)
    {
        foreach (MixtureComponent component in components)
        {
            uniform -= component.Weight;
            if (uniform <= 0)
            {
                return component;
            }
        }

        return components[^1];
    }
}

using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// y = exp(h/2) √λ ε with a standard normal ε and a latent scale λ for each day. The log density of l = log λ is
/// <code>constant − a (l + exp(−l) − 1) − b (l + c)² / 2</code>
/// so one set of kernels serves an inverse-gamma λ (b = 0) and a log-normal one (a = 0).
/// </summary>
internal abstract class ScaleMixtureErrors : ObservationModel, ILatentScales
{
    public sealed override Sampler[] Samplers => [Sampler.Mixture, Sampler.Block, Sampler.SingleMove, Sampler.Guided];

    public sealed override int Warmup => 240;

    /// <summary>The Newton steps that the mode of a day's l needs after <see cref="ScalePosterior{V}.Guess"/>.</summary>
    public abstract int Refinements { get; }

    public abstract (double A, double B, double C) Coefficients(in SvParameters parameters);

    /// <summary>The constant of the log density.</summary>
    public abstract double LogConstant(double a, double b);

    /// <summary>log E λ, to first order. The returns identify μ + log E λ far better than either term.</summary>
    public abstract double LevelOffset(in SvParameters parameters);

    public sealed override SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random)
    {
        double shock = random.NextNormal();
        double scale = DrawScale(parameters, random);
        return new(volatility * (scale * shock), shock, 0, volatility * scale);
    }

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) =>
        new ScaleMixtureKernel<V>(this, parameters, capacity);

    public IScaleStep<V> CreateStep<V>(SamplerSettings settings, Chain[] chains)
        where V : unmanaged, ILanes<V> => new ScaleStep<V>(this, settings, chains);

    /// <summary>Draws √λ.</summary>
    protected abstract double DrawScale(in SvParameters parameters, RandomStream random);
}

using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Models;

/// <summary>
/// The law of a day's return given its log variance h, and of the shock ε through which that return moves tomorrow's state. Each law is
/// one stateless object, in a folder of its own. docs/architecture.md shows how to add one.
/// </summary>
internal abstract class ObservationModel
{
    /// <summary>What the law adds to a model's name, such as <c>-t</c>.</summary>
    public abstract string Suffix { get; }

    public virtual Parameter[] Parameters => [];

    /// <summary>The samplers that can fit the law, with the default first.</summary>
    public virtual Sampler[] Samplers => [];

    /// <summary>The warm-up sweeps that the law needs, if that is more than the default.</summary>
    public virtual int Warmup => 0;

    /// <summary>Whether the return is normal given h.</summary>
    public virtual bool IsNormal => false;

    /// <summary>Whether the law has an <see cref="IErrorDensity{V}"/>, so that z determines ε. A measure needs that.</summary>
    public virtual bool HasClosedForm => false;

    /// <summary>Whether the law itself is estimated, so that the parameters come with an <see cref="ErrorMixture"/>.</summary>
    public virtual bool IsNonparametric => false;

    /// <summary>Why the law does not go with the model's other parts, as the start of a sentence; null if it does.</summary>
    public virtual string? Conflict(Specification model) => null;

    /// <summary>Var(y | h) / exp h.</summary>
    public virtual double Variance(in SvParameters parameters) => 1;

    /// <summary>Draws a return, before any mean equation, at a volatility of exp(h/2).</summary>
    public abstract SimulatedReturn Simulate(in SvParameters parameters, double volatility, RandomStream random);

    /// <summary>The law as a filter needs it, with room for <paramref name="capacity"/> vectors of points.</summary>
    public abstract ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity)
        where V : unmanaged, ILanes<V>;

    /// <summary>
    /// The law that goes with the mean and deviation of <see cref="Simulate"/>'s result; null if it is normal, at all parameters.
    /// </summary>
    public virtual IMixtureTail<V>? CreateForecastTail<V>(in SvParameters parameters)
        where V : unmanaged, ILanes<V> => null;

    /// <summary>Makes something that is generic over the law's <see cref="IDayDensity{V}"/>. The guided sampler needs no more.</summary>
    public virtual T WithDayDensity<V, T>(IDayDensityFactory<V, T> factory)
        where V : unmanaged, ILanes<V> => throw new NotSupportedException($"The errors '{Suffix}' have no density for the guided sampler.");

    /// <summary>
    /// Makes something that is generic over the function which takes the shock to the error. That is the identity for a law that is
    /// normal, if need be given latent scales.
    /// </summary>
    public virtual T WithTransform<V, T>(ITransformFactory<V, T> factory)
        where V : unmanaged, ILanes<V> => factory.Create<IdentityTransform<V>>();
}

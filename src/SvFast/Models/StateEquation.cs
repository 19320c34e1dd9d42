using SvFast.Parameters;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Models;

/// <summary>
/// How the log variance h moves. The state is μ plus a sum of autoregressions x(t+1) = φ x(t) + σ η(t), and a link turns the state into
/// h. The defaults here are those of one autoregression that is h itself.
/// </summary>
internal abstract record StateEquation
{
    protected const string ComponentConstraints = "Give the components by falling phi, with squares of rho that sum to under 1.";

    /// <summary>The word that a model's name starts with, in place of <c>sv</c> or <c>asv</c>; null to leave it.</summary>
    public virtual string? Family => null;

    /// <summary>What ends a model's name.</summary>
    public virtual string Suffix => "";

    /// <summary>The number of autoregressions.</summary>
    public virtual int Components => 1;

    /// <summary>Whether h is the state itself.</summary>
    public virtual bool IsLinear => true;

    /// <summary>If it is not: what to tell the user when a guided sampler's paths came near the edge of the link's range.</summary>
    public virtual string[] EdgeWarnings => [];

    public virtual Parameter[] LinkParameters => [];

    /// <summary>The samplers that can fit the equation.</summary>
    public abstract Sampler[] Samplers { get; }

    /// <summary>The warm-up sweeps that the equation needs, if that is more than the default.</summary>
    public virtual int Warmup => 0;

    /// <summary>Why the equation does not go with the model's other parts, as the start of a sentence; null if it does.</summary>
    public virtual string? Conflict(Specification model) => null;

    /// <summary>A warning about fitting returns of this typical size; null if there is none.</summary>
    public virtual string? Warning(double scale) => null;

    /// <summary>Why values that are each within range are impossible together, with the remedy; null if they are possible.</summary>
    public virtual string? Fault(in SvParameters parameters) =>
        parameters.SquaredLeverage < Parameter.Rho.Limits.Upper ? null : ComponentConstraints;

    /// <summary>The log prior probability of the values that have no <see cref="Fault"/>, which normalises the truncated prior.</summary>
    public virtual double LogPriorMass(ParameterSpace space) => 0;

    /// <summary>The simplest equation that is the same as this one at these values.</summary>
    public virtual StateEquation At(in SvParameters parameters) => this;

    /// <summary>φ, σ and ρ of the one autoregression whose shock carries all of the leverage.</summary>
    public virtual (double Phi, double Sigma, double Rho) LeveragedComponent(in SvParameters parameters) => parameters.Component(0);

    /// <summary>Whether a state has a log variance.</summary>
    public virtual bool IsValid(double state, in SvParameters parameters) => true;

    public virtual double LogVariance(double state, in SvParameters parameters) => state;

    /// <summary>The inverse of <see cref="LogVariance"/>.</summary>
    public virtual double StateOf(double logVariance, in SvParameters parameters) => logVariance;

    /// <summary>Makes something that is generic over the equation's link.</summary>
    public virtual T WithLink<V, T>(ILinkFactory<V, T> factory)
        where V : unmanaged, ILanes<V> => factory.Create<IdentityLink<V>>();

    /// <summary>The link as a filter needs it, with room for <paramref name="capacity"/> vectors of points.</summary>
    public virtual PointLink<V> CreatePointLink<V>(in SvParameters parameters, int capacity)
        where V : unmanaged, ILanes<V> => new();

    /// <summary>What so many vectors of particles hold beside the state's sum; null if the sum is all there is.</summary>
    public virtual ILaterComponents<V>? CreateLaterComponents<V>(in SvParameters parameters, int vectors)
        where V : unmanaged, ILanes<V> => null;
}

using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// An observation model whose law is drawn along with the parameters. It brings its own sampler, and needs no mixture table.
/// </summary>
internal interface IEstimatedLaw
{
    /// <summary>The sweeps per kept draw.</summary>
    int Thin { get; }

    string[] HyperparameterNames { get; }

    /// <summary>A new chain's law.</summary>
    IErrorState CreateState(Specification model);

    ChainBlock CreateBlock<V>(SamplerSettings settings, Chain[] chains)
        where V : unmanaged, ILanes<V>;

    /// <summary>The mean of the laws that the chains have drawn since their warm-up.</summary>
    ErrorMixture PosteriorMean(Chain[] chains);
}

/// <summary>One chain's draw of an <see cref="IEstimatedLaw"/>.</summary>
internal interface IErrorState
{
    /// <summary>The value under one of <see cref="IEstimatedLaw.HyperparameterNames"/>.</summary>
    double Hyperparameter(int index);
}

using SvFast.Kernels;
using SvFast.Models;

namespace SvFast.Samplers;

/// <summary>The parameters' conditional log posterior for a block of chains, with μ integrated out where it can be.</summary>
internal sealed class ParameterPosterior(ParameterSpace space, Chain[] chains, IParameterLikelihood likelihood)
{
    private readonly ParameterSpace.PriorPoint[] _priors = new ParameterSpace.PriorPoint[chains.Length];
    private readonly SvParameters[] _points = new SvParameters[chains.Length], _scores = new SvParameters[chains.Length];
    private readonly LevelDeviance[] _deviances = new LevelDeviance[chains.Length];
    private readonly Level[] _levels = new Level[chains.Length];

    /// <summary>Fills in each chain's site from its position. A site that single precision cannot handle gets zero density.</summary>
    public void Survey(Span<Site> sites)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            _priors[c] = space.At(sites[c].Position);
            _points[c] = _priors[c].Parameters;
        }

        likelihood.Evaluate(_points, _deviances);
        for (int c = 0; c < chains.Length; c++)
        {
            double logDensity = _priors[c].LogDensity - (Integrate(c, out _levels[c]) / 2);
            sites[c].LogDensity = double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
            (sites[c].Parameters, sites[c].Level) = (_points[c], _levels[c]);
        }

        if (space.Dimension == 0)
        {
            return;
        }

        likelihood.Score(_points, _levels, _scores);
        for (int c = 0; c < chains.Length; c++)
        {
            double byMu = _deviances[c].Pull - (_deviances[c].Precision * _levels[c].Mean);
            Coordinates gradient = space.Gradient(_priors[c], _scores[c] with { Mu = byMu });
            sites[c].Gradient = double.IsFinite(sites[c].LogDensity + Coordinates.Dot(gradient, gradient)) ? gradient : default;
        }
    }

    /// <summary>Chain <paramref name="c"/>'s deviance with μ integrated out or put in, and μ's conditional law.</summary>
    private double Integrate(int c, out Level level)
    {
        LevelDeviance deviance = _deviances[c];
        if (space.CollapsedMu is not var (mu, priorDeviation))
        {
            level = new(_points[c].Mu - chains[c].LogScale, 0);
            return deviance.At(level.Mean);
        }

        // p(y) = p(y | μ) p(μ) / p(μ | y), at the conditional mean.
        double priorMean = mu - chains[c].LogScale, variance = 1 / (deviance.Precision + (1 / (priorDeviation * priorDeviation)));
        double shift = variance * (deviance.Pull - (deviance.Precision * priorMean)), z = shift / priorDeviation;
        level = new(priorMean + shift, Math.Sqrt(variance));
        return deviance.At(level.Mean) + (z * z) - Math.Log(variance);
    }

    /// <summary>A position with what the posterior says of it.</summary>
    internal struct Site
    {
        public Coordinates Position;
        public SvParameters Parameters;
        public Level Level;
        public double LogDensity;
        public Coordinates Gradient;
    }
}

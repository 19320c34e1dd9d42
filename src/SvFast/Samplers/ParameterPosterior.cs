using SvFast.Kernels;
using SvFast.Models;

namespace SvFast.Samplers;

/// <summary>The state parameters' conditional log posterior for a block of chains, with μ integrated out where it can be.</summary>
internal sealed class ParameterPosterior(ParameterSpace space, Chain[] chains, IParameterLikelihood likelihood)
{
    // Over √n, the step of a difference: a few hundredths of a posterior standard deviation, and far above the rounding of floats.
    private const double DifferenceStep = 0.3;

    private readonly SvParameters[] _points = new SvParameters[chains.Length];
    private readonly (double Phi, double Sigma, double Rho)[] _scores = new (double, double, double)[chains.Length];
    private readonly Coordinates[] _rates = new Coordinates[chains.Length];
    private readonly LevelDeviance[] _deviances = new LevelDeviance[chains.Length];
    private readonly Level[] _levels = new Level[chains.Length];
    private readonly Site[] _probes = new Site[chains.Length];

    /// <summary>Fills in each chain's site from its position. A site that single precision cannot handle gets zero density.</summary>
    public void Survey(Span<Site> sites)
    {
        Evaluate(sites);
        if (likelihood is not IScoredLikelihood scored)
        {
            Differentiate(sites);
        }
        else if (space.Dimension > 0)
        {
            AddScores(scored, sites);
        }

        foreach (ref Site site in sites)
        {
            site.Gradient = double.IsFinite(site.LogDensity + Coordinates.Dot(site.Gradient, site.Gradient)) ? site.Gradient : default;
        }
    }

    /// <summary>Fills in the density and the level, and the prior's gradient.</summary>
    private void Evaluate(Span<Site> sites)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            _points[c] = chains[c].Current.Parameters;
            sites[c].LogDensity = space.Place(sites[c].Position, ref _points[c], sites[c].Gradient, _rates[c]);
        }

        likelihood.Evaluate(_points, _deviances);
        for (int c = 0; c < chains.Length; c++)
        {
            double logDensity = sites[c].LogDensity - (Integrate(c, out _levels[c]) / 2);
            sites[c].LogDensity = double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
            sites[c].Level = _levels[c];
        }
    }

    private void AddScores(IScoredLikelihood scored, Span<Site> sites)
    {
        scored.Score(_points, _levels, _scores);
        for (int c = 0; c < chains.Length; c++)
        {
            double byMu = _deviances[c].Pull - (_deviances[c].Precision * _levels[c].Mean);
            ReadOnlySpan<double> bySlot = [byMu, _scores[c].Phi, _scores[c].Sigma, _scores[c].Rho];
            for (int i = 0; i < space.Dimension; i++)
            {
                sites[c].Gradient[i] += _rates[c][i] * bySlot[space[i].Slot];
            }
        }
    }

    /// <summary>Forward differences. The gradient steers a proposal, so their error can lower its acceptance but bias nothing.</summary>
    private void Differentiate(Span<Site> sites)
    {
        for (int i = 0; i < space.Dimension; i++)
        {
            for (int c = 0; c < chains.Length; c++)
            {
                _probes[c].Position = sites[c].Position;
                _probes[c].Position[i] += DifferenceStep / Math.Sqrt(chains[c].Length);
            }

            Evaluate(_probes);
            for (int c = 0; c < chains.Length; c++)
            {
                sites[c].Gradient[i] = (_probes[c].LogDensity - sites[c].LogDensity) / (_probes[c].Position[i] - sites[c].Position[i]);
            }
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
        double priorMean = mu - chains[c].LogScale;
        double variance = 1 / (deviance.Precision + (1 / (priorDeviation * priorDeviation)));
        double shift = variance * (deviance.Pull - (deviance.Precision * priorMean));
        double z = shift / priorDeviation;
        level = new(priorMean + shift, Math.Sqrt(variance));
        return deviance.At(level.Mean) + (z * z) - Math.Log(variance);
    }

    /// <summary>A position with what the posterior says of it.</summary>
    internal struct Site
    {
        public Coordinates Position;
        public Level Level;
        public double LogDensity;
        public Coordinates Gradient;
    }
}

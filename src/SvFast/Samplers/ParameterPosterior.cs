using SvFast.Models;
using SvFast.Parameters;

namespace SvFast.Samplers;

/// <summary>The state parameters' conditional log posterior for a block of chains, with μ integrated out where it can be.</summary>
internal sealed class ParameterPosterior(ParameterSpace space, Chain[] chains, IParameterLikelihood likelihood)
{
    // The finite-difference step is this over √n: a few hundredths of a posterior standard deviation, and far above a float's rounding.
    private const double DifferenceStep = 0.3;

    private readonly SvParameters[] _parameters = new SvParameters[chains.Length];
    private readonly (double Phi, double Sigma, double Rho)[] _scores = new (double, double, double)[chains.Length];
    private readonly Coordinates[] _jacobians = new Coordinates[chains.Length];
    private readonly LevelDeviance[] _deviances = new LevelDeviance[chains.Length];
    private readonly Level[] _levels = new Level[chains.Length];
    private readonly Point[] _shifted = new Point[chains.Length];

    /// <summary>Fills in each chain's point from its position. A point that single precision cannot handle gets zero density.</summary>
    public void Evaluate(Span<Point> points)
    {
        EvaluateDensity(points);
        if (likelihood is not IScoredLikelihood scored)
        {
            Differentiate(points);
        }
        else if (space.Dimension > 0)
        {
            AddScores(scored, points);
        }

        foreach (ref Point point in points)
        {
            point.Gradient = double.IsFinite(point.LogDensity + Coordinates.Dot(point.Gradient, point.Gradient)) ? point.Gradient : default;
        }
    }

    /// <summary>Fills in the density and the level, and the prior's gradient.</summary>
    private void EvaluateDensity(Span<Point> points)
    {
        for (int c = 0; c < chains.Length; c++)
        {
            _parameters[c] = chains[c].Current.Parameters;
            points[c].LogDensity = space.Constrain(points[c].Position, ref _parameters[c], points[c].Gradient, _jacobians[c]);
        }

        likelihood.Evaluate(_parameters, _deviances);
        for (int c = 0; c < chains.Length; c++)
        {
            double logDensity = points[c].LogDensity - (Integrate(c, out _levels[c]) / 2);
            points[c].LogDensity = double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
            points[c].Level = _levels[c];
        }
    }

    private void AddScores(IScoredLikelihood scored, Span<Point> points)
    {
        scored.Score(_parameters, _levels, _scores);
        for (int c = 0; c < chains.Length; c++)
        {
            double byMu = _deviances[c].Score - (_deviances[c].Precision * _levels[c].Mean);
            ReadOnlySpan<double> bySlot = [byMu, _scores[c].Phi, _scores[c].Sigma, _scores[c].Rho];
            for (int i = 0; i < space.Dimension; i++)
            {
                points[c].Gradient[i] += _jacobians[c][i] * bySlot[space[i].Slot];
            }
        }
    }

    /// <summary>
    /// Forward differences. The gradient only shapes a proposal, so their error can lower its acceptance but bias nothing.
    /// </summary>
    private void Differentiate(Span<Point> points)
    {
        for (int i = 0; i < space.Dimension; i++)
        {
            for (int c = 0; c < chains.Length; c++)
            {
                _shifted[c].Position = points[c].Position;
                _shifted[c].Position[i] += DifferenceStep / Math.Sqrt(chains[c].Length);
            }

            EvaluateDensity(_shifted);
            for (int c = 0; c < chains.Length; c++)
            {
                points[c].Gradient[i] = (_shifted[c].LogDensity - points[c].LogDensity) / (_shifted[c].Position[i] - points[c].Position[i]);
            }
        }
    }

    /// <summary>Chain <paramref name="c"/>'s deviance with μ integrated out or put in, and μ's conditional law.</summary>
    private double Integrate(int c, out Level level)
    {
        LevelDeviance deviance = _deviances[c];
        if (space.CollapsedMu is not var (mu, priorDeviation))
        {
            level = new(_parameters[c].Mu - chains[c].LogScale, 0);
            return deviance.At(level.Mean);
        }

        // p(y) = p(y | μ) p(μ) / p(μ | y), at the conditional mean.
        double priorMean = mu - chains[c].LogScale;
        double variance = 1 / (deviance.Precision + (1 / (priorDeviation * priorDeviation)));
        double shift = variance * (deviance.Score - (deviance.Precision * priorMean));
        double z = shift / priorDeviation;
        level = new(priorMean + shift, Math.Sqrt(variance));
        return deviance.At(level.Mean) + (z * z) - Math.Log(variance);
    }

    /// <summary>A position, with its log posterior density, that density's gradient, and μ's conditional law there.</summary>
    internal struct Point
    {
        public Coordinates Position;
        public Level Level;
        public double LogDensity;
        public Coordinates Gradient;
    }
}

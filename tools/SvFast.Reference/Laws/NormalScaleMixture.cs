using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SvFast.Reference.Laws;

/// <summary>z = β + √λ ε with a standard normal ε. The integral over λ is the trapezoid rule in log λ.</summary>
internal sealed class NormalScaleMixture : IErrorLaw
{
    // Nodes whose density is below exp(−30) of the mode's are left out.
    private const double LeastLogDensity = -30;

    private readonly double _beta;
    private readonly (double Weight, double Scale)[] _nodes;
    private readonly Func<Random, double> _drawLambda;

    private NormalScaleMixture(double beta, (double Weight, double Scale)[] nodes, Func<Random, double> drawLambda)
    {
        _beta = beta;
        _nodes = nodes;
        _drawLambda = drawLambda;
    }

    /// <summary>λ = 1.</summary>
    public static NormalScaleMixture Gaussian(double beta) => new(beta, [(1, 1)], _ => 1);

    /// <summary>1/λ is gamma(ν/2, ν/2), so u = log λ has the log density −ν (u + exp(−u)) / 2 and a constant.</summary>
    public static NormalScaleMixture StudentT(double nu, int refinement) => new(
        0,
        Nodes(u => -nu * (u + Math.Exp(-u) - 1) / 2, mode: 0, precision: nu / 2, refinement),
        random => 1 / Gamma.Sample(random, nu / 2, nu / 2));

    /// <summary>log λ is N(−τ²/2, τ²).</summary>
    public static NormalScaleMixture NormalLogNormal(double tau2, int refinement) => new(
        0,
        Nodes(u => -Math.Pow(u + (tau2 / 2), 2) / (2 * tau2), mode: -tau2 / 2, precision: 1 / tau2, refinement),
        random => LogNormal.Sample(random, -tau2 / 2, Math.Sqrt(tau2)));

    public void AddTerms(double z, List<Term> terms)
    {
        foreach ((double weight, double scale) in _nodes)
        {
            double shock = (z - _beta) / scale;
            terms.Add(new(weight * Constants.InvSqrt2Pi * Math.Exp(-shock * shock / 2) / scale, shock));
        }
    }

    public double Probability(double z) => _nodes.Sum(node => node.Weight * Normal.CDF(_beta, node.Scale, z));

    public double PartialMean(double z) =>
        (_beta * Probability(z)) - _nodes.Sum(node => node.Weight * node.Scale * node.Scale * Normal.PDF(_beta, node.Scale, z));

    public (double Z, double Shock) Draw(Random random)
    {
        double shock = Normal.Sample(random, 0, 1);
        return (_beta + (Math.Sqrt(_drawLambda(random)) * shock), shock);
    }

    /// <summary>Evenly spaced values of log λ, given its log density less that at the mode, and its curvature there.</summary>
    private static (double Weight, double Scale)[] Nodes(Func<double, double> logDensity, double mode, double precision, int refinement)
    {
        // The return adds about one to the precision of log λ.
        double step = 0.8 / Math.Sqrt(precision + 1) / refinement;
        double first = mode;
        while (logDensity(first - step) > LeastLogDensity)
        {
            first -= step;
        }

        List<double> points = [];
        for (double u = first; u < mode || logDensity(u) > LeastLogDensity; u += step)
        {
            points.Add(u);
        }

        double total = points.Sum(u => Math.Exp(logDensity(u)));
        return [.. points.Select(u => (Math.Exp(logDensity(u)) / total, Math.Exp(u / 2)))];
    }
}

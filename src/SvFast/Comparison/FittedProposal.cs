using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Comparison;

/// <summary>
/// A multivariate Student-t fitted to a posterior's draws in unconstrained coordinates. Its tails are heavier than the posterior's.
/// </summary>
internal sealed class FittedProposal
{
    private const int Degrees = 8, LeastDraws = 100;

    private readonly ParameterSpace _space;
    private readonly Vector<double> _mean;
    private readonly Matrix<double> _root, _inverseRoot;
    private readonly double _logConstant;

    public FittedProposal(ParameterSpace space, SvFit fit)
    {
        int d = space.Dimension;
        PosteriorDraws draws = fit.Draws;
        _space = space;
        double[][] points = [.. Enumerable.Range(0, draws.Count).Select(i => Unconstrain(fit.GetDraw(i)))];
        if (points.Select(point => point[0]).Distinct().Count() < LeastDraws)
        {
            throw new InvalidOperationException($"A marginal likelihood needs at least {LeastDraws} distinct draws; fit with more.");
        }

        double Average(Func<double[], double> function) => Moments.Mean(Array.ConvertAll(points, function.Invoke), draws.Weights);
        _mean = Vector<double>.Build.Dense(d, i => Average(point => point[i]));
        var covariance = Matrix<double>.Build.Dense(d, d, (i, j) => Average(point => (point[i] - _mean[i]) * (point[j] - _mean[j])));
        _root = covariance.Cholesky().Factor;
        _inverseRoot = _root.Inverse();
        _logConstant = space.LogNormaliser + _root.Diagonal().Sum(Math.Log) + (d / 2.0 * Math.Log(Degrees * Math.PI))
            + SpecialFunctions.GammaLn(Degrees / 2.0) - SpecialFunctions.GammaLn((Degrees + d) / 2.0);
    }

    public Candidate Centre => At(_mean);

    /// <summary>A draw and its mirror image in the centre.</summary>
    public (Candidate, Candidate) DrawPair(RandomStream random)
    {
        double chiSquared = Enumerable.Range(0, Degrees).Sum(_ => Math.Pow(random.NextNormal(), 2));
        Vector<double> step = _root * Vector<double>.Build.Dense(_mean.Count, _ => random.NextNormal()) * Math.Sqrt(Degrees / chiSquared);
        return (At(_mean + step), At(_mean - step));
    }

    public Candidate At(SvParameters parameters) => At(Vector<double>.Build.Dense(Unconstrain(parameters)));

    private double[] Unconstrain(SvParameters parameters) =>
        [.. Enumerable.Range(0, _space.Dimension).Select(i => _space.Unconstrain(i, parameters))];

    private Candidate At(Vector<double> point)
    {
        SvParameters parameters = _space.Fixed;
        Vector<double> z = _inverseRoot * (point - _mean);
        double logRatio = _space.Constrain(point.ToArray(), ref parameters) + _logConstant
            + ((Degrees + _mean.Count) / 2.0 * Math.Log(1 + (z.DotProduct(z) / Degrees)));
        return new(parameters, double.IsFinite(logRatio) ? logRatio : double.NegativeInfinity);
    }

    /// <summary>Parameters, with the log of their prior density over the proposal's; −∞ outside the parameters' limits.</summary>
    internal readonly record struct Candidate(SvParameters Parameters, double LogPriorOverProposal)
    {
        public bool IsPossible => double.IsFinite(LogPriorOverProposal);
    }
}

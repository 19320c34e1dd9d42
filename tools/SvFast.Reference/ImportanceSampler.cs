using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace SvFast.Reference;

/// <summary>Weighted points from the posterior of the parameters. A pilot run fits the proposal, and its points are discarded.</summary>
/// <param name="returns">The series.</param>
/// <param name="measures">Its measures, if it has any.</param>
/// <param name="prior">The name of a preset.</param>
/// <param name="start">Where the pilot run begins.</param>
internal sealed class ImportanceSampler(double?[] returns, double?[]? measures, string prior, Values start)
{
    private const int PilotRounds = 5;
    private const int PilotPoints = 400;

    // In a pilot round so many of the largest weights are made equal, which keeps a poor proposal from collapsing on one point.
    private const int ClippedWeights = 25;

    private readonly Coordinates _coordinates = new(start, returns.Length);
    private readonly MersenneTwister _random = new(1);

    /// <summary>Independent sets of points, whose differences give the Monte Carlo error.</summary>
    public Point[][] Run(int replicates, int pointsEach)
    {
        int dimension = _coordinates.Names.Length;
        Proposal proposal = new(CreateVector.Dense<double>(dimension), CreateMatrix.DenseDiagonal(dimension, 0.1));
        for (int round = 0; round < PilotRounds; round++)
        {
            Point[] points = Draw(proposal, PilotPoints);
            double ceiling = points.Select(p => p.LogWeight).OrderDescending().ElementAt(ClippedWeights);
            proposal = Proposal.FittedTo(
                [.. points.Select(p => p.Position)], [.. points.Select(p => Math.Exp(Math.Min(p.LogWeight - ceiling, 0)))]);
        }

        return [.. Enumerable.Range(0, replicates).Select(_ => Draw(proposal, pointsEach))];
    }

    private Point[] Draw(Proposal proposal, int count) =>
        [.. proposal.Draw(count, _random).Select(draw => Weigh(draw.Position, draw.LogDensity))];

    private Point Weigh(double[] position, double logProposal)
    {
        if (_coordinates.At(position) is not (Values values, double logJacobian))
        {
            return new(position, start, double.NegativeInfinity);
        }

        double logPrior = values.Sum(one => PriorPresets.LogDensity(prior, one.Key, one.Value));
        double logLikelihood = new QuadratureFilter(new(values), returns, measures).LogLikelihood;
        return new(position, values, logLikelihood + logPrior + logJacobian - logProposal);
    }

    /// <summary>A point, whose weight is likelihood × prior / proposal.</summary>
    internal sealed record Point(double[] Position, Values Values, double LogWeight);
}

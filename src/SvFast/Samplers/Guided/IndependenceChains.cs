using System.Runtime.CompilerServices;
using SvFast.Diagnostics;

namespace SvFast.Samplers;

/// <summary>
/// Metropolis-Hastings chains on independent proposals (Tierney, 1994). Proposal n goes to chain n mod the number of chains, which moves to
/// it with the probability min(1, its weight over that of the chain's state).
/// </summary>
internal sealed class IndependenceChains(int chains, int columns)
{
    private readonly double[] _states = new double[chains * columns];
    private readonly double[] _logWeights = [.. Enumerable.Repeat(double.NegativeInfinity, chains)];
    private long _moves, _poorPaths;
    private double _pathSum, _pathSquares;

    /// <summary>The weights of all proposals so far.</summary>
    public WeightTally Weights { get; } = new();

    /// <summary>Whether every chain has had a proposal with a positive weight.</summary>
    public bool HaveStarted => Array.TrueForAll(_logWeights, double.IsFinite);

    public double Acceptance => (double)_moves / Weights.Count;

    /// <summary>The fraction of the proposals with a poor path, as <see cref="ProposalChecks.IsPoorPath"/> judges.</summary>
    public double PoorPathFraction => (double)_poorPaths / Weights.Count;

    /// <summary>The standard deviation of the accepted paths' log weights.</summary>
    public double PathLogWeightDeviation => Math.Sqrt(Math.Max(0, (_pathSquares - (_pathSum * _pathSum / _moves)) / _moves));

    /// <summary>Offers one of a batch's proposals to its chain, and returns that chain's state afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Offer(ProposalBatch batch, int index)
    {
        int chain = (int)((batch.First + index) % chains);
        Span<double> state = _states.AsSpan(chain * columns, columns);
        double logWeight = batch.LogWeight(index);
        Weights.Add(logWeight);
        _poorPaths += ProposalChecks.IsPoorPath(logWeight, batch.PathLogWeight(index)) ? 1 : 0;
        if (batch.LogUniform(index) < logWeight - _logWeights[chain])
        {
            batch.Values(index).CopyTo(state);
            _logWeights[chain] = logWeight;
            _moves++;

            // The approximate likelihood can fail outright where the exact one does not, which says nothing about the path.
            const double Failed = 50;
            double path = Math.Abs(batch.PathLogWeight(index)) < Failed ? batch.PathLogWeight(index) : 0;
            _pathSum += path;
            _pathSquares += path * path;
        }

        return state;
    }
}

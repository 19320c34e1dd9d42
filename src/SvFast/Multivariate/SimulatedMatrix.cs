using SvFast.Multivariate;
using SvFast.Parameters;

namespace SvFast;

/// <summary>Simulated returns of several series, and the covariances behind them.</summary>
public sealed class SimulatedMatrix
{
    private readonly MultivariateParameters _parameters;

    internal SimulatedMatrix(MultivariateParameters parameters, ReturnMatrix returns, double[] states)
    {
        _parameters = parameters;
        Returns = returns;
        States = states;
    }

    /// <summary>The returns.</summary>
    public ReturnMatrix Returns { get; }

    /// <summary>Each day's log variances less their levels, row after row.</summary>
    internal double[] States { get; }

    /// <summary>The covariance matrix of one day's returns, given that day's volatilities.</summary>
    public double[,] GetCovariance(int day)
    {
        MultivariateStructure structure = _parameters.Structure;
        ReturnMoments moments = new(Returns.Names.Count);
        int start = Guard.InRange(day, 0, Returns.Days - 1, nameof(day)) * structure.States;
        structure.WriteMoments(_parameters.Values, States.AsSpan(start, structure.States), 0, moments);
        return moments.ToMatrix();
    }
}

using System.Runtime.CompilerServices;

namespace SvFast.Observations;

/// <summary>The sufficient statistics of a cluster's days, from e = log y² − h and the state's shock times the return's sign.</summary>
internal struct ClusterSums
{
    public double Count, Sum, Squares;

    private double _shocks, _products;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double e, double signedShock)
    {
        Count++;
        Sum += e;
        Squares += e * e;
        _shocks += signedShock;
        _products += signedShock * e;
    }

    public readonly double SquaresAbout(double mean) => Squares + (mean * ((Count * mean) - (2 * Sum)));

    /// <summary>Within the cluster |ε| is proportional to k = 1 + (e − mean) / 2. Returns Σ k × signed shock, and Σ k².</summary>
    public readonly (double Product, double Square) LeverageSums(double mean) =>
        (((1 - (mean / 2)) * _shocks) + (_products / 2), SquaresAbout(mean - 2) / 4);
}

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
        Count = Count + 1;
        Sum = Sum + e;
        Squares = Squares + (e * e);
        _shocks = _shocks + signedShock;
        _products = _products + (signedShock * e);
    }

    public readonly double SquaresAbout(double mean) => Squares + (mean * ((Count * mean) - (2 * Sum)));

    /// <summary>With the line k = 1 + (e − mean) / 2, the sums of k times the signed shock, and of k².</summary>
    public readonly (double Product, double Square) AlongLine(double mean) =>
        (((1 - (mean / 2)) * _shocks) + (_products / 2), SquaresAbout(mean - 2) / 4);
}

using MathNet.Numerics.Distributions;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>
/// Evenly spread points in place of independent standard normals: a Korobov lattice with a multiplier from L'Ecuyer and Lemieux (2000).
/// </summary>
internal static class Lattice
{
    public const int Points = 4093;

    private const int Multiplier = 1397;
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>
    /// One coordinate of so many points, with a point in each lane and zeros in the lanes left over. Beyond its last point the lattice
    /// comes round again, each time with another shift. Only the points' ranks are kept, so that any number of them is evenly spread.
    /// </summary>
    public static V[] Dimension<V>(int dimension, int count)
        where V : unmanaged, ILanes<V>
    {
        // No dimension has a step of one, or neighbouring particles, which often share an ancestor, would also share a tail.
        int step = Multiplier;
        for (int d = 0; d < dimension; d++)
        {
            step = step * Multiplier % Points;
        }

        int[] points = [.. Enumerable.Range(0, count)];
        double[] places = Array.ConvertAll(points, point =>
        {
            // Each dimension is shifted by its own number of cells, or the first point would lie in the far tail of all of them.
            (int round, int index) = Math.DivRem(point, Points);
            int cell = ((index * step) + (int)((round + 1) * Math.Cbrt(dimension + GoldenRatio) % 1 * Points)) % Points;
            return cell + (round * GoldenRatio % 1);
        });
        Array.Sort(places, points);
        var normals = new V[(count + V.Count - 1) / V.Count];
        for (int rank = 0; rank < count; rank++)
        {
            Lanes.Floats<V>(normals)[points[rank]] = (float)Normal.InvCDF(0, 1, (rank + 0.5) / count);
        }

        return normals;
    }
}

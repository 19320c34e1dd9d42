using SvFast.Parameters;

namespace SvFast.Observations;

/// <summary>
/// The mean of many mixtures of normals, in fixed memory: components with nearly the same mean merge, keeping two moments.
/// </summary>
internal sealed class PooledMixture
{
    private const int Bins = 64;
    private const double Lowest = -24, Width = 0.5, LeastWeight = 1e-7;

    private readonly (double Weight, double Sum, double Squares)[] _bins = new (double, double, double)[Bins];

    public static ErrorMixture Mean(IReadOnlyList<PooledMixture> pools)
    {
        double total = pools.Sum(pool => pool._bins.Sum(bin => bin.Weight));
        MixtureComponent Merge(int bin)
        {
            double weight = pools.Sum(pool => pool._bins[bin].Weight);
            double mean = pools.Sum(pool => pool._bins[bin].Sum) / weight;
            return new(weight / total, mean, (pools.Sum(pool => pool._bins[bin].Squares) / weight) - (mean * mean), 0, 0);
        }

        return ErrorMixture.Of([.. Enumerable.Range(0, Bins).Select(Merge).Where(component => component.Weight > LeastWeight)]);
    }

    public void Add(double weight, double mean, double variance)
    {
        mean = Math.Clamp(mean, Lowest, Lowest + (Width * (Bins - 0.5)));
        ref (double Weight, double Sum, double Squares) bin = ref _bins[(int)((mean - Lowest) / Width)];
        bin.Weight += weight;
        bin.Sum += weight * mean;
        bin.Squares += weight * ((mean * mean) + variance);
    }
}

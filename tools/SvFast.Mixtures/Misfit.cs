using MathNet.Numerics.Distributions;
using SvFast.Parameters;

namespace SvFast.Tables;

/// <summary>
/// The mean square of log f − log g, the exact density of (e, η) over a table's, plus a price on the table's mean precision. Precise
/// components fit better, but tie the path to the indicators. The coordinates are each component's log p, m, log v, A and B.
/// </summary>
internal sealed class Misfit(double price)
{
    public const int PerComponent = 5;

    // From where the density is negligible to where a day becomes an outlier.
    private const double Lowest = -26, Highest = 3.4, Step = 0.1;

    // Real returns have heavier tails than the model, so this share of the weight follows a Student-t.
    private const double HeavyShare = 0.15, Degrees = 15;

    private static readonly double[] Leverages = [0, 0.5, 0.8];

    // Gauss and Hermite's five nodes, for η's own noise.
    private static readonly (double Z, double Weight)[] Nodes =
        [(0, 0.533333), (-1.355626, 0.222076), (1.355626, 0.222076), (-2.856970, 0.011257), (2.856970, 0.011257)];

    private static readonly (double E, double Rho, double Z, double Root)[] Points =
    [
        .. from i in Enumerable.Range(0, (int)Math.Round((Highest - Lowest) / Step) + 1)
           from rho in Leverages
           from node in rho == 0 ? [(Z: 0, Weight: 1)] : Nodes
           let e = Lowest + (i * Step)
           select (e, rho, node.Z, Math.Sqrt(Density(e) * Step * node.Weight / Leverages.Length)),
    ];

    public static int Count => Points.Length + 1;

    public static double[] Coordinates(IEnumerable<MixtureComponent> table) =>
        [.. table.SelectMany(c => (double[])[Math.Log(c.Weight), c.Mean, Math.Log(c.Variance), c.Level, c.Slope])];

    public static MixtureComponent[] Table(double[] x)
    {
        double total = x.Chunk(PerComponent).Sum(c => Math.Exp(c[0]));
        return [.. x.Chunk(PerComponent).Select(c => new MixtureComponent(Math.Exp(c[0]) / total, c[1], Math.Exp(c[2]), c[3], c[4]))
            .OrderByDescending(component => component.Mean)];
    }

    /// <summary>The root mean square of log f − log g for one day.</summary>
    public static double Error(IEnumerable<MixtureComponent> table) => Math.Sqrt(new Misfit(0).SumOfSquares(Coordinates(table)));

    public double SumOfSquares(double[] x)
    {
        double[] gradient = new double[x.Length];
        return Enumerable.Range(0, Count).Sum(index => Math.Pow(Residual(index, x, gradient), 2));
    }

    /// <summary>One of the terms whose squares are summed, and its gradient.</summary>
    public double Residual(int index, double[] x, double[] gradient)
    {
        if (index == Points.Length)
        {
            return Penalty(x, gradient);
        }

        (double e, double rho, double z, double root) = Points[index];
        double noise = 1 - (rho * rho);
        double total = 0;
        double eta = (rho * Math.Exp(e / 2)) + (Math.Sqrt(noise) * z);
        double logExact = (e - Math.Exp(e) - (z * z)) / 2;
        for (int k = 0; k < x.Length; k += PerComponent)
        {
            double gap = e - x[k + 1];
            double precision = Math.Exp(-x[k + 2]);
            double miss = eta - (rho * (x[k + 3] + (x[k + 4] * gap)));
            double share = Math.Exp(x[k] - ((x[k + 2] + (gap * gap * precision) + (miss * miss / noise)) / 2) - logExact);
            double pull = rho * miss / noise;
            gradient[k] = share;
            gradient[k + 1] = share * ((gap * precision) - (pull * x[k + 4]));
            gradient[k + 2] = share * ((gap * gap * precision) - 1) / 2;
            gradient[k + 3] = share * pull;
            gradient[k + 4] = share * pull * gap;
            total += share;
        }

        for (int k = 0; k < x.Length; k++)
        {
            gradient[k] *= root / total;
        }

        return root * Math.Log(total);
    }

    private static double Density(double e)
    {
        double size = Math.Exp(e / 2);
        return size * (((1 - HeavyShare) * Normal.PDF(0, 1, size))
            + (HeavyShare * StudentT.PDF(0, Math.Sqrt(1 - (2 / Degrees)), Degrees, size)));
    }

    private double Penalty(double[] x, double[] gradient)
    {
        Array.Clear(gradient);
        double sum = 0;
        for (int k = 0; k < x.Length; k += PerComponent)
        {
            sum += gradient[k] = price * Math.Exp(x[k] - x[k + 2]);
            gradient[k + 2] = -gradient[k];
        }

        return sum;
    }
}

using MathNet.Numerics.Distributions;
using SvFast.Parameters;

namespace SvFast.Tables;

/// <summary>
/// What a table is fitted to minimise: the mean of (log f − log g)², where f is the exact density of (e, η) and g the table's, plus the
/// square of a penalty times the table's mean precision. Precise components fit better, but make the sampler mix worse. The coordinates
/// are each component's log p, m, log v, A and B.
/// </summary>
internal sealed class Objective(double penalty)
{
    public const int PerComponent = 5;

    // The grid of e = log ε², from where its density is negligible to where the sampler treats a day as an outlier.
    private const double Lowest = -26, Highest = 3.4, Step = 0.1;

    // Real returns have heavier tails than the model, so this share of the weight follows a Student-t.
    private const double HeavyTailWeight = 0.15, Degrees = 15;

    private static readonly double[] Leverages = [0, 0.5, 0.8];

    // Five-point Gauss-Hermite quadrature over z, the part of η that is independent of e.
    private static readonly (double Z, double Weight)[] Nodes =
        [(0, 0.533333), (-1.355626, 0.222076), (1.355626, 0.222076), (-2.856970, 0.011257), (2.856970, 0.011257)];

    private static readonly (double E, double Rho, double Z, double RootWeight)[] Points =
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
    public static double Error(IEnumerable<MixtureComponent> table) => Math.Sqrt(new Objective(0).SumOfSquares(Coordinates(table)));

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

        (double e, double rho, double z, double rootWeight) = Points[index];
        double etaVariance = 1 - (rho * rho);
        double total = 0;
        double eta = (rho * Math.Exp(e / 2)) + (Math.Sqrt(etaVariance) * z);
        double logExact = (e - Math.Exp(e) - (z * z)) / 2;
        for (int k = 0; k < x.Length; k += PerComponent)
        {
            double deviation = e - x[k + 1];
            double precision = Math.Exp(-x[k + 2]);
            double etaResidual = eta - (rho * (x[k + 3] + (x[k + 4] * deviation)));
            double logDensity =
                x[k] - ((x[k + 2] + (deviation * deviation * precision) + (etaResidual * etaResidual / etaVariance)) / 2);

            // This component's term of g / f.
            double ratio = Math.Exp(logDensity - logExact);
            double etaScore = rho * etaResidual / etaVariance;
            gradient[k] = ratio;
            gradient[k + 1] = ratio * ((deviation * precision) - (etaScore * x[k + 4]));
            gradient[k + 2] = ratio * ((deviation * deviation * precision) - 1) / 2;
            gradient[k + 3] = ratio * etaScore;
            gradient[k + 4] = ratio * etaScore * deviation;
            total += ratio;
        }

        for (int k = 0; k < x.Length; k++)
        {
            gradient[k] *= rootWeight / total;
        }

        return rootWeight * Math.Log(total);
    }

    private static double Density(double e)
    {
        double size = Math.Exp(e / 2);
        return size * (((1 - HeavyTailWeight) * Normal.PDF(0, 1, size))
            + (HeavyTailWeight * StudentT.PDF(0, Math.Sqrt(1 - (2 / Degrees)), Degrees, size)));
    }

    private double Penalty(double[] x, double[] gradient)
    {
        Array.Clear(gradient);
        double sum = 0;
        for (int k = 0; k < x.Length; k += PerComponent)
        {
            gradient[k] = penalty * Math.Exp(x[k] - x[k + 2]);
            sum += gradient[k];
            gradient[k + 2] = -gradient[k];
        }

        return sum;
    }
}

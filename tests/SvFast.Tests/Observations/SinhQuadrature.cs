using MathNet.Numerics.Distributions;

namespace SvFast.Tests.Observations;

/// <summary>The filter for <see cref="SinhErrors"/> with leverage, on a fixed grid in double precision, with none of the engine.</summary>
internal sealed class SinhQuadrature
{
    private const int Points = 201;

    private readonly double _mu, _phi, _sigma, _rho, _kappa;
    private readonly double[] _grid;
    private double[] _masses;

    public SinhQuadrature(double mu, double phi, double sigma, double rho, double kappa)
    {
        _mu = mu;
        _phi = phi;
        _sigma = sigma;
        _rho = rho;
        _kappa = kappa;
        double deviation = sigma / Math.Sqrt(1 - (phi * phi));
        _grid = MathNet.Numerics.Generate.LinearSpaced(Points, mu - (8 * deviation), mu + (8 * deviation));
        _masses = Array.ConvertAll(_grid, h => Spacing * Normal.PDF(mu, deviation, h));
    }

    private double Spacing => _grid[1] - _grid[0];

    /// <summary>The predictive density of the next return.</summary>
    public double Density(double y) => Enumerable.Range(0, Points).Sum(i => _masses[i] * Density(y, _grid[i]));

    /// <summary>Its distribution function.</summary>
    public double Cdf(double y) => Enumerable.Range(0, Points).Sum(i => _masses[i] * Normal.CDF(0, 1, Shock(y, _grid[i])));

    /// <summary>The integral of a function against that density, between two returns.</summary>
    public double Integrate(Func<double, double> function, double from, double to) =>
        MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(y => function(y) * Density(y), from, to, 10_000);

    public void Update(double y)
    {
        double total = Density(y);
        double deviation = _sigma * Math.Sqrt(1 - (_rho * _rho));
        double[] next = new double[Points];
        for (int i = 0; i < Points; i++)
        {
            double posterior = _masses[i] * Density(y, _grid[i]) / total;
            double mean = _mu + (_phi * (_grid[i] - _mu)) + (_sigma * _rho * Shock(y, _grid[i]));
            for (int j = 0; j < Points; j++)
            {
                next[j] += posterior * Spacing * Normal.PDF(mean, deviation, _grid[j]);
            }
        }

        _masses = next;
    }

    private double Shock(double y, double h) => Math.Asinh(_kappa * y * Math.Exp(-h / 2)) / _kappa;

    private double Density(double y, double h) => Normal.PDF(0, 1, Shock(y, h)) / Math.Sqrt(Math.Exp(h) + (_kappa * _kappa * y * y));
}

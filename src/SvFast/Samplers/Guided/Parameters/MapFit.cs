using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Fits a <see cref="TransportMap"/> q to points that each have an unbiased estimate of the unnormalised posterior p. It minimises the
/// generalised Kullback-Leibler divergence ∫ (c q − p log(c q)), estimated on those points, over q and the constant c.
/// </summary>
/// <remarks>
/// That is a Poisson regression of p on c q. Its noise vanishes as q nears p, so it needs only a few points for each coefficient, where
/// matching weighted moments would need hundreds. Like maximum likelihood, it would rather be too wide than too narrow.
/// </remarks>
internal sealed class MapFit
{
    private const int MostSteps = 6, MostHalvings = 6;

    // The precision of a normal prior that holds each coefficient near zero, in units of one point's information.
    private const double Ridge = 1;

    // No point counts for more than this many times the mean. Weighting points in any way keeps q = p as the best fit.
    private const double LargestWeight = 4;

    // A step that gains less than this for each point ends the fit.
    private const double SmallGain = 2e-3;

    private readonly List<Point> _points = [];

    /// <summary>Adds a point x, with its log weight and the log density of the map that drew it.</summary>
    public void Add(ReadOnlySpan<double> x, double logWeight, double logProposal)
    {
        if (double.IsFinite(logProposal))
        {
            _points.Add(new(x.ToArray(), logWeight + logProposal, logProposal));
        }
    }

    /// <summary>A better map, by Fisher scoring from <paramref name="map"/>.</summary>
    public TransportMap Improve(TransportMap map)
    {
        double logConstant = Normalise();
        double loss = Loss(map, logConstant);
        for (int step = 0; step < MostSteps && Direction(map, logConstant) is { } direction; step++)
        {
            double before = loss;
            for (int halvings = 0; halvings < MostHalvings && loss == before; halvings++)
            {
                double length = Math.ScaleB(1, -halvings);
                double[] coefficients = map.Coefficients.ToArray();
                SquareMatrix.AddMultiple(coefficients, length, direction);
                TransportMap moved = map.With(coefficients);
                double movedLoss = Loss(moved, logConstant + (length * direction[^1]));
                if (movedLoss < loss)
                {
                    map = moved;
                    loss = movedLoss;
                    logConstant += length * direction[^1];
                }
            }

            if (before - loss < SmallGain * _points.Count)
            {
                break;
            }
        }

        return map;
    }

    /// <summary>Sets each point's divisor, so that p over it is the point's capped importance weight. Returns a start for log c.</summary>
    private double Normalise()
    {
        // The mean of the capped weights, which one huge weight cannot dominate, by iteration from above.
        double logMean = _points.Max(point => point.LogPosterior - point.LogProposal);
        for (int iteration = 0; iteration < 8; iteration++)
        {
            double sum = 0;
            foreach (Point point in _points)
            {
                sum += Math.Min(Math.Exp(point.LogPosterior - point.LogProposal - logMean), LargestWeight);
            }

            logMean += Math.Log(sum / _points.Count);
        }

        foreach (Point point in _points)
        {
            point.LogDivisor = Math.Max(point.LogProposal + logMean, point.LogPosterior - Math.Log(LargestWeight));
            point.Weight = Math.Exp(point.LogPosterior - point.LogDivisor);
        }

        return logMean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Loss(TransportMap map, double logConstant)
    {
        double loss = 0;
        foreach (double coefficient in map.Coefficients)
        {
            loss += Ridge * coefficient * coefficient / 2;
        }

        foreach (Point point in _points)
        {
            double logFitted = map.LogDensity(point.X, []) + logConstant - point.LogDivisor;
            loss += Math.Exp(logFitted) - (point.Weight > 0 ? point.Weight * logFitted : 0);
        }

        return loss;
    }

    /// <summary>The scoring step for the coefficients and, last, for log c; null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[]? Direction(TransportMap map, double logConstant)
    {
        const double Negligible = 1e-3;
        int count = map.Coefficients.Length;
        SquareMatrix information = new(count + 1);
        double[] direction = new double[count + 1];
        double[] gradient = new double[count + 1];
        gradient[count] = 1;
        SquareMatrix.AddMultiple(direction.AsSpan(0, count), -Ridge, map.Coefficients);
        foreach (Point point in _points)
        {
            double fitted = Math.Exp(map.LogDensity(point.X, gradient) + logConstant - point.LogDivisor);
            if (point.Weight + fitted > Negligible)
            {
                SquareMatrix.AddMultiple(direction, point.Weight - fitted, gradient);
                information.AddOuterProduct((point.Weight + fitted) / 2, gradient);
            }
        }

        SquareMatrix? root = information.Cholesky(Ridge);
        root?.SolveLower(direction);
        root?.SolveLowerTransposed(direction);
        return root is null ? null : direction;
    }

    private sealed record Point(double[] X, double LogPosterior, double LogProposal)
    {
        public double LogDivisor { get; set; }

        public double Weight { get; set; }
    }
}

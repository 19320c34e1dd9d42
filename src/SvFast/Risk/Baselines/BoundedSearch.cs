using MathNet.Numerics.LinearAlgebra;
using SvFast.Diagnostics;

namespace SvFast.Risk.Baselines;

/// <summary>
/// Maximises a likelihood within bounds by a projected quasi-Newton method. Minus the Hessian starts as the outer product of the scores
/// (Berndt, Hall, Hall and Hausman, 1974) and takes BFGS updates. A step that fails is damped as in Levenberg and Marquardt's method. That
/// turns it towards the gradient, along which a short step gains even when a bound cuts it.
/// </summary>
internal sealed class BoundedSearch
{
    private const int MostRounds = 20, MostSteps = 60;
    private const double LeastDamping = 1e-9, MostDamping = 1e9;

    // In log likelihood.
    private const double StepTolerance = 1e-7, RoundTolerance = 1e-4;

    private readonly IBoundedLikelihood _likelihood;
    private readonly double[,] _curvature;
    private double[] _point, _gradient;
    private double _value, _damping;

    private BoundedSearch(IBoundedLikelihood likelihood, double[] start)
    {
        _likelihood = likelihood;
        _point = start;
        _gradient = new double[start.Length];
        _curvature = new double[start.Length, start.Length];
    }

    /// <summary>The search has converged when a round that starts from a fresh Hessian gains next to nothing.</summary>
    public static Maximum Maximise(IBoundedLikelihood likelihood, double[] start)
    {
        BoundedSearch search = new(likelihood, start);
        bool converged = false;
        for (int round = 0; round < MostRounds && !converged; round++)
        {
            converged = search.Round() < RoundTolerance;
        }

        return new(search._point, search._value, converged);
    }

    /// <summary>Steps until the gains die out, and returns their sum.</summary>
    private double Round()
    {
        Array.Clear(_curvature);
        _damping = LeastDamping;
        _value = _likelihood.Evaluate(_point, _gradient, _curvature);
        double first = _value;
        double gain = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && gain > StepTolerance; step++)
        {
            gain = Step();
        }

        return _value - first;
    }

    /// <summary>Moves to a better point and returns the gain; zero if there is none to find.</summary>
    private double Step()
    {
        double[] gradient = new double[_point.Length];
        for (; _damping < MostDamping; _damping = Math.Max(10 * _damping, 1e-3))
        {
            double[] trial = Propose();
            double value = _likelihood.Evaluate(trial, gradient, null);
            double gain = value - _value;
            if (gain >= 0)
            {
                UpdateCurvature([.. trial.Zip(_point, (to, from) => to - from)], [.. _gradient.Zip(gradient, (from, to) => from - to)]);
                _point = trial;
                _gradient = gradient;
                _value = value;
                _damping = Math.Max(_damping / 10, LeastDamping);
                return gain;
            }
        }

        return 0;
    }

    /// <summary>The damped Newton step, cut at the bounds. A coordinate that the gradient presses against its bound stays there.</summary>
    private double[] Propose()
    {
        double[] lower = _likelihood.Lower;
        double[] upper = _likelihood.Upper;

        // Each free coordinate is scaled to unit curvature, and the others to nothing.
        double[] scales = new double[_point.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            bool isFree = _curvature[i, i] > 0 && (_gradient[i] > 0 ? _point[i] < upper[i] : _point[i] > lower[i]);
            scales[i] = isFree ? 1 / Math.Sqrt(_curvature[i, i]) : 0;
        }

        Matrix<double> system = Matrix<double>.Build.Dense(
            scales.Length, scales.Length, (i, j) => i == j ? 1 + _damping : scales[i] * _curvature[i, j] * scales[j]);
        Vector<double> step = system.Solve(Vector<double>.Build.Dense(scales.Length, i => scales[i] * _gradient[i]));
        return [.. _point.Select((from, i) => Math.Clamp(from + (scales[i] * step[i]), lower[i], upper[i]))];
    }

    /// <summary>B += y y′ / y′s − Bs (Bs)′ / s′Bs for a step s and a fall y in the gradient, if that keeps B positive definite.</summary>
    private void UpdateCurvature(double[] s, double[] y)
    {
        double[] bs = [.. s.Select((_, i) => s.Select((step, j) => _curvature[i, j] * step).Sum())];
        double observed = Moments.Dot(y, s);
        double predicted = Moments.Dot(bs, s);
        if (predicted > 0 && observed > 1e-8 * predicted)
        {
            for (int i = 0; i < s.Length; i++)
            {
                for (int j = 0; j < s.Length; j++)
                {
                    _curvature[i, j] += (y[i] * y[j] / observed) - (bs[i] * bs[j] / predicted);
                }
            }
        }
    }
}

/// <summary>Where a search ended, and the log likelihood there.</summary>
internal readonly record struct Maximum(double[] Point, double Value, bool Converged);

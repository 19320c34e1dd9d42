using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// All of a model's free parameters, in coordinates in which their posterior is close to normal. Each is on its
/// <see cref="RootScale"/>, but for μ: its spread grows without bound as φ nears one, so it is standardised by the mean and deviation
/// that it has given φ, σ and any variance regressors' coefficients. It follows the other parameters of the state and the errors, and the
/// coefficients come last.
/// </summary>
internal sealed class GuidedSpace
{
    private readonly GuidedSeries _series;
    private readonly ParameterSpace _space;
    private readonly ParameterSpace.Axis[] _axes;
    private readonly RootScale[] _scales;

    // For each coordinate, its axis in the space.
    private readonly int[] _order;

    // Axes in the space, or −1 for a parameter that is fixed.
    private readonly int _mu, _phi, _sigma;

    public GuidedSpace(GuidedSeries series)
        : this(series, series.Model)
    {
    }

    private GuidedSpace(GuidedSeries series, Specification model)
    {
        _series = series;
        _space = new ParameterSpace(model, role: null);
        _axes = [.. _space.Axes];
        _scales = Array.ConvertAll(_axes, axis => axis.Parameter == Parameter.Mu ? default : new RootScale(axis));
        _mu = Array.FindIndex(_axes, axis => axis.Parameter == Parameter.Mu);
        _phi = Array.FindIndex(_axes, axis => axis.Parameter == Parameter.Phi);
        _sigma = Array.FindIndex(_axes, axis => axis.Parameter == Parameter.Sigma);
        List<int> order = [];
        for (int rank = 0; rank < 3; rank++)
        {
            for (int axis = 0; axis < _axes.Length; axis++)
            {
                if (rank == (_space[axis].Role == Role.Coefficient ? 2 : _space[axis] == Parameter.Mu ? 1 : 0))
                {
                    order.Add(axis);
                }
            }
        }

        _order = [.. order];
    }

    public int Dimension => _order.Length;

    /// <summary>The constant that <see cref="Constrain"/> leaves out.</summary>
    public double LogNormaliser => _space.LogNormaliser;

    /// <summary>The parameters at a point, and the point's log prior density less a constant: −∞ outside the parameters' limits.</summary>
    public double Constrain(ReadOnlySpan<double> point, out SvParameters parameters)
    {
        Span<double> position = stackalloc double[point.Length];
        double jacobian = 1;
        for (int i = 0; i < point.Length; i++)
        {
            (double value, double slope) = _scales[_order[i]].ToAxis(point[i]);
            position[_order[i]] = value;
            jacobian *= slope;
        }

        if (_mu >= 0)
        {
            (double mean, double deviation) = LawOfMu(position);
            position[_mu] = mean + (deviation * position[_mu]);
            jacobian *= deviation;
        }

        parameters = _space.Fixed;
        double logDensity = _space.Constrain(position, ref parameters) + Math.Log(jacobian);
        return double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
    }

    /// <summary>The same space with the link's free parameters held at the given values; null if it has none.</summary>
    public GuidedSpace? WithLinkFixed(in SvParameters values)
    {
        SvParameters fixedValues = _series.Model.FixedValues;
        Parameter[] free = [.. _series.Model.State.LinkParameters.Where(parameter => _axes.Any(axis => axis.Parameter == parameter))];
        foreach (Parameter parameter in free)
        {
            fixedValues = fixedValues.With(parameter, values[parameter]);
        }

        return free.Length == 0 ? null : new GuidedSpace(_series, _series.Model with { FixedValues = fixedValues });
    }

    /// <summary>The inverse of <see cref="Constrain"/>.</summary>
    public double[] Unconstrain(in SvParameters parameters)
    {
        double[] position = new double[Dimension];
        for (int axis = 0; axis < position.Length; axis++)
        {
            position[axis] = _space.Unconstrain(axis, parameters);
        }

        if (_mu >= 0)
        {
            (double mean, double deviation) = LawOfMu(position);
            position[_mu] = (position[_mu] - mean) / deviation;
        }

        return Array.ConvertAll(_order, axis => _scales[axis].FromAxis(position[axis]));
    }

    /// <summary>
    /// Where the search for the mode starts: at the guess, or at random among usual values. Coefficients start at least squares, and
    /// m_bias at the data's own level.
    /// </summary>
    public SvParameters Start(SvParameters? guess, RandomStream random)
    {
        SvParameters parameters = _space.Fixed;
        foreach (ParameterSpace.Axis axis in _axes)
        {
            if (axis.Parameter.Role == Role.Coefficient)
            {
                (double estimate, double error) = LeastSquares(axis.Parameter);
                parameters = parameters.With(axis.Parameter, Combine(estimate, error * error, axis.Prior.First, axis.Prior.Second).Mean);
            }
        }

        // It is μ plus the variance regressors' level that the returns pin down.
        double level = _series.Variance.Level(parameters);
        guess = guess is { } given ? given with { Mu = given.Mu + (_series.Variance.Level(given) - level) } : null;
        new ParameterSpace(_series.Model, Role.State).Start(_series.LogScale - level, guess, random, ref parameters);
        new ParameterSpace(_series.Model, Role.Tail).Start(_series.LogScale, guess, random, ref parameters);
        if (_series.Model.HasMeasure)
        {
            // A guess that is out of range, as NaN is, gives way to a usual value.
            SvParameters measure = (guess ?? SvParameters.Filled(double.NaN)).With(Parameter.MeasureBias, _series.MeanMeasureExcess());
            new ParameterSpace(_series.Model, Role.Measure).Start(_series.LogScale, measure, random, ref parameters);
        }

        return parameters;
    }

    /// <summary>A first guess at a coordinate's posterior deviation, near a point.</summary>
    public double RoughDeviation(int coordinate, ReadOnlySpan<double> point)
    {
        int axis = _order[coordinate];
        return axis == _mu ? 1
            : _space[axis].Role == Role.Coefficient ? Math.Min(LeastSquares(_space[axis]).Error, _axes[axis].Prior.Second)
            : Math.Min(0.3, 10 / Math.Sqrt(_series.Observations)) / _scales[axis].ToAxis(point[coordinate]).Slope;
    }

    /// <summary>How far one step of the search may move a coordinate from a point, so that the anchors can follow.</summary>
    public double LongestStep(int coordinate, ReadOnlySpan<double> point)
    {
        int axis = _order[coordinate];
        return axis == _mu || _series.Mean.Parameters.Contains(_space[axis]) ? double.PositiveInfinity
            : Array.IndexOf(_series.Variance.Parameters, _space[axis]) is >= 0 and int k ? _series.Variance.Units[k]
            : _axes[axis].Support == Interval.Real ? 0.25
            : 1 / _scales[axis].ToAxis(point[coordinate]).Slope;
    }

    /// <summary>The normal posterior from an estimate with its variance, and a normal prior.</summary>
    private static (double Mean, double Deviation) Combine(double estimate, double variance, double priorMean, double priorDeviation)
    {
        double priorWeight = variance / (variance + (priorDeviation * priorDeviation));
        return (estimate + (priorWeight * (priorMean - estimate)), priorDeviation * Math.Sqrt(priorWeight));
    }

    /// <summary>
    /// A coefficient's estimate and rough standard error. One that belongs to neither design multiplies the volatility.
    /// </summary>
    private (double Estimate, double Error) LeastSquares(Parameter coefficient)
    {
        LinearDesign design = _series.Variance.Parameters.Contains(coefficient) ? _series.Variance : _series.Mean;
        int k = Array.IndexOf(design.Parameters, coefficient);
        double root = Math.Sqrt(_series.Observations);
        return k < 0 ? (0, 1 / root) : (design.Estimates[k], design.Units[k] / root);
    }

    /// <summary>
    /// The normal law of μ given φ and σ, roughly: n states of an autoregression fix it with the variance σ² / (1 − φ² + (n − 1)(1 − φ)²).
    /// </summary>
    private (double Mean, double Deviation) LawOfMu(ReadOnlySpan<double> position)
    {
        double phi = _phi < 0 ? _space.Fixed.Phi : _axes[_phi].Support.Constrain(position[_phi]).Value;
        double sigmaSquared = _sigma < 0 ? Math.Pow(_space.Fixed.Sigma, 2) : _axes[_sigma].Support.Constrain(position[_sigma]).Value;
        double gap = 1 - phi;
        double variance =
            (sigmaSquared / (gap * (1 + phi + ((_series.Days - 1) * gap)))) + (GuidedSeries.NoiseVariance / _series.Observations);
        double meanState = _series.MeanState - RegressorsLevel(position);
        (_, Prior prior, Interval support) = _axes[_mu];
        if (!support.IsBounded)
        {
            return Combine(meanState, variance, prior.First, prior.Second);
        }

        // On the axis, which is a logit, a uniform prior is the logistic law.
        const double Margin = 0.02, LogisticDeviation = 1.8;
        double margin = Margin * support.Width;
        double estimate = support.Unconstrain(Math.Clamp(meanState, support.Lower + margin, support.Upper - margin));
        return Combine(estimate, variance / Math.Pow(support.Constrain(estimate).Jacobian, 2), 0, LogisticDeviation);
    }

    /// <summary>The variance regressors' level at a position, in which a coefficient is its own coordinate.</summary>
    private double RegressorsLevel(ReadOnlySpan<double> position)
    {
        if (!_series.Model.HasVarianceRegressors)
        {
            return 0;
        }

        SvParameters values = _space.Fixed;
        for (int axis = 0; axis < position.Length; axis++)
        {
            if (_space[axis].Role == Role.Coefficient)
            {
                SvParameters.Set(ref values, _space[axis], position[axis]);
            }
        }

        return _series.Variance.Level(values);
    }
}

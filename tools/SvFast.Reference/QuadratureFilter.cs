using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SvFast.Reference.Laws;

namespace SvFast.Reference;

/// <summary>
/// Integrates the state out by the trapezoid rule. The coming day's state is a mixture of normals with one standard deviation. Each day
/// evaluates it on an even grid, multiplies by the return's density, and makes each node a component of the next day's mixture.
/// </summary>
internal sealed class QuadratureFilter
{
    // A component is dropped below this weight, and is evaluated within so many standard deviations of its mean.
    private const double LeastWeight = 1e-13;
    private const double Band = 7.5;

    private readonly Model _model;
    private readonly double _step;
    private readonly List<(double Weight, double Mean)> _components;
    private readonly List<Term> _terms = [];
    private double _deviation;
    private double? _previousReturn;

    /// <summary>Filters a series and any measures, in which null is a missing value.</summary>
    public QuadratureFilter(Model model, double?[] returns, double?[]? measures = null)
    {
        _model = model;
        _step = Math.Min(0.8 * model.ResidualDeviation, Math.Min(0.3, model.MeasureNoise / 2 ?? 1)) / model.Refinement;
        _components = [(1, model.Mu)];
        _deviation = model.StationaryDeviation;
        for (int t = 0; t < returns.Length && double.IsFinite(LogLikelihood); t++)
        {
            LogLikelihood += Math.Log(Update(returns[t], measures?[t]));
        }
    }

    public double LogLikelihood { get; private set; }

    /// <summary>The value of the mean equation on the coming day.</summary>
    public double Mean => _model.Mean(_previousReturn);

    /// <summary>The law of the coming day's state, as the probabilities of the nodes that have a likelihood.</summary>
    public List<(double Probability, double State)> Nodes()
    {
        double reach = Band * _deviation;
        double origin = _components.Min(c => c.Mean) - reach;
        double[] masses = new double[(int)((_components.Max(c => c.Mean) + reach - origin) / _step) + 2];
        double stride = _step / _deviation;
        double ratioOfRatios = Math.Exp(-stride * stride);
        foreach ((double weight, double mean) in _components)
        {
            // The normal density at x + stride is that at x times exp(−x stride − stride²/2), so a band needs only two exponentials.
            int first = (int)Math.Ceiling((mean - reach - origin) / _step);
            int last = (int)((mean + reach - origin) / _step);
            double x = (origin + (first * _step) - mean) / _deviation;
            double mass = weight * stride * Constants.InvSqrt2Pi * Math.Exp(-x * x / 2);
            double ratio = Math.Exp(-stride * (x + (stride / 2)));
            for (int i = first; i <= last; i++)
            {
                masses[i] += mass;
                mass *= ratio;
                ratio *= ratioOfRatios;
            }
        }

        List<(double, double)> nodes = new(masses.Length);
        for (int i = 0; i < masses.Length; i++)
        {
            double state = origin + (i * _step);
            if (_model.IsInRange(state))
            {
                nodes.Add((masses[i], state));
            }
        }

        return nodes;
    }

    /// <summary>Takes a day's return and measure, and gives the predictive density of the return and the log measure.</summary>
    private double Update(double? value, double? measure)
    {
        List<(double Probability, double State)> nodes = Nodes();
        _components.Clear();
        foreach ((double probability, double state) in nodes)
        {
            if (value is null)
            {
                _components.Add((probability, _model.NextMean(state, 0)));
            }
            else
            {
                AddComponents(probability, state, value.Value - Mean, measure);
            }
        }

        _deviation = value is null ? _model.Sigma : _model.ResidualDeviation;
        _previousReturn = value;
        return Normalise();
    }

    private void AddComponents(double probability, double state, double residual, double? measure)
    {
        double volatility = _model.Volatility(state);
        if (volatility < 1e-100)
        {
            // At the edge of the Box-Cox range the volatility underflows, and no return that is not zero has any density.
            return;
        }

        _terms.Clear();
        _model.Errors.AddTerms(residual / volatility, _terms);
        double total = 0;
        foreach ((double ofReturn, double shock) in _terms)
        {
            double density = ofReturn;
            if (measure is { } given)
            {
                double mean = _model.MeanLogMeasure(volatility, residual / volatility, shock);
                density *= Normal.PDF(mean, _model.MeasureNoise!.Value, Math.Log(given));
            }

            total += density;
            if (_model.HasLeverage)
            {
                _components.Add((probability * density / volatility, _model.NextMean(state, shock)));
            }
        }

        if (!_model.HasLeverage)
        {
            _components.Add((probability * total / volatility, _model.NextMean(state, 0)));
        }
    }

    /// <summary>Scales the weights to sum to one, drops the negligible ones, and gives their former sum.</summary>
    private double Normalise()
    {
        double total = 0;
        foreach ((double weight, _) in _components)
        {
            total += weight;
        }

        _components.RemoveAll(c => c.Weight <= LeastWeight * total);
        foreach (ref (double Weight, double Mean) component in CollectionsMarshal.AsSpan(_components))
        {
            component.Weight /= total;
        }

        return total;
    }
}

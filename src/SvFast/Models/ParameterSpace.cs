using SvFast.Simd;

namespace SvFast.Models;

/// <summary>
/// A model's free parameters as unconstrained coordinates, with their prior. The samplers leave out a free μ with a normal prior:
/// their likelihood is quadratic in it, so they integrate it out.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly Axis[] _axes;
    private readonly SvParameters _fixed;

    public ParameterSpace(
        IEnumerable<Parameter> parameters, Priors priors, IReadOnlyDictionary<string, double> fixedValues, bool collapseMu = true)
    {
        List<Axis> axes = [];
        foreach (Parameter parameter in parameters)
        {
            Prior prior = parameter.PriorIn(priors);
            if (fixedValues.TryGetValue(parameter.Name, out double value))
            {
                _fixed = parameter.With(_fixed, value);
            }
            else if (collapseMu && parameter == Parameter.Mu && prior.Family == PriorFamily.Normal)
            {
                CollapsedMu = (prior.First, prior.Second);
            }
            else
            {
                axes.Add(new(parameter, prior, prior.Support(parameter.Domain)!.Value));
            }
        }

        _axes = [.. axes];
    }

    public int Dimension => _axes.Length;

    /// <summary>The normal prior of μ, if μ is integrated out.</summary>
    public (double Mean, double StandardDeviation)? CollapsedMu { get; }

    /// <summary>The constant that <see cref="PriorPoint.LogDensity"/> leaves out.</summary>
    public double LogNormaliser => -_axes.Sum(axis => axis.Prior.LogMass(axis.Support));

    public Coordinates Locate(SvParameters parameters)
    {
        Coordinates position = default;
        for (int i = 0; i < _axes.Length; i++)
        {
            double value = _axes[i].Parameter.Get(parameters);
            position[i] = _axes[i].Support.Free(_axes[i].Parameter.PriorIsOnSquare ? value * value : value);
        }

        return position;
    }

    /// <summary>The parameters at <paramref name="position"/>, with a collapsed μ left at zero, and their prior.</summary>
    public PriorPoint At(in Coordinates position)
    {
        PriorPoint point = new() { Parameters = _fixed };
        for (int i = 0; i < _axes.Length; i++)
        {
            (Parameter parameter, Prior prior, Interval support) = _axes[i];
            (double carrier, double jacobian, double logJacobianSlope) = support.Constrain(position[i]);
            (double logKernel, double slope) = prior.LogKernel(carrier, support);
            double value = parameter.PriorIsOnSquare ? Math.Sqrt(carrier) : carrier;
            point.Parameters = parameter.With(point.Parameters, value);
            point.LogDensity += parameter.Reach.Contains(value) ? logKernel + Math.Log(jacobian) : double.NegativeInfinity;
            point.Gradient[i] = (slope * jacobian) + logJacobianSlope;
            point.Rates[i] = parameter.PriorIsOnSquare ? jacobian / (2 * value) : jacobian;
        }

        return point;
    }

    /// <summary>The gradient of the log posterior, given the log likelihood's derivatives by the parameters themselves.</summary>
    public Coordinates Gradient(in PriorPoint point, SvParameters score)
    {
        Coordinates gradient = point.Gradient;
        for (int i = 0; i < _axes.Length; i++)
        {
            gradient[i] += point.Rates[i] * _axes[i].Parameter.Get(score);
        }

        return gradient;
    }

    /// <summary>
    /// A start at a guess, or else at random among values that are usual for returns, moved into the prior's bulk if need be.
    /// </summary>
    public Coordinates Start(double logScale, SvParameters? guess, RandomStream random, out SvParameters parameters)
    {
        Coordinates position = default;
        for (int i = 0; i < _axes.Length; i++)
        {
            (Parameter parameter, Prior prior, Interval support) = _axes[i];
            double usual =
                parameter.Start.Lower + (parameter.Start.Width * random.NextUniform()) + (parameter == Parameter.Mu ? logScale : 0);
            (double centre, double spread) = prior.Bulk(support);
            double start = guess is { } values
                ? Math.Pow(parameter.Get(values), parameter.PriorIsOnSquare ? 2 : 1)
                : Math.Clamp(usual, centre - (3 * spread), centre + (3 * spread));
            double margin = support.IsBounded ? support.Width / 1000 : 1e-12;
            position[i] = support.Free(Math.Clamp(start, support.Lower + margin, support.Upper - margin));
        }

        PriorPoint point = At(position);
        if (!double.IsFinite(point.LogDensity))
        {
            throw new ArgumentException("The prior puts its mass on extreme values that the sampler cannot reach; choose a wider one.");
        }

        parameters = CollapsedMu is null ? point.Parameters : point.Parameters with { Mu = logScale };
        return position;
    }

    internal struct PriorPoint
    {
        public SvParameters Parameters;

        /// <summary>The log prior density of the coordinates, less a constant; −∞ beyond the samplers' reach.</summary>
        public double LogDensity;

        public Coordinates Gradient;

        /// <summary>The derivative of each parameter by its coordinate.</summary>
        public Coordinates Rates;
    }

    private readonly record struct Axis(Parameter Parameter, Prior Prior, Interval Support);
}

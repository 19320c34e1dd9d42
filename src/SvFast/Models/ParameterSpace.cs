using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Models;

/// <summary>
/// Some of a model's free parameters as unconstrained coordinates, with their prior. Where the likelihood is quadratic in a free μ with a
/// normal prior, it can be left out and integrated.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly Axis[] _axes;
    private readonly StateEquation _state;

    /// <summary>The free parameters of one role, or with null of all.</summary>
    public ParameterSpace(Specification model, Role? role, bool collapseMu = false)
    {
        List<Axis> axes = [];
        foreach (Parameter parameter in model.Parameters)
        {
            Prior prior = model.Priors[parameter];
            if (model.IsFixed(parameter))
            {
                Fixed = Fixed.With(parameter, model.FixedValues[parameter]);
            }
            else if (collapseMu && parameter == Parameter.Mu && prior.Family == PriorFamily.Normal)
            {
                CollapsedMu = (prior.First, prior.Second);
            }
            else if (parameter.Role == (role ?? parameter.Role))
            {
                axes.Add(new(parameter, prior, prior.Support(parameter.Domain)!.Value));
            }
        }

        _axes = [.. axes];
        _state = model.State;
    }

    public IReadOnlyList<Axis> Axes => _axes;

    public int Dimension => _axes.Length;

    /// <summary>The model's fixed values, and zero for the rest.</summary>
    public SvParameters Fixed { get; }

    /// <summary>The normal prior of μ, if μ is integrated out.</summary>
    public (double Mean, double StandardDeviation)? CollapsedMu { get; }

    /// <summary>The constant that <see cref="Constrain"/> leaves out.</summary>
    public double LogNormaliser => -_axes.Sum(axis => axis.Prior.LogMass(axis.Support)) - _state.LogPriorMass(this);

    public Parameter this[int axis] => _axes[axis].Parameter;

    /// <summary>The unconstrained coordinate of one axis at these values: the inverse of <see cref="Constrain"/>.</summary>
    public double Unconstrain(int axis, in SvParameters parameters)
    {
        double value = parameters[this[axis]];
        return _axes[axis].Support.Unconstrain(this[axis].PriorIsOnSquare ? value * value : value);
    }

    /// <summary>
    /// Puts the values at <paramref name="position"/> into <paramref name="parameters"/>, and returns the position's log prior density
    /// less a constant; −∞ outside the parameters' limits.
    /// </summary>
    /// <param name="position">A coordinate for each axis.</param>
    /// <param name="parameters">The values, of which those outside this space are left alone.</param>
    /// <param name="gradient">Empty, or room for the gradient of the log density.</param>
    /// <param name="jacobians">With the gradient, room for the derivative of each parameter by its coordinate.</param>
    public double Constrain(
        ReadOnlySpan<double> position, ref SvParameters parameters, Span<double> gradient = default, Span<double> jacobians = default)
    {
        double logDensity = 0;
        for (int i = 0; i < _axes.Length; i++)
        {
            (Parameter parameter, Prior prior, Interval support) = _axes[i];
            (double priorArgument, double jacobian, double logJacobianSlope) = support.Constrain(position[i]);
            (double logKernel, double slope) = prior.LogKernel(priorArgument, support);
            double value = parameter.PriorIsOnSquare ? Math.Sqrt(priorArgument) : priorArgument;
            SvParameters.Set(ref parameters, parameter, value);
            logDensity += parameter.Limits.Contains(value) ? logKernel + Math.Log(jacobian) : double.NegativeInfinity;
            if (!gradient.IsEmpty)
            {
                gradient[i] = (slope * jacobian) + logJacobianSlope;
                jacobians[i] = parameter.PriorIsOnSquare ? jacobian / (2 * value) : jacobian;
            }
        }

        return _state.Fault(parameters) is null ? logDensity : double.NegativeInfinity;
    }

    /// <summary>
    /// Initial values: the guess if there is one, and otherwise random ones from each parameter's <see cref="Parameter.Start"/> range,
    /// clamped to three prior standard deviations around the prior's centre. Returns their position.
    /// </summary>
    public Coordinates Start(double logScale, SvParameters? guess, RandomStream random, ref SvParameters parameters)
    {
        const int UsualTries = 10, Tries = 1000;
        Coordinates position = default;
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            for (int i = 0; i < _axes.Length; i++)
            {
                (Parameter parameter, Prior prior, Interval support) = _axes[i];

                // Values that the user fixed can leave no room among the usual ones.
                Interval range = attempt < UsualTries || !support.IsBounded ? parameter.Start : support;
                double usual = range.Lower + (range.Width * random.NextUniform()) + (parameter == Parameter.Mu ? logScale : 0);
                (double centre, double spread) = prior.Bulk(support);
                double start = attempt == 0 && guess is { } values && parameter.Limits.Contains(values[parameter])
                    ? Math.Pow(values[parameter], parameter.PriorIsOnSquare ? 2 : 1)
                    : Math.Clamp(usual, centre - (3 * spread), centre + (3 * spread));
                double margin = support.IsBounded ? support.Width / 1000 : 1e-12;
                position[i] = support.Unconstrain(Math.Clamp(start, support.Lower + margin, support.Upper - margin));
            }

            if (double.IsFinite(Constrain(position, ref parameters)))
            {
                parameters = CollapsedMu is null ? parameters : parameters with { Mu = logScale };
                return position;
            }
        }

        throw new ArgumentException(
            "The prior and the fixed values leave only extreme or impossible values, which the sampler cannot reach; choose wider ones.");
    }

    /// <summary>A free parameter, with its prior and the part of its domain on which that prior lies.</summary>
    internal readonly record struct Axis(Parameter Parameter, Prior Prior, Interval Support);
}

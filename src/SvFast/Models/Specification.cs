using SvFast.Observations;
using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>A model as the engine sees it: its parts, its prior and its fixed values.</summary>
internal sealed record Specification(ObservationModel Observation, StateEquation State)
{
    public bool HasLeverage { get; init; }

    public bool InMean { get; init; }

    public MeanEquation Mean { get; init; } = MeanEquation.Zero;

    public VarianceRegressors VarianceRegressors { get; init; } = VarianceRegressors.None;

    public bool HasVarianceRegressors => VarianceRegressors.Count > 0;

    /// <summary>The number of days for which the mean and the variance both have their regressors.</summary>
    public int DaysCovered => Math.Min(new MeanTracker(Mean).Regressors.DaysCovered, VarianceRegressors.Track().DaysCovered);

    public MeasureKind Measure { get; init; }

    public bool HasMeasure => Measure != MeasureKind.None;

    public Priors Priors { get; init; } = Priors.Stochvol;

    /// <summary>NaN where a parameter is free.</summary>
    public SvParameters FixedValues { get; init; } = SvParameters.Filled(double.NaN);

    public string Name =>
        (State.Family ?? (InMean ? (HasLeverage ? "svml" : "svm") : HasLeverage ? "asv" : "sv")) + Observation.Suffix + State.Suffix;

    public Parameter[] Parameters =>
    [
        Parameter.Mu,
        Parameter.Phi,
        Parameter.Sigma,
        .. If(HasLeverage, Parameter.Rho),
        .. Parameter.LaterComponents[..(3 * (State.Components - 1))],
        .. Observation.Parameters,
        .. If(InMean, Parameter.Beta),
        .. State.LinkParameters,
        .. HasMeasure ? MeasureEquation.Parameters : [],
        .. Mean.Parameters,
        .. VarianceRegressors.Parameters,
    ];

    /// <summary>The samplers that can fit the model, with the default first. The guided sampler brings its block form.</summary>
    public Sampler[] Samplers =>
    [
        .. Observation.Samplers.Intersect(State.Samplers)
            .Where(sampler => !(HasMeasure || HasVarianceRegressors) || sampler == Sampler.Guided)
            .SelectMany(sampler => sampler == Sampler.Guided ? [sampler, Sampler.GuidedBlock] : (Sampler[])[sampler]),
    ];

    /// <summary>This model, if its parts go together.</summary>
    public Specification Supported()
    {
        string? conflict = InMean && !Observation.IsNormal
            ? "Volatility in mean needs normal errors"
            : MeasureConflict() ?? State.Conflict(this) ?? Observation.Conflict(this) ?? SamplerConflict();
        return conflict is null ? this : throw new ArgumentException($"{conflict}; drop one of the two.");
    }

    public FixedModel At(in SvParameters parameters) => new(this, parameters);

    public bool IsFixed(Parameter parameter) => !double.IsNaN(FixedValues[parameter]);

    public Parameter Find(string name) => Array.Find(Parameters, parameter => parameter.Name == name) ?? throw Guard.Argument(
        nameof(name), $"The model {Name} has no parameter '{name}'; it has {string.Join(", ", Parameters.Select(p => p.Name))}.");

    /// <summary>The values, if they are this model's and within their limits.</summary>
    public SvParameters Checked(SvParameters parameters)
    {
        Parameter[] own = Supported().Parameters;
        Array.ForEach(own, parameter => parameter.Check(parameters[parameter], nameof(parameters)));
        if (Parameter.All.Except(own).FirstOrDefault(parameter => parameters[parameter] != 0) is { } foreign)
        {
            string part = foreign == Parameter.Rho ? "leverage" : foreign.Role == Role.Measure ? "measure" : foreign.Name;
            throw Guard.Argument(
                nameof(parameters), $"The model {Name} has no {part}; leave {foreign.Name} at zero, or choose a model that has it.");
        }

        return State.Fault(parameters) is { } fault ? throw new ArgumentException(fault, nameof(parameters)) : parameters;
    }

    /// <summary>The same, for values that must describe the errors too.</summary>
    public SvParameters Complete(SvParameters parameters)
    {
        bool hasMixture = parameters.ErrorMixture is not null;
        return hasMixture == Observation.IsNonparametric
            ? Checked(parameters)
            : throw Guard.Argument(
                nameof(parameters), $"The model {Name} {(hasMixture ? "takes no" : "needs an")} ErrorMixture among its parameters.");
    }

    private string? MeasureConflict() =>
        !HasMeasure ? null
        : !Observation.HasClosedForm ? $"A measure needs errors in closed form, normal or Johnson SU, and {Name} has others"
        : State.Components > 1 ? $"A measure needs a single autoregression, and {Name} has several"
        : null;

    // A law that lists no sampler is for simulating and filtering alone, with any state equation.
    private string? SamplerConflict() =>
        Observation.Samplers.Length == 0 || Samplers.Length > 0 ? null
        : HasVarianceRegressors ? $"Variance regressors need the guided sampler, which cannot fit {Name}"
        : $"No sampler can fit {Name}, as none suits both its errors and its state equation";

    private static Parameter[] If(bool condition, Parameter parameter) => condition ? [parameter] : [];
}

using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>A model as the engine sees it: its parts, its prior and its fixed values. Every rule on what goes with what is here.</summary>
internal sealed record Specification
{
    public static string[] Presets { get; } =
    [
        "sv", "asv", "sv-t", "asv-t", "sv-g", "asv-g", "svm", "svml", "sv-boxcox", "asv-boxcox", "superposition", "sv-dp", "asv-dp",
    ];

    public bool HasLeverage { get; init; }

    public ErrorLaw ErrorLaw { get; init; }

    public bool InMean { get; init; }

    public bool BoxCox { get; init; }

    public int Components { get; init; } = 1;

    public MeanEquation Mean { get; init; } = MeanEquation.Zero;

    public Priors Priors { get; init; } = Priors.Stochvol;

    /// <summary>NaN where a parameter is free.</summary>
    public SvParameters Held { get; init; } = Parameter.All.Aggregate(default(SvParameters), (all, one) => all.With(one, double.NaN));

    public string Name =>
        (Components > 1 ? "superposition" : InMean ? (HasLeverage ? "svml" : "svm") : HasLeverage ? "asv" : "sv")
        + ErrorLaw switch { ErrorLaw.StudentT => "-t", ErrorLaw.NormalLogNormal => "-g", ErrorLaw.DirichletProcess => "-dp", _ => "" }
        + (BoxCox ? "-boxcox" : "");

    public Parameter[] Parameters =>
    [
        Parameter.Mu, Parameter.Phi, Parameter.Sigma, .. If(HasLeverage, Parameter.Rho),
        .. Parameter.LaterComponents[..(3 * (Components - 1))],
        .. If(ErrorLaw == ErrorLaw.StudentT, Parameter.Nu), .. If(ErrorLaw == ErrorLaw.NormalLogNormal, Parameter.Tau2),
        .. If(InMean, Parameter.Beta), .. If(BoxCox, Parameter.Delta), .. Mean.Parameters,
    ];

    public bool HasScales => ErrorLaw is ErrorLaw.StudentT or ErrorLaw.NormalLogNormal;

    public bool IsDirichlet => ErrorLaw == ErrorLaw.DirichletProcess;

    /// <summary>Whether each sweep also draws scales or coefficients, which changes the returns that the path's sampler sees.</summary>
    public bool HasMeasurementStep => HasScales || InMean || Mean.Count > 0;

    /// <summary>The samplers that can fit the model, the best first.</summary>
    public Sampler[] Samplers =>
        BoxCox ? [Sampler.Block] : Components > 1 || IsDirichlet ? [Sampler.Mixture] : [Sampler.Mixture, Sampler.Block, Sampler.SingleMove];

    /// <summary>The model of this name, with two components if it has several.</summary>
    public static Specification Parse(string name)
    {
        string[] words = (name ?? "").Split('-');
        Specification model = new()
        {
            HasLeverage = words[0] is "asv" or "svml" or "superposition",
            InMean = words[0] is "svm" or "svml",
            Components = words[0] == "superposition" ? 2 : 1,
            BoxCox = words[^1] == "boxcox",
        };
        return Enum.GetValues<ErrorLaw>().Select(law => model with { ErrorLaw = law }).FirstOrDefault(one => one.Name == name)?.Supported()
            ?? throw Guard.Argument(nameof(name), $"There is no model '{name}'; choose one of {string.Join(", ", Presets)}.");
    }

    /// <summary>This model, if its parts go together.</summary>
    public Specification Supported()
    {
        string? clash = this switch
        {
            { InMean: true, ErrorLaw: not ErrorLaw.Normal } => "Volatility in mean needs normal errors",
            { Components: > 1, InMean: true } => "Superposition does not combine with volatility in mean",
            { Components: > 1, BoxCox: true } => "Superposition does not combine with Box-Cox volatility",
            { Components: > 1, HasLeverage: false } => "Superposition always has leverage, though each rho can be fixed at 0",
            { IsDirichlet: true } and ({ Components: > 1 } or { BoxCox: true } or { Mean.Count: > 0 }) =>
                "Dirichlet-process errors do not combine with superposition, Box-Cox volatility or a mean equation",
            _ => null,
        };
        return clash is null ? this : throw new ArgumentException($"{clash}; drop one of the two.");
    }

    public bool IsFixed(Parameter parameter) => !double.IsNaN(Held[parameter]);

    public Parameter Find(string name) => Array.Find(Parameters, parameter => parameter.Name == name) ?? throw Guard.Argument(
        nameof(name), $"The model {Name} has no parameter '{name}'; it has {string.Join(", ", Parameters.Select(p => p.Name))}.");

    /// <summary>The values, if they are this model's and within reach.</summary>
    public SvParameters Checked(SvParameters parameters)
    {
        Parameter[] own = Supported().Parameters;
        Array.ForEach(own, parameter => parameter.Check(parameters[parameter], nameof(parameters)));
        if (Parameter.All.Except(own).FirstOrDefault(parameter => parameters[parameter] != 0) is { } foreign)
        {
            string part = foreign == Parameter.Rho ? "leverage" : foreign.Name;
            throw Guard.Argument(
                nameof(parameters), $"The model {Name} has no {part}; leave {foreign.Name} at zero, or choose a model that has it.");
        }

        return !parameters.IsCoherent
            ? throw Guard.Argument(nameof(parameters), $"Give the components by falling phi, with squares of rho that sum to under 1.")
            : !States.BoxCox.IsValid(parameters.Mu, parameters.Delta)
            ? throw Guard.Argument(nameof(parameters), $"1 + delta mu must be positive; bring one of them nearer to zero.")
            : parameters;
    }

    /// <summary>The same, for values that must describe the errors too.</summary>
    public SvParameters Complete(SvParameters parameters) => IsDirichlet == parameters.ErrorMixture is not null
        ? Checked(parameters)
        : throw Guard.Argument(
            nameof(parameters), $"The model {Name} {(IsDirichlet ? "needs an" : "takes no")} ErrorMixture among its parameters.");

    private static Parameter[] If(bool condition, Parameter parameter) => condition ? [parameter] : [];
}

using SvFast.Models;

namespace SvFast;

/// <summary>
/// An independent prior for each parameter. Start from a preset and change what you like:
/// <c>Priors.Omori with { Rho = Prior.Beta(4, 4) }</c>.
/// </summary>
public sealed record Priors
{
    private Priors()
    {
    }

    /// <summary>The defaults of the stochvol package, and ours: weak, and all but free of the returns' units.</summary>
    public static Priors Stochvol { get; } = new();

    /// <summary>The prior of Omori, Chib, Shephard and Nakajima (2007), meant for daily returns in percent.</summary>
    public static Priors Omori { get; } = new()
    {
        Mu = Prior.Normal(0, 1),
        Phi = Prior.Beta(20, 1.5),
        SigmaSquared = Prior.InverseGamma(2.5, 0.025),
        Rho = Prior.Uniform(-1, 1),
    };

    /// <summary>The diffuse prior of Hiraki, Chib and Omori's paper on volatility in mean, meant for returns in percent.</summary>
    public static Priors Hiraki { get; } = new()
    {
        Mu = Prior.Normal(0, 3),
        Phi = Prior.Uniform(-1, 1),
        SigmaSquared = Prior.InverseGamma(0.0005, 0.0005),
        Rho = Prior.Uniform(-1, 1),
    };

    /// <summary>The prior of μ: normal or uniform.</summary>
    public Prior Mu { get; init => field = Checked(Parameter.Mu, value); } = Prior.Normal(0, 100);

    /// <summary>The prior of φ: beta, uniform or normal.</summary>
    public Prior Phi { get; init => field = Checked(Parameter.Phi, value); } = Prior.Beta(5, 1.5);

    /// <summary>The prior of σ²: any but beta. A half-normal σ of scale s is <c>Prior.Gamma(0.5, 0.5 / (s * s))</c>.</summary>
    public Prior SigmaSquared { get; init => field = Checked(Parameter.Sigma, value); } = Prior.Gamma(0.5, 0.5);

    /// <summary>The prior of ρ: beta, uniform or normal.</summary>
    public Prior Rho { get; init => field = Checked(Parameter.Rho, value); } = Prior.Beta(4, 4);

    /// <summary>The preset called <c>stochvol</c>, <c>omori</c> or <c>hiraki</c>.</summary>
    public static Priors FromName(string name) => name switch
    {
        "stochvol" => Stochvol,
        "omori" => Omori,
        "hiraki" => Hiraki,
        _ => throw Errors.Argument(nameof(name), $"There is no prior preset '{name}'; choose stochvol, omori or hiraki."),
    };

    /// <summary>A copy with another prior for <c>mu</c>, <c>phi</c>, <c>sigma2</c> or <c>rho</c>, for priors that come as text.</summary>
    public Priors With(string name, Prior prior) =>
        Array.Find(Parameter.All, parameter => parameter.PriorName == name)?.WithPrior(this, prior)
        ?? throw Errors.Argument(
            nameof(name), $"'{name}' takes no prior; choose one of {string.Join(", ", Parameter.All.Select(p => p.PriorName))}.");

    private static Prior Checked(Parameter parameter, Prior value)
    {
        ArgumentNullException.ThrowIfNull(value);
        (double lower, double upper) = parameter.Domain;
        return value.Support(parameter.Domain) is not null
            ? value
            : throw Errors.Argument(
                nameof(value), $"{value} does not suit {parameter.PriorName}; choose a prior that lies between {lower} and {upper}.");
    }
}

using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// An independent prior for each parameter. Start from a preset and change what you like:
/// <c>Priors.Omori with { Rho = Prior.Beta(4, 4) }</c>.
/// </summary>
public sealed record Priors
{
    private Slots<Prior> _slots = Slots<Prior>.Of(parameter => parameter.DefaultPrior);

    private Priors()
    {
    }

    /// <summary>Every component gets the given priors.</summary>
    private Priors(Prior phi, Prior sigmaSquared, Prior rho)
    {
        for (int i = 0; i < Parameter.MaxComponents; i++)
        {
            int slot = Parameter.FirstSlotOf(i);
            _slots[slot] = phi;
            _slots[slot + 1] = sigmaSquared;
            _slots[slot + 2] = rho;
        }
    }

    /// <summary>The defaults of the stochvol package, and ours: weak, and all but free of the returns' units.</summary>
    public static Priors Stochvol { get; } = new();

    /// <summary>The prior of Omori, Chib, Shephard and Nakajima (2007), meant for daily returns in percent.</summary>
    public static Priors Omori { get; } = new(Prior.Beta(10, 10), Prior.InverseGamma(2.5, 0.025), Prior.Beta(10, 10))
    {
        Mu = Prior.Normal(0, 1),
        Phi = Prior.Beta(20, 1.5),
        Rho = Prior.Uniform(-1, 1),
        Nu = Prior.Gamma(16, 0.8),
    };

    /// <summary>The diffuse prior of Hiraki, Chib and Omori's paper on volatility in mean, meant for returns in percent.</summary>
    public static Priors Hiraki { get; } =
        new(Prior.Uniform(-1, 1), Prior.InverseGamma(0.0005, 0.0005), Prior.Uniform(-1, 1)) { Mu = Prior.Normal(0, 3) };

    /// <summary>
    /// <see cref="Stochvol"/> with φ held near 0.99, the persistence of daily volatility, which a few years of returns underrate. It suits
    /// daily returns only.
    /// </summary>
    public static Priors Daily { get; } = Stochvol with { Phi = Prior.Beta(1500, 8) };

    /// <summary>The prior of μ: normal or uniform.</summary>
    public Prior Mu { get => this[Parameter.Mu]; init => Set(Parameter.Mu, value); }

    /// <summary>The prior of φ: beta, uniform or normal.</summary>
    public Prior Phi { get => this[Parameter.Phi]; init => Set(Parameter.Phi, value); }

    /// <summary>The prior of σ²: any but beta. A half-normal σ of scale s is <c>Prior.Gamma(0.5, 0.5 / (s * s))</c>.</summary>
    public Prior SigmaSquared { get => this[Parameter.Sigma]; init => Set(Parameter.Sigma, value); }

    /// <summary>The prior of ρ: beta, uniform or normal.</summary>
    public Prior Rho { get => this[Parameter.Rho]; init => Set(Parameter.Rho, value); }

    /// <summary>The prior of ν, cut off below 2: any but beta.</summary>
    public Prior Nu { get => this[Parameter.Nu]; init => Set(Parameter.Nu, value); }

    /// <summary>The prior of τ²: any but beta.</summary>
    public Prior Tau2 { get => this[Parameter.Tau2]; init => Set(Parameter.Tau2, value); }

    /// <summary>The prior of <see cref="SvParameters.Tail"/>: any but beta. A normal one is cut off below zero.</summary>
    public Prior Tail { get => this[Parameter.Tail]; init => Set(Parameter.Tail, value); }

    /// <summary>The prior of <see cref="SvParameters.Skew"/>: normal or uniform.</summary>
    public Prior Skew { get => this[Parameter.Skew]; init => Set(Parameter.Skew, value); }

    /// <summary>The prior of β: normal.</summary>
    public Prior Beta { get => this[Parameter.Beta]; init => Set(Parameter.Beta, value); }

    /// <summary>The prior of δ: normal or uniform.</summary>
    public Prior Delta { get => this[Parameter.Delta]; init => Set(Parameter.Delta, value); }

    /// <summary>Any prior by its name: a parameter's, but <c>sigma2</c> for σ² and <c>sigma2_2</c> for the second component's.</summary>
    public Prior this[string name] => this[Find(name)];

    internal Prior this[Parameter parameter] => _slots[parameter.Slot] ?? parameter.DefaultPrior;

    /// <summary>The preset called <c>stochvol</c>, <c>omori</c>, <c>hiraki</c> or <c>daily</c>.</summary>
    public static Priors FromName(string name) => name switch
    {
        "stochvol" => Stochvol,
        "omori" => Omori,
        "hiraki" => Hiraki,
        "daily" => Daily,
        _ => throw Guard.Argument(nameof(name), $"There is no prior preset '{name}'; choose stochvol, omori, hiraki or daily."),
    };

    /// <summary>A copy with another prior under one name, such as <c>sigma2</c>, <c>phi_2</c> or <c>intercept</c>.</summary>
    public Priors With(string name, Prior prior)
    {
        Priors copy = this with { };
        copy.Set(Find(name), prior);
        return copy;
    }

    private static Parameter Find(string name) => Array.Find(Parameter.All, parameter => parameter.PriorName == name)
        ?? throw Guard.Argument(nameof(name), $"'{name}' takes no prior; name a parameter such as mu, phi or rho, or sigma2 for sigma.");

    private void Set(Parameter parameter, Prior value)
    {
        ArgumentNullException.ThrowIfNull(value);
        (double lower, double upper) = parameter.Domain;
        if (parameter.Role == Role.Coefficient && value.Family != PriorFamily.Normal)
        {
            throw Guard.Argument(nameof(value), $"{value} does not suit {parameter.Name}; choose a normal prior.");
        }

        _slots[parameter.Slot] = value.Support(parameter.Domain) is not null
            ? value
            : throw Guard.Argument(
                nameof(value), $"{value} does not suit {parameter.PriorName}; choose a prior that lies between {lower} and {upper}.");
    }
}

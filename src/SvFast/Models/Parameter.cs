namespace SvFast.Models;

/// <summary>All that the engine knows about one parameter. Code elsewhere loops over these rather than naming them.</summary>
internal sealed class Parameter
{
    public static Parameter Mu { get; } = new()
    {
        Name = "mu",
        Domain = Interval.Real,
        Reach = new(-500, 500),
        Get = values => values.Mu,
        With = (values, value) => values with { Mu = value },
        PriorIn = priors => priors.Mu,
        WithPrior = (priors, prior) => priors with { Mu = prior },
    };

    public static Parameter Phi { get; } = new()
    {
        Name = "phi",
        Domain = Interval.Correlation,
        Reach = new(-1 + 1e-7, 1 - 1e-7),
        Start = new(0.8, 0.98),
        Get = values => values.Phi,
        With = (values, value) => values with { Phi = value },
        PriorIn = priors => priors.Phi,
        WithPrior = (priors, prior) => priors with { Phi = prior },
    };

    public static Parameter Sigma { get; } = new()
    {
        Name = "sigma",
        PriorIsOnSquare = true,
        Domain = Interval.Positive,
        Reach = new(1e-9, 20),
        Start = new(0.02, 0.2),
        Get = values => values.Sigma,
        With = (values, value) => values with { Sigma = value },
        PriorIn = priors => priors.SigmaSquared,
        WithPrior = (priors, prior) => priors with { SigmaSquared = prior },
    };

    public static Parameter Rho { get; } = new()
    {
        Name = "rho",
        Domain = Interval.Correlation,
        Reach = new(-1 + 1e-5, 1 - 1e-5),
        Start = new(-0.6, 0.2),
        Get = values => values.Rho,
        With = (values, value) => values with { Rho = value },
        PriorIn = priors => priors.Rho,
        WithPrior = (priors, prior) => priors with { Rho = prior },
    };

    public static Parameter[] All { get; } = [Mu, Phi, Sigma, Rho];

    public required string Name { get; init; }

    public bool PriorIsOnSquare { get; init; }

    /// <summary>The name of the quantity that carries the prior.</summary>
    public string PriorName => PriorIsOnSquare ? Name + "2" : Name;

    /// <summary>Where the quantity that carries the prior lives.</summary>
    public required Interval Domain { get; init; }

    /// <summary>The values that single precision can handle. The samplers give zero density to the rest.</summary>
    public required Interval Reach { get; init; }

    /// <summary>Chains start spread over this range of the quantity that carries the prior; μ's is relative to the data's scale.</summary>
    public Interval Start { get; init; } = new(-1, 1);

    public required Func<SvParameters, double> Get { get; init; }

    public required Func<SvParameters, double, SvParameters> With { get; init; }

    public required Func<Priors, Prior> PriorIn { get; init; }

    public required Func<Priors, Prior, Priors> WithPrior { get; init; }

    public void Check(double value, string argument)
    {
        if (!Reach.Contains(value))
        {
            throw Errors.Argument(argument, $"{Name} is {value}; give a value strictly between {Reach.Lower:G7} and {Reach.Upper:G7}.");
        }
    }
}

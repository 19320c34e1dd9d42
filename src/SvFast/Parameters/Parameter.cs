namespace SvFast.Parameters;

/// <summary>Which step of a sweep draws a parameter.</summary>
internal enum Role
{
    /// <summary>A parameter of the state equation, drawn with the path.</summary>
    State,

    /// <summary>A parameter of the errors' law, drawn with their latent scales.</summary>
    Tail,

    /// <summary>A parameter of the measure's equation, which only the guided sampler draws.</summary>
    Measure,

    /// <summary>A regression coefficient, with a normal prior. One of the mean has a normal conditional posterior too.</summary>
    Coefficient,
}

/// <summary>
/// All that the engine knows about one parameter, and the table of those that users can name. Draws, summaries, files and reports loop
/// over a model's parameters rather than naming them.
/// </summary>
/// <param name="Name">Its name everywhere.</param>
/// <param name="Slot">Its place in <see cref="SvParameters"/> and <see cref="Priors"/>.</param>
internal sealed record Parameter(string Name, int Slot)
{
    public const int MaxComponents = 4, MaxLags = 10, MaxRegressors = 20, MaxVarianceRegressors = 16;

    /// <summary>The first of two slots that the table leaves free, for a law that is being tried outside it.</summary>
    public const int SpareSlot = VarianceSlot + MaxVarianceRegressors;

    public const int Slots = SpareSlot + 2;

    private const int LaterComponentsSlot = 8, InterceptSlot = LaterComponentsSlot + (3 * (MaxComponents - 1));

    private const int TailSlot = InterceptSlot + 1 + MaxLags + MaxRegressors, MeasureSlot = TailSlot + 2;

    private const int VarianceSlot = MeasureSlot + 4;

    public static Parameter Mu { get; } = new("mu", 0)
    {
        Description = "The log variance reverts to mu.",
        Limits = new(-500, 500),
        Start = new(-1, 1),
        DefaultPrior = Prior.Normal(0, 100),
    };

    public static Parameter Phi { get; } = new("phi", 1)
    {
        Description = "Its persistence from day to day is phi.",
        Domain = Interval.Correlation,
        Limits = new(-1 + 1e-7, 1 - 1e-7),
        Start = new(0.8, 0.98),
        DefaultPrior = Prior.Beta(5, 1.5),
    };

    public static Parameter Sigma { get; } = new("sigma", 2)
    {
        Description = "Its daily shocks have the size sigma.",
        Domain = Interval.Positive,
        PriorIsOnSquare = true,
        Limits = new(1e-9, 20),
        Start = new(0.02, 0.2),
        DefaultPrior = Prior.Gamma(0.5, 0.5),
    };

    public static Parameter Rho { get; } = new("rho", 3)
    {
        Description = "The shocks' correlation with the day's return is rho.",
        Domain = Interval.Correlation,
        Limits = new(-1 + 1e-5, 1 - 1e-5),
        Start = new(-0.6, 0.2),
        DefaultPrior = Prior.Beta(4, 4),
    };

    public static Parameter Nu { get; } = new("nu", 4)
    {
        Description = "The errors are Student-t with nu degrees of freedom, so returns vary more than the volatility shown for past days.",
        Role = Role.Tail,
        Domain = new(2, double.PositiveInfinity),
        Limits = new(2, 1e4),
        Start = new(6, 30),
        DefaultPrior = Prior.Exponential(0.1, 2),
    };

    public static Parameter Tau2 { get; } = new("tau2", 5)
    {
        Description = "Each day's variance is multiplied by a log-normal whose logarithm has variance tau2.",
        Role = Role.Tail,
        Domain = Interval.Positive,
        Limits = new(1e-6, 10),
        Start = new(0.05, 0.5),
        DefaultPrior = Prior.Gamma(1, 1),
    };

    public static Parameter Tail { get; } = new("tail", TailSlot)
    {
        Description = "The errors have Johnson's SU law, which is normal where tail is zero and has heavier tails as it grows.",
        Role = Role.Tail,
        Domain = Interval.Positive,
        Limits = new(1e-9, 3),
        Start = new(0.3, 0.6),
        DefaultPrior = Prior.Normal(0, 0.5),
    };

    public static Parameter Skew { get; } = new("skew", TailSlot + 1)
    {
        Description = "A negative skew makes large losses likelier than large gains.",
        Role = Role.Tail,
        Limits = new(-5, 5),
        Start = new(-0.2, 0.1),
        DefaultPrior = Prior.Normal(0, 0.3),
    };

    public static Parameter Beta { get; } = new("beta", 6)
    {
        Description = "The mean return is beta times the volatility.",
        Role = Role.Coefficient,
        Limits = new(-20, 20),
        DefaultPrior = Prior.Normal(0, 1),
    };

    public static Parameter Delta { get; } = new("delta", 7)
    {
        Description = "In place of the logarithm stands a Box-Cox transform with power delta.",
        Limits = new(-10, 10),
        Start = new(-0.02, 0.02),
        DefaultPrior = Prior.Normal(-0.25, Math.Sqrt(2)),
    };

    public static Parameter MeasureBias { get; } = new("m_bias", MeasureSlot)
    {
        Description = "The log of each day's measure is its log variance plus m_bias.",
        Role = Role.Measure,
        Limits = new(-500, 500),
        DefaultPrior = Prior.Normal(0, 10),
    };

    public static Parameter MeasureSign { get; } = new("m_sign", MeasureSlot + 1)
    {
        Description = "With a negative m_sign the measure is larger on the day of a loss.",
        Role = Role.Measure,
        Limits = new(-10, 10),
        Start = new(-0.15, 0),
        DefaultPrior = Prior.Normal(0, 1),
    };

    public static Parameter MeasureSize { get; } = new("m_size", MeasureSlot + 2)
    {
        Description = "It grows with the size of the day's own return through m_size.",
        Role = Role.Measure,
        Limits = new(-10, 10),
        Start = new(0.4, 0.7),
        DefaultPrior = Prior.Normal(0, 1),
    };

    public static Parameter MeasureNoise { get; } = new("m_noise", MeasureSlot + 3)
    {
        Description = "Its own noise has the size m_noise.",
        Role = Role.Measure,
        Domain = Interval.Positive,
        Limits = new(1e-3, 20),
        Start = new(0.5, 0.7),
        DefaultPrior = Prior.Normal(0, 1),
    };

    /// <summary>φ, σ and ρ of each component after the first.</summary>
    public static Parameter[] LaterComponents { get; } = [.. Enumerable.Range(1, MaxComponents - 1).SelectMany(OfComponent)];

    public static Parameter Intercept { get; } = Coefficient("intercept", InterceptSlot, 100, "The mean return has an intercept.");

    public static Parameter[] Lags { get; } =
    [
        .. Enumerable.Range(1, MaxLags)
            .Select(lag => Coefficient($"ar{lag}", InterceptSlot + lag, 1, "The mean depends on earlier returns through ar1 and so on.")),
    ];

    public static Parameter[] Regressors { get; } =
    [
        .. Enumerable.Range(1, MaxRegressors)
            .Select(i => Coefficient($"x{i}", InterceptSlot + MaxLags + i, 100, "The regressors' coefficients are x1 and so on.")),
    ];

    public static Parameter[] VarianceRegressors { get; } =
    [
        .. Enumerable.Range(1, MaxVarianceRegressors).Select(i => Coefficient(
            $"v{i}", VarianceSlot + i - 1, 100, "Regressors add to the day's log variance, with the coefficients v1 and so on.")),
    ];

    public static Parameter[] All { get; } =
    [
        Mu, Phi, Sigma, Rho, Nu, Tau2, Tail, Skew, Beta, Delta, .. LaterComponents, Intercept, .. Lags, .. Regressors,
        MeasureBias, MeasureSign, MeasureSize, MeasureNoise, .. VarianceRegressors,
    ];

    /// <summary>A sentence for a reader who has not met the model. The members of a numbered series share one.</summary>
    public required string Description { get; init; }

    public Role Role { get; init; }

    /// <summary>The domain of the quantity that the prior is for: the parameter, or its square.</summary>
    public Interval Domain { get; init; } = Interval.Real;

    /// <summary>Whether the prior is for the parameter's square, as for σ.</summary>
    public bool PriorIsOnSquare { get; private init; }

    /// <summary>The values that single precision can handle, within the domain. The samplers give zero density to the rest.</summary>
    public required Interval Limits { get; init; }

    /// <summary>
    /// The range of the chains' initial values, on the prior's scale. For μ it is relative to the log of the series' squared scale.
    /// </summary>
    public Interval Start { get; init; }

    /// <summary>The prior in every preset that does not name another.</summary>
    public required Prior DefaultPrior { get; init; }

    /// <summary>The name of the quantity that carries the prior.</summary>
    public string PriorName => PriorIsOnSquare ? Name.Insert(Sigma.Name.Length, "2") : Name;

    /// <summary>The slot of a component's φ, which its σ and ρ follow.</summary>
    public static int FirstSlotOf(int component) => component == 0 ? 1 : LaterComponentsSlot + (3 * (component - 1));

    public static Parameter Named(string name) => Array.Find(All, parameter => parameter.Name == name)
        ?? throw Guard.Argument(nameof(name), $"No model has a parameter '{name}'; a model lists its own in ParameterNames.");

    public bool Equals(Parameter? other) => Slot == other?.Slot;

    public override int GetHashCode() => Slot;

    public void Check(double value, string argument)
    {
        if (!Limits.Contains(value))
        {
            throw Guard.Argument(argument, $"{Name} is {value}; give a value strictly between {Limits.Lower:G7} and {Limits.Upper:G7}.");
        }
    }

    private static Parameter[] OfComponent(int index)
    {
        const string Sentence = "Faster components, numbered from 2, add to it in the same way.";
        int slot = FirstSlotOf(index);
        double top = 1.1 - (0.35 * index);
        return
        [
            Phi with { Name = $"phi_{index + 1}", Slot = slot, Description = Sentence, Start = new(top - 0.3, top) },
            Sigma with { Name = $"sigma_{index + 1}", Slot = slot + 1, Description = Sentence },
            Rho with { Name = $"rho_{index + 1}", Slot = slot + 2, Description = Sentence, Start = new(-0.3, 0.1) },
        ];
    }

    private static Parameter Coefficient(string name, int slot, double priorDeviation, string description) =>
        new(name, slot)
        {
            Description = description,
            Role = Role.Coefficient,
            Limits = new(-1e100, 1e100),
            DefaultPrior = Prior.Normal(0, priorDeviation),
        };
}

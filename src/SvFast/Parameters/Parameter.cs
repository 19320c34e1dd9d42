namespace SvFast.Parameters;

/// <summary>Which step of a sweep draws a parameter.</summary>
internal enum Role
{
    /// <summary>It shapes the log variance, and moves with the path.</summary>
    State,

    /// <summary>It shapes the errors' scales, and moves with them.</summary>
    Tail,

    /// <summary>The return is linear in it, so its prior is normal and it has a normal law given the rest.</summary>
    Coefficient,
}

/// <summary>All that the engine knows about one parameter. Code elsewhere loops over these rather than naming them.</summary>
/// <param name="Name">Its name everywhere.</param>
/// <param name="Slot">Its place in <see cref="SvParameters"/> and <see cref="Priors"/>.</param>
/// <param name="Domain">Where the quantity that carries the prior lives.</param>
/// <param name="Reach">The values that single precision can handle. The samplers give zero density to the rest.</param>
/// <param name="Start">Chains start spread over this range of the prior's quantity; μ's is relative to the data's scale.</param>
/// <param name="Role">The step that draws it.</param>
internal sealed record Parameter(string Name, int Slot, Interval Domain, Interval Reach, Interval Start, Role Role = Role.State)
{
    public const int MaxComponents = 4, MaxLags = 10, MaxRegressors = 20, Slots = InterceptSlot + 1 + MaxLags + MaxRegressors;

    private const int LaterComponentsSlot = 8, InterceptSlot = LaterComponentsSlot + (3 * (MaxComponents - 1));

    public static Parameter Mu { get; } = new("mu", 0, Interval.Real, new(-500, 500), new(-1, 1));

    public static Parameter Phi { get; } = new("phi", 1, Interval.Correlation, new(-1 + 1e-7, 1 - 1e-7), new(0.8, 0.98));

    public static Parameter Sigma { get; } = new("sigma", 2, Interval.Positive, new(1e-9, 20), new(0.02, 0.2)) { PriorIsOnSquare = true };

    public static Parameter Rho { get; } = new("rho", 3, Interval.Correlation, new(-1 + 1e-5, 1 - 1e-5), new(-0.6, 0.2));

    public static Parameter Nu { get; } = new("nu", 4, new(2, double.PositiveInfinity), new(2, 1e4), new(6, 30), Role.Tail);

    public static Parameter Tau2 { get; } = new("tau2", 5, Interval.Positive, new(1e-6, 10), new(0.05, 0.5), Role.Tail);

    public static Parameter Beta { get; } = new("beta", 6, Interval.Real, new(-20, 20), default, Role.Coefficient);

    public static Parameter Delta { get; } = new("delta", 7, Interval.Real, new(-10, 10), new(-0.02, 0.02));

    /// <summary>φ, σ and ρ of each component after the first.</summary>
    public static Parameter[] LaterComponents { get; } = [.. Enumerable.Range(1, MaxComponents - 1).SelectMany(OfComponent)];

    public static Parameter Intercept { get; } = Coefficient("intercept", 0);

    public static Parameter[] Lags { get; } = [.. Enumerable.Range(1, MaxLags).Select(lag => Coefficient($"ar{lag}", lag))];

    public static Parameter[] Regressors { get; } = [.. Enumerable.Range(1, MaxRegressors).Select(i => Coefficient($"x{i}", MaxLags + i))];

    public static Parameter[] All { get; } =
        [Mu, Phi, Sigma, Rho, Nu, Tau2, Beta, Delta, .. LaterComponents, Intercept, .. Lags, .. Regressors];

    public bool PriorIsOnSquare { get; private init; }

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
        if (!Reach.Contains(value))
        {
            throw Guard.Argument(argument, $"{Name} is {value}; give a value strictly between {Reach.Lower:G7} and {Reach.Upper:G7}.");
        }
    }

    private static Parameter[] OfComponent(int index)
    {
        int slot = FirstSlotOf(index);
        double top = 1.1 - (0.35 * index);
        return
        [
            Phi with { Name = $"phi_{index + 1}", Slot = slot, Start = new(top - 0.3, top) },
            Sigma with { Name = $"sigma_{index + 1}", Slot = slot + 1 },
            Rho with { Name = $"rho_{index + 1}", Slot = slot + 2, Start = new(-0.3, 0.1) },
        ];
    }

    private static Parameter Coefficient(string name, int index) =>
        new(name, InterceptSlot + index, Interval.Real, new(-1e100, 1e100), default, Role.Coefficient);
}

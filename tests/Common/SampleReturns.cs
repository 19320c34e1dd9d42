namespace SvFast.Testing;

internal static class SampleReturns
{
    public static SvParameters Typical { get; } = new(mu: 0, phi: 0.95, sigma: 0.25, rho: -0.6);

    public static double[] Simulated(int length, long seed = 1, SvParameters? at = null) =>
        SvModel.Asv.Simulate(at ?? Typical, length, seed).Returns.ToArray();

    /// <summary>A model by its name, with a constant and one lag if "+ar1" follows, and a measure if "+measure" does.</summary>
    public static SvModel Named(string name) => SvModel.FromName(name.Split('+')[0]) with
    {
        Mean = name.Split('+').Contains("ar1") ? MeanEquation.Autoregressive(1) : MeanEquation.Zero,
        Measure = name.Split('+').Contains("measure") ? MeasureKind.Custom : MeasureKind.None,
    };

    /// <summary>Ordinary values for every parameter of a model.</summary>
    public static SvParameters TypicalOf(SvModel model)
    {
        SvParameters all = (Typical with { Nu = 6, Tau2 = 0.5, Tail = 0.5, Skew = -0.4, Beta = 0.4, Delta = -0.15 })
            .With("phi_2", 0.5).With("sigma_2", 0.3).With("rho_2", -0.4).With("phi_3", -0.2).With("sigma_3", 0.2).With("rho_3", 0.3)
            .With("m_bias", -0.5).With("m_sign", -0.2).With("m_size", 0.8).With("m_noise", 0.5)
            .With("intercept", 0.3).With("ar1", -0.2).With("x1", 0.5);
        return model.ToParameters(model.ParameterNames.ToDictionary(name => name, name => all[name])) with
        {
            ErrorMixture = model.ErrorLaw == ErrorLaw.DirichletProcess ? new([0.2, 0.6, 0.2], [-4, -0.7, 1], [3, 1.2, 0.7]) : null,
        };
    }

    public static double[] Simulated(SvModel model, int length, long seed = 1) =>
        model.Simulate(TypicalOf(model), length, seed).Returns.ToArray();

    public static MeasuredReturns Measured(SvModel model, int length, long seed = 1)
    {
        SimulatedSeries series = model.Simulate(TypicalOf(model), length, seed);
        return new(series.Returns, series.Measures);
    }

    /// <summary>So many dates from Monday to Friday, up to the last.</summary>
    public static DateTime[] Weekdays(DateTime last, int count) =>
    [
        .. Enumerable.Range(0, 2 * count).Select(back => last.AddDays(-back))
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(count).Reverse(),
    ];

    /// <summary>A copy with one return replaced.</summary>
    public static double[] With(this double[] returns, int day, double value) => [.. returns[..day], value, .. returns[(day + 1)..]];

    public static SvModel FixedAt(this SvModel model, SvParameters at) =>
        model.ParameterNames.Aggregate(model, (held, name) => held.Fix(name, at[name]));
}

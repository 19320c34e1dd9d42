using SvFast.Reference.Laws;

namespace SvFast.Reference;

/// <summary>A series to simulate, and the model to compute its references under.</summary>
/// <param name="Model">The engine's name for the model, with "+ar1" for an intercept and a lag.</param>
/// <param name="Prior">The name of a preset, or null for a case with no posterior.</param>
/// <param name="Seed">The seed of the series.</param>
/// <param name="Truth">The values behind the series, at which its likelihood and risk are computed.</param>
internal sealed record Case(string Model, string? Prior, int Seed, Values Truth)
{
    public const int Days = 300;

    // A run of days and some single ones; and the same with the first and the last day.
    private static readonly int[] Gaps = [17, 60, 61, 62, 63, 64, 121, 188, 189, 240];
    private static readonly int[] GapsAndEnds = [0, .. Gaps, Days - 1];

    private static readonly LogSquareMixture.Component[] ThreeComponents = [new(0.15, -4.5, 4), new(0.6, -0.9, 1.3), new(0.25, 0.8, 0.6)];

    public static Case[] All { get; } =
    [
        new("sv", "stochvol", 1, With(("mu", -9))) { MissingDays = Gaps },
        new("asv", "omori", 2, With(("rho", -0.6))) { MissingDays = GapsAndEnds },
        new("sv-t", "stochvol", 3, With(("nu", 5))),
        new("asv-t", "omori", 4, With(("rho", -0.6), ("nu", 8))) { MissingDays = Gaps, Points = 4096 },
        new("sv-g", "omori", 5, With(("tau2", 0.7))) { MissingDays = GapsAndEnds },
        new("asv-g", "stochvol", 6, With(("rho", -0.6), ("tau2", 0.5))) { Points = 4096 },
        new("svm", "hiraki", 7, With(("beta", 0.5))),
        new("svml", "hiraki", 8, With(("rho", -0.5), ("beta", 0.4))) { MissingDays = Gaps },

        // The quadrature converges slowly near the edge of the Box-Cox range. A small δ and a tight prior on σ keep the state from it.
        new("sv-boxcox", "omori", 9, With(("delta", 0.12))),
        new("asv-boxcox", "omori", 10, With(("rho", -0.5), ("delta", -0.15))),
        new("asv+ar1", "stochvol", 11, With(("rho", -0.6), ("intercept", 0.2), ("ar1", -0.25))) { MissingDays = Gaps },
        new("sv-dp", null, 12, With()) { ErrorMixture = ThreeComponents },
        new("asv-dp", null, 13, With(("rho", -0.6))) { ErrorMixture = ThreeComponents, MissingDays = Gaps },
        new("sv-su", "omori", 14, With(("phi", 0.95), ("sigma", 0.3), ("tail", 0.8), ("skew", 0.3))) { MissingDays = GapsAndEnds },
        new("asv-su", "daily", 15, With(("phi", 0.98), ("sigma", 0.3), ("rho", -0.6), ("tail", 0.7), ("skew", -0.4))),
    ];

    /// <summary>The one case whose returns come with measures.</summary>
    public static Case Measured { get; } = new(
        "asv+measure", "stochvol", 16, With(("rho", -0.6), ("m_bias", -2), ("m_sign", -0.2), ("m_size", 0.7), ("m_noise", 0.5)))
    {
        MissingDays = GapsAndEnds,
    };

    public int[] MissingDays { get; init; } = [];

    public LogSquareMixture.Component[]? ErrorMixture { get; init; }

    /// <summary>The size of the importance sample. Heavy tails with leverage get fewer, since a point costs ten times as much.</summary>
    public int Points { get; init; } = 8192;

    /// <summary>Volatility that moves enough for a short series to identify it, and the given values.</summary>
    private static Dictionary<string, double> With(params (string Name, double Value)[] others)
    {
        Dictionary<string, double> values = new() { ["mu"] = -0.3, ["phi"] = 0.85, ["sigma"] = 0.6 };
        foreach ((string name, double value) in others)
        {
            values[name] = value;
        }

        return values;
    }
}

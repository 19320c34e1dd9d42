namespace SvFast.Native.Options;

/// <summary>Reads the library's option records. The names are those of the command line's flags.</summary>
internal static class RunOptions
{
    public static long ReadSeed(this OptionReader given) => given.Long("seed") ?? FitOptions.DefaultSeed;

    public static int ReadLength(this OptionReader given) =>
        given.Integer("length") ?? throw new FormatException("The number of days to simulate is missing; give length.");

    public static FitOptions ReadFit(this OptionReader given)
    {
        given.Exclusive("draws", "ess", "max_draws");
        FitOptions options = new()
        {
            Seed = given.ReadSeed(),
            Sampler = given.Choice<Sampler>("sampler"),
            Correction = given.Choice<Correction>("correction") ?? default,
            Mixture = given.Choice<MixtureTable>("mixture") ?? default,
        };
        options = given.Apply(options, "ess", given.Integer, (all, value) => all with { TargetEss = value!.Value });
        options = given.Apply(options, "draws", given.Integer, (all, value) => all with { Draws = value });
        options = given.Apply(options, "max_draws", given.Integer, (all, value) => all with { MaxDraws = value });
        options = given.Apply(options, "chains", given.Integer, (all, value) => all with { Chains = value });
        options = given.Apply(options, "warmup", given.Integer, (all, value) => all with { Warmup = value });
        options = given.Apply(options, "thin", given.Integer, (all, value) => all with { Thin = value });
        return given.Apply(options, "threads", given.Integer, (all, value) => all with { Threads = value });
    }

    public static FilterOptions ReadFilter(this OptionReader given, int defaultDraws = 0)
    {
        FilterOptions options = new() { Seed = given.ReadSeed(), Kind = given.Choice<FilterKind>("filter"), ParameterDraws = defaultDraws };
        options = given.Apply(options, "particles", given.Integer, (all, value) => all with { Particles = value });
        return given.Apply(options, "parameter_draws", given.Integer, (all, value) => all with { ParameterDraws = value!.Value });
    }

    /// <summary>The levels and the side alone.</summary>
    public static ForecastOptions ReadRisk(this OptionReader given) => given.Apply(
        new ForecastOptions { Side = given.Choice<PositionSide>("side") ?? default }, "levels", given.Numbers,
        (all, levels) => all with { Levels = levels });

    public static ForecastOptions ReadForecast(this OptionReader given)
    {
        ForecastOptions options = given.ReadRisk() with { Seed = given.ReadSeed() };
        options = given.Apply(options, "horizon", given.Integer, (all, value) => all with { Horizon = value!.Value });
        options = given.Apply(options, "paths", given.Integer, (all, value) => all with { Paths = value!.Value });
        return given.Apply(
            options, "position", given.Number, (all, amount) => all with { Position = new(amount!.Value, given.ReadUnits()) });
    }

    /// <summary>There is no default: arrays are as often in fractions as in percent, and a guess would be wrong a hundredfold.</summary>
    public static ReturnUnits ReadUnits(this OptionReader given) => given.Choice<ReturnUnits>("units")
        ?? throw new FormatException("An amount of money needs the returns' units; give units as log-percent, log, percent or fraction.");

    public static BacktestOptions ReadBacktest(this OptionReader given)
    {
        ForecastOptions risk = given.ReadRisk();
        BacktestOptions options = new()
        {
            Expanding = given.Flag("expanding") ?? false,
            Levels = risk.Levels,
            Side = risk.Side,
            Fit = given.ReadFit(),
            Filter = given.ReadFilter(),
            Against = given.Choices<BacktestBaseline>("against") ?? Enum.GetValues<BacktestBaseline>(),
        };
        options = given.Apply(options, "window", given.Integer, (all, value) => all with { Window = value!.Value });
        return given.Apply(options, "refit_every", given.Integer, (all, value) => all with { RefitEvery = value!.Value });
    }
}

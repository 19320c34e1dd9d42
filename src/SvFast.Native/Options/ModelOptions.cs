namespace SvFast.Native.Options;

/// <summary>Reads a model. The names are those of the command line's flags.</summary>
internal static class ModelOptions
{
    private enum Zeros
    {
        Missing,
        Keep,
    }

    public static bool IsMultivariate(OptionReader given) =>
        given.Text("model") is { } name && Array.Exists(MultivariateModel.Presets, model => model.Name == name);

    public static SvModel ReadUnivariate(OptionReader given, Input? input) =>
        Configure(given, input, given.Text("model") ?? SvModel.Asv.Name);

    /// <summary>The named model with every other option. It has a measure and regressors if the data do.</summary>
    public static SvModel Configure(OptionReader given, Input? input, string name)
    {
        var model = SvModel.FromName(name);
        MeanEquation mean = given.Apply(MeanEquation.Zero, "mean", given.Text, (_, text) => MeanEquation.Parse(text));
        model = model with
        {
            Priors = ReadPriors(given, model.Priors),
            Demean = given.Flag("demean") ?? false,
            KeepZeros = given.Choice<Zeros>("zeros") == Zeros.Keep,
            Measure = given.Choice<MeasureKind>("measure") ?? (input?.Measures is null ? MeasureKind.None : MeasureKind.Custom),
            Mean = input?.Regressors is { } regressors ? mean.WithRegressors(regressors.Values, regressors.Count) : mean,
            VarianceRegressors = input?.VarianceRegressors is { } rows ? new(rows.Values, rows.Count) : VarianceRegressors.None,
        };
        model = given.Apply(model, "components", given.Integer, (all, count) => all with { Components = count!.Value });
        return given.Apply(
            model, "fix", given.NamedNumbers, (all, held) => held.Aggregate(all, (some, one) => some.Fix(one.Key, one.Value)));
    }

    public static MultivariateModel ReadMultivariate(OptionReader given)
    {
        var model = MultivariateModel.FromName(given.Text("model")!);
        model = model with
        {
            Priors = ReadPriors(given, model.Priors),
            Demean = given.Flag("demean") ?? false,
            KeepZeros = given.Choice<Zeros>("zeros") == Zeros.Keep,
            HasLeverage = given.Flag("leverage") ?? model.HasLeverage,
            InMean = given.Flag("in_mean") ?? model.InMean,
        };
        return given.Apply(model, "factors", given.Integer, (all, count) => all with { Factors = count!.Value });
    }

    public static Dictionary<string, double> ReadValues(OptionReader given) =>
        given.NamedNumbers("at") ?? throw new FormatException("Without a fit there are no parameters; give a value for each in at.");

    private static Priors ReadPriors(OptionReader given, Priors priors)
    {
        priors = given.Apply(priors, "prior", given.Text, (_, name) => Priors.FromName(name));
        return given.Apply(
            priors, "priors", given.NamedTexts,
            (all, own) => own.Aggregate(all, (some, one) => some.With(one.Key, Prior.Parse(one.Value))));
    }
}

using System.CommandLine;
using SvFast.Data;
using SvFast.Parameters;

namespace SvFast.Cli.Options;

/// <summary>The options that describe a model: its name, its prior, the values given to its parameters, and how it reads returns.</summary>
internal sealed class ModelOptions(Command command, bool withName = true)
{
    private readonly Option<string>? _name = !withName ? null : command.Option<string>(
        "--model", "NAME",
        $"One of {string.Join(", ", ModelRegistry.Presets)} (default asv). For several series: {string.Join(", ", Multivariate)}.");

    private readonly Option<int?> _components = command.Option<int?>("--components", "N", "The components of a superposition (default 2).");

    private readonly Option<string[]> _priors = command.Option<string[]>(
        "--prior",
        "PRIOR",
        "A preset: stochvol (default), omori, hiraki or daily. Repeat it to override a parameter's, or sigma2's: 'phi=beta(20,1.5)'.");

    private readonly Option<string[]> _fixed = command.Option<string[]>("--fix", "NAME=X,..", "Hold some parameters: mu=0,phi=0.97.");

    private readonly Option<string> _errors =
        command.Option<string>("--errors", "FILE", "With --at for sv-dp or asv-dp: a saved fit, whose law of the errors to use.");

    public Option<string> At { get; } =
        command.Option<string>("--at", "NAME=X,..", "A value for every parameter: mu=0,phi=0.97,sigma=0.15,rho=-0.6.");

    public MeasureOption Measure { get; } = new(command);

    public ReturnOptions Returns { get; } = new(command);

    public RegressionOptions Regression { get; } = new(command);

    private static IEnumerable<string> Multivariate => MultivariateModel.Presets.Select(model => model.Name);

    public Option[] All => [_name!, _components, _priors, _fixed, _errors, At, Measure.Option, .. Returns.All, .. Regression.All];

    /// <summary>Hides --prior and --fix from the help. They are still accepted, so a script can pass them to every command.</summary>
    public ModelOptions WithoutFit()
    {
        _priors.Hidden = true;
        _fixed.Hidden = true;
        return this;
    }

    /// <summary>A one-series model.</summary>
    public static SvModel FromName(string name) => Multivariate.Contains(name)
        ? throw new FormatException($"{name} is for several series, and works with fit, forecast, stream, backtest, loglik and simulate.")
        : SvModel.FromName(name);

    /// <summary>The model, with the options that every kind has, if its name is that of a multivariate one.</summary>
    public MultivariateModel? ReadMultivariate(ParseResult parsed)
    {
        if (parsed.GetValue(_name!) is not { } name || !Multivariate.Contains(name))
        {
            return null;
        }

        if (Array.Find([_components, _errors, Measure.Option, .. Regression.All], parsed.Has) is { } foreign)
        {
            throw new UsageException($"{foreign.Name} does not apply to {name}; drop it.");
        }

        MultivariateModel model =
            MultivariateModel.FromName(name) with { Demean = Returns.Demeans(parsed), KeepZeros = Returns.KeepsZeros(parsed) };
        model = parsed.Apply(model, _priors, (all, texts) => all with { Priors = Assignments.ParsePriors(texts, all.Priors) });
        return parsed.Apply(model, _fixed, (all, texts) => Assignments.ParseValues(texts).ToArray() is [{ Key: "rho", Value: 0 }]
            ? all with { HasLeverage = false }
            : throw new FormatException(
                "A multivariate model can fix only rho=0, which drops the leverage; use a narrow --prior instead."));
    }

    /// <summary>The model, in which <c>--at</c> fixes every parameter.</summary>
    public SvModel Read(ParseResult parsed) =>
        Configure(parsed, [parsed.Apply(SvModel.Asv, _name!, (_, name) => FromName(name))])[0];

    /// <summary>The values of <c>--at</c>, if it was given.</summary>
    public SvParameters? ReadAt(ParseResult parsed, SvModel model, Terminal terminal) =>
        parsed.Has(At) ? model.ToParameters(model.FixedValues) with { ErrorMixture = ReadErrors(parsed, model, terminal) } : null;

    /// <summary>Applies every option but the name. A parameter is fixed in the models that have it, and at least one must.</summary>
    public SvModel[] Configure(ParseResult parsed, SvModel[] models)
    {
        parsed.Exclusive(At, _fixed);
        string[]? given = parsed.Apply((string[]?)null, At, (_, text) => [.. Assignments.ParseValues([text]).Select(one => one.Key)]);
        models = Array.ConvertAll(models, model => Measure.Apply(parsed, model, given));
        models = parsed.Apply(models, _priors, (all, texts) =>
            Array.ConvertAll(all, model => model with { Priors = Assignments.ParsePriors(texts, model.Priors) }));
        MeanEquation mean = Regression.ReadMean(parsed);
        VarianceRegressors variance = Regression.ReadVariance(parsed);
        models = Array.ConvertAll(models, model => Returns.Apply(parsed, model) with { Mean = mean, VarianceRegressors = variance });
        models = parsed.Apply(models, _components, (all, count) => count > 1 && all.Any(model => model.Components > 1)
            ? Array.ConvertAll(all, model => model.Components > 1 ? model with { Components = count.Value } : model)
            : throw new FormatException($"Give 2 to {Parameter.MaxComponents}, with the model superposition."));
        if (parsed.Has(_errors) && !(parsed.Has(At) && models[0].Specification.Observation.IsNonparametric))
        {
            throw new UsageException("--errors goes with --at and the model sv-dp or asv-dp; add those, or drop it.");
        }

        // Preparing an empty series refuses settings that do not combine, before any file is read.
        Array.ForEach(models, model => model.Prepare([]));
        models = parsed.Apply(models, _fixed, (all, texts) => Assignments.ParseValues(texts).Aggregate(all, Fix));
        return parsed.Apply(models, At, (all, text) =>
        {
            SvModel[] held = Assignments.ParseValues([text]).Aggregate(all, Fix);

            // This fails, naming the parameter, if one was left out.
            Array.ForEach(held, model => model.ToParameters(model.FixedValues));
            return held;
        });
    }

    private static SvModel[] Fix(SvModel[] models, KeyValuePair<string, double> held)
    {
        bool Has(SvModel model) => model.ParameterNames.Contains(held.Key);
        return Array.ConvertAll(models, model => Has(model) || !models.Any(Has) ? model.Fix(held.Key, held.Value) : model);
    }

    private ErrorMixture? ReadErrors(ParseResult parsed, SvModel model, Terminal terminal)
    {
        if (parsed.GetValue(_errors) is { } path)
        {
            return FitFile.Load(path).ErrorMixture
                ?? throw new DataFileException($"{path}: has no law of the errors; give a fit of sv-dp or asv-dp.");
        }

        if (!model.Specification.Observation.IsNonparametric)
        {
            return null;
        }

        terminal.Warn("--at gives no law of the errors, so they are normal; add --errors with a fit.");
        return ErrorMixture.NearNormal;
    }
}

using System.CommandLine;
using System.Globalization;
using SvFast.Data;
using SvFast.Models;

namespace SvFast.Cli.Options;

/// <summary>The options that describe a model: its name, its prior, the values given to its parameters, and how it reads returns.</summary>
internal sealed class ModelOptions(Command command, bool withName = true)
{
    private readonly Option<string>? _name =
        withName ? command.Option<string>("--model", "NAME", $"One of {string.Join(", ", Specification.Presets)} (default asv).") : null;

    private readonly Option<int?> _components = command.Option<int?>("--components", "N", "The components of a superposition (default 2).");

    private readonly Option<string[]> _priors = command.Option<string[]>(
        "--prior",
        "PRIOR",
        "A preset: stochvol (default), omori or hiraki. Repeat it to override a parameter's, or sigma2's: 'phi=beta(20,1.5)'.");

    private readonly Option<string[]> _fixed = command.Option<string[]>("--fix", "NAME=X,..", "Hold some parameters: mu=0,phi=0.97.");

    private readonly Option<string> _errors =
        command.Option<string>("--errors", "FILE", "With --at for sv-dp or asv-dp: a saved fit, whose law of the errors to use.");

    public Option<string> At { get; } =
        command.Option<string>("--at", "NAME=X,..", "A value for every parameter: mu=0,phi=0.97,sigma=0.15,rho=-0.6.");

    public ReturnOptions Returns { get; } = new(command);

    public MeanOptions Mean { get; } = new(command);

    public Option[] All => [_name!, _components, _priors, _fixed, _errors, At, .. Returns.All, .. Mean.All];

    /// <summary>For a command that fits nothing. The options stay valid, since a script may pass the same ones to every command.</summary>
    public ModelOptions WithoutFit()
    {
        _priors.Hidden = _fixed.Hidden = true;
        return this;
    }

    /// <summary>The model, in which <c>--at</c> fixes every parameter.</summary>
    public SvModel Read(ParseResult parsed) =>
        Configure(parsed, [parsed.Apply(SvModel.Asv, _name!, (_, name) => SvModel.FromName(name))])[0];

    /// <summary>The values of <c>--at</c>, if it was given.</summary>
    public SvParameters? ReadAt(ParseResult parsed, SvModel model, Terminal terminal) =>
        parsed.Has(At) ? model.ToParameters(model.FixedValues) with { ErrorMixture = ReadErrors(parsed, model, terminal) } : null;

    /// <summary>Applies every option but the name. A parameter is fixed in the models that have it, and at least one must.</summary>
    public SvModel[] Configure(ParseResult parsed, SvModel[] models)
    {
        parsed.Exclusive(At, _fixed);
        Priors priors = parsed.Apply(Priors.Stochvol, _priors, (_, texts) => ParsePriors(texts));
        MeanEquation mean = Mean.Read(parsed);
        models = Array.ConvertAll(models, model => Returns.Apply(parsed, model) with { Priors = priors, Mean = mean });
        models = parsed.Apply(models, _components, (all, count) => count > 1 && all.Any(model => model.Components > 1)
            ? Array.ConvertAll(all, model => model.Components > 1 ? model with { Components = count.Value } : model)
            : throw new FormatException($"Give 2 to {Parameter.MaxComponents}, with the model superposition."));
        if (parsed.Has(_errors) && !(parsed.Has(At) && models[0].Specification.IsDirichlet))
        {
            throw new UsageException("--errors goes with --at and the model sv-dp or asv-dp; add those, or drop it.");
        }

        Array.ForEach(models, model => model.Prepare([]));
        models = parsed.Apply(models, _fixed, (all, texts) => ParseValues(texts).Aggregate(all, Fix));
        return parsed.Apply(models, At, (all, text) =>
        {
            SvModel[] held = ParseValues([text]).Aggregate(all, Fix);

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

        terminal.Warn(model.Specification.IsDirichlet ? ["--at gives no law of the errors, so they are normal; add --errors with a fit."] : []);
        return model.Specification.IsDirichlet ? ErrorMixture.NearNormal : null;
    }

    private static Priors ParsePriors(string[] texts)
    {
        ILookup<bool, string[]> items = texts.SelectMany(SplitOutsideBrackets)
            .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToLookup(parts => parts.Length == 2);
        Priors preset = items[false].ToArray() switch
        {
            [] => Priors.Stochvol,
            [var only] => Priors.FromName(only[0]),
            _ => throw new FormatException("Give one preset at most; write an override as NAME=FAMILY(a,b)."),
        };
        return items[true].Aggregate(preset, (all, parts) => all.With(parts[0], Prior.Parse(parts[1])));
    }

    private static IEnumerable<string> SplitOutsideBrackets(string text)
    {
        for (int start = 0, depth = 0, i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || (text[i] == ',' && depth == 0))
            {
                yield return text[start..i];
                start = i + 1;
            }
            else
            {
                depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
            }
        }
    }

    private static Dictionary<string, double> ParseValues(string[] texts)
    {
        Dictionary<string, double> values = [];
        foreach (string item in texts.SelectMany(text => text.Split(',')))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [var name, var number]
                || !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                throw new FormatException($"'{item}' is not of the form NAME=NUMBER; write, for example, mu=0,phi=0.97.");
            }

            if (!values.TryAdd(name, value))
            {
                throw new FormatException($"{name} is given twice; give it once.");
            }
        }

        return values;
    }
}

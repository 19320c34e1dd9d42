using System.CommandLine;
using System.Globalization;

namespace SvFast.Cli.Options;

/// <summary>The options that describe a model: its name, its prior, what is held fixed, and how it reads returns.</summary>
internal sealed class ModelOptions(Command command, bool withName = true)
{
    private readonly Option<string>? _name = withName ? NameOption(command) : null;

    private readonly Option<string[]> _priors = command.Option<string[]>(
        "--prior", "PRIOR", "A preset: stochvol (default), omori or hiraki. Repeat it to override one of mu, phi, sigma2 and rho: 'phi=beta(20,1.5)'.");

    private readonly Option<string[]> _fixed = command.Option<string[]>("--fix", "NAME=X,..", "Hold some parameters: mu=0,phi=0.97.");
    private readonly Option<bool> _demean = command.Flag("--demean", "Subtract the mean return first.");
    private readonly Option<string> _zeros = command.Choice("--zeros", "What a return of exactly zero is (default missing).", "missing", "keep");

    /// <summary>The options that mean something to a fit alone.</summary>
    public Option[] OfFit => [_priors, _fixed];

    public Option[] All => [_name!, _priors, _fixed, _demean, _zeros];

    public static Option<string> NameOption(Command command) =>
        command.Option<string>("--model", "NAME", "sv, or asv for the model with leverage (default).");

    public static SvModel ReadName(ParseResult parsed, Option<string> option) =>
        parsed.Apply(SvModel.Asv, option, (_, name) => SvModel.FromName(name));

    public static Option<string> AtOption(Command command) =>
        command.Option<string>("--at", "NAME=X,..", "A value for every parameter: mu=0,phi=0.97,sigma=0.15,rho=-0.6.");

    public static SvParameters ReadAt(ParseResult parsed, Option<string> option, SvModel model) =>
        UsageException.Blaming(option.Name, () => model.ToParameters(ParseValues([parsed.GetRequiredValue(option)])));

    public SvParameters ReadAtWithoutFixes(ParseResult parsed, Option<string> at, SvModel model)
    {
        parsed.Exclusive(at, _fixed);
        return ReadAt(parsed, at, model);
    }

    public SvModel Read(ParseResult parsed) => Configure(parsed, [ReadName(parsed, _name!)])[0];

    /// <summary>Applies every option but the name. A parameter is fixed in the models that have it, and at least one must.</summary>
    public SvModel[] Configure(ParseResult parsed, SvModel[] models)
    {
        Priors priors = parsed.Apply(Priors.Stochvol, _priors, (_, texts) => ParsePriors(texts));
        models = Array.ConvertAll(
            models, model => model with { Priors = priors, Demean = parsed.GetValue(_demean), KeepZeros = parsed.GetValue(_zeros) == "keep" });
        return parsed.Apply(models, _fixed, (all, texts) => ParseValues(texts).Aggregate(all, Fix));
    }

    private static SvModel[] Fix(SvModel[] models, KeyValuePair<string, double> held)
    {
        bool Has(SvModel model) => model.ParameterNames.Contains(held.Key);
        return Array.ConvertAll(models, model => Has(model) || !models.Any(Has) ? model.Fix(held.Key, held.Value) : model);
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

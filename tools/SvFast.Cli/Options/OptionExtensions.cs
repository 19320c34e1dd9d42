using System.CommandLine;
using SvFast.Data.Writing;

namespace SvFast.Cli.Options;

/// <summary>Declares options on a command in one line each, and reads them so that a refused value names its option.</summary>
internal static class OptionExtensions
{
    public static Option<T> Option<T>(this Command command, string name, string? valueName, string description)
    {
        Option<T> option = new(name) { HelpName = valueName, Description = description };
        if (typeof(T) == typeof(int?) || typeof(T) == typeof(long?))
        {
            option.CustomParser = result =>
            {
                if (long.TryParse(result.Tokens[0].Value, out long value) && (typeof(T) == typeof(long?) || value == (int)value))
                {
                    return typeof(T) == typeof(long?) ? (T)(object)value : (T)(object)(int)value;
                }

                result.AddError($"{name}: '{result.Tokens[0].Value}' is not a whole number within range.");
                return default;
            };
        }

        command.Add(option);
        return option;
    }

    public static Option<bool> Flag(this Command command, string name, string description)
    {
        Option<bool> option = command.Option<bool>(name, null, description);
        option.Arity = ArgumentArity.Zero;
        return option;
    }

    public static Option<bool> JsonFlag(this Command command) => command.Flag("--json", "Print one JSON document instead of a table.");

    public static Option<long?> SeedOption(this Command command) =>
        command.Option<long?>("--seed", "N", $"The seed of the random numbers (default {FitOptions.DefaultSeed}).");

    /// <summary>Accepts and ignores --threads, so that a script can pass it to a command that runs on one thread too.</summary>
    public static void AcceptThreads(this Command command) => command.Option<int?>("--threads", "N", "").Hidden = true;

    public static Option<string> Choice(this Command command, string name, string description, params string[] choices) =>
        command.Option<string>(name, string.Join('|', choices), description).AcceptOnlyFromAmong(choices);

    /// <summary>
    /// A choice among an enumeration's values. A long list reads better in the description, behind a <paramref name="valueName"/>.
    /// </summary>
    public static Option<string> Choice<T>(this Command command, string name, string description, string? valueName = null)
        where T : struct, Enum
    {
        string[] choices = Array.ConvertAll(Enum.GetValues<T>(), value => value.ToName());
        Option<string> option =
            command.Choice(name, valueName is null ? description : $"{description} One of {string.Join(", ", choices)}.", choices);
        option.HelpName = valueName ?? option.HelpName;
        return option;
    }

    public static T? GetChoice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } name ? JsonExtensions.FromName<T>(name) : null;

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary><paramref name="target"/> changed by the option's value, if the option was given.</summary>
    public static TTarget Apply<TTarget, T>(this ParseResult parsed, TTarget target, Option<T> option, Func<TTarget, T, TTarget> change) =>
        parsed.Has(option) ? UsageException.ForOption(option.Name, () => change(target, parsed.GetValue(option)!)) : target;

    public static void Exclusive(this ParseResult parsed, Option first, params IEnumerable<Option> others)
    {
        if (parsed.Has(first) && others.FirstOrDefault(parsed.Has) is { } second)
        {
            throw new UsageException($"{first.Name} and {second.Name} cannot be used together; drop one of them.");
        }
    }
}

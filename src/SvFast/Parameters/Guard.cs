using System.Globalization;

namespace SvFast.Parameters;

internal static class Guard
{
    /// <summary>An exception whose message reads the same in every locale.</summary>
    public static ArgumentException Argument(string argument, FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture), argument);

    /// <summary>An exception's message without the name of the C# parameter, which means nothing in a file or on a command line.</summary>
    public static string Describe(Exception error) => error is ArgumentException { ParamName: { } name }
        ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
        : error.Message;

    public static int InRange(int value, int least, int most, string argument) => value >= least && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(
            argument, FormattableString.Invariant($"{argument} is {value}; give a whole number from {least} to {most}."));

    public static int? InRange(int? value, int least, int most, string argument) =>
        value is { } given ? InRange(given, least, most, argument) : null;

    /// <summary>The first few of some names, for a message.</summary>
    public static string List(IReadOnlyList<string> names)
    {
        const int Shown = 8;
        return string.Join(", ", names.Take(Shown))
            + (names.Count > Shown ? FormattableString.Invariant($" and {names.Count - Shown} more") : "");
    }

    public static int IndexOfParameter(string[] names, string name) => Array.IndexOf(names, name) is >= 0 and int index
        ? index
        : throw Argument(nameof(name), $"The model has no parameter '{name}'; it has {List(names)}.");

    public static T Defined<T>(T value, string argument)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw new ArgumentOutOfRangeException(argument, $"{argument} must be one of {string.Join(", ", Enum.GetNames<T>())}.");
}

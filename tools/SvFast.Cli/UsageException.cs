namespace SvFast.Cli;

/// <summary>The command line is wrong, whatever the data.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library call on an option's value, and blames the option if the library refuses it.</summary>
    public static T Blaming<T>(string option, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is FormatException or ArgumentException and not SeriesException)
        {
            throw new UsageException($"{option}: {Describe(error)}");
        }
    }

    /// <summary>An exception's message without the name of the C# parameter, which means nothing on a command line.</summary>
    public static string Describe(Exception error) => error is ArgumentException { ParamName: { } name }
        ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
        : error.Message;
}

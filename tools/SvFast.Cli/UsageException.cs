using SvFast.Parameters;

namespace SvFast.Cli;

/// <summary>The command line is wrong, whatever the data.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library call on an option's value, and names the option if the library refuses it.</summary>
    public static T ForOption<T>(string option, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is FormatException or ArgumentException and not SeriesException)
        {
            throw new UsageException($"{option}: {Guard.Describe(error)}");
        }
    }
}

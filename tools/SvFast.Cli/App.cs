using System.CommandLine;
using SvFast.Cli.Commands;
using SvFast.Cli.Hosting;
using SvFast.Data;
using SvFast.Models;
using SvFast.Parameters;

namespace SvFast.Cli;

/// <summary>Parses the command line, runs the command, and turns every failure into a short message and an exit code.</summary>
internal static class App
{
    public const int Success = 0, Failure = 1, BadUsage = 2, PartialFailure = 3, Interrupted = 130, OutputClosed = 141;

    public static int Run(string[] args, Terminal terminal)
    {
        Command root = Verb.CreateRoot(
            "Exact Bayesian stochastic volatility from a file of prices or returns.",
            new FitCommand(),
            new ForecastCommand(),
            new StreamCommand(),
            new BacktestCommand(),
            new CompareCommand(),
            new BatchCommand(),
            new MergeCommand(),
            new LoglikCommand(),
            new SimulateCommand(),
            new InspectCommand());
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            int code = Dispatch(parsed, terminal);
            terminal.Output.Flush();
            return code;
        }
        catch (OutputClosedException)
        {
            // Without a word, and with the code of a program that SIGPIPE has ended: the reader had all that it wanted.
            return OutputClosed;
        }
        catch (Exception error)
        {
            (int code, string message) = Explain(error);
            terminal.Error.WriteLine($"error: {Terminal.Printable(message)}");
            return code;
        }
    }

    private static int Dispatch(ParseResult parsed, Terminal terminal)
    {
        var verb = parsed.CommandResult.Command as Verb;
        if (parsed.Errors.Count > 0)
        {
            // The parser takes an unknown option for FILE and then complains of the real file, so name the option instead.
            string? stray = parsed.Tokens.FirstOrDefault(token => Verb.LooksLikeUnknownOption(token))?.Value;
            string fault =
                stray is not null ? $"There is no option {stray}." : parsed.Errors[^1].Message.ReplaceLineEndings("").Replace('\t', ' ');
            throw new UsageException($"{fault}\nSee 'svfast {(verb is null ? "" : verb.Name + " ")}--help'.");
        }

        if (verb is null || parsed.Action is not null)
        {
            return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }

        verb.Run(parsed, terminal);
        if (terminal.HintIfLong is { } hint && terminal.Seconds >= terminal.LongRunSeconds)
        {
            terminal.Error.WriteLine($"hint: {hint}");
        }

        return terminal.ExitCode;
    }

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        DataFileException or SeriesException or RegressorsException => (Failure, error.Message),
        UsageException or ArgumentException => (BadUsage, Guard.Describe(error)),
        OperationCanceledException => (Interrupted, "interrupted."),
        IOException or UnauthorizedAccessException => (Failure, $"{error.Message.TrimEnd('.')}. Check the permissions and the free space."),
        OutOfMemoryException => (Failure, "There is not enough memory; use fewer draws, chains, particles or threads."),
        _ => (Failure, $"This is a fault in SvFast; please report it with the command line. {error.GetType().Name}: {error.Message}"),
    };
}

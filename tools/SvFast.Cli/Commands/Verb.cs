using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace SvFast.Cli.Commands;

/// <summary>A command of svfast. It declares its options in its constructor, and its help ends with an example.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    private string Example => example;

    /// <summary>The program itself. It is a plain command, because a root command would take its name from the assembly.</summary>
    public static Command CreateRoot(string description, params Verb[] verbs)
    {
        Command root = new("svfast", description) { new HelpOption { Action = new HelpWithExample() }, new VersionOption() };
        Array.ForEach(verbs, root.Add);
        return root;
    }

    public static bool LooksLikeUnknownOption(Token token) => token is { Type: TokenType.Argument, Value: ['-', '-', _, ..] };

    public abstract void Run(ParseResult parsed, Terminal terminal);

    private sealed class HelpWithExample : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = new HelpAction().Invoke(parseResult);
            string example = (parseResult.CommandResult.Command as Verb)?.Example ?? "fit prices.csv --out results";
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  svfast {example}");
            return code;
        }
    }
}

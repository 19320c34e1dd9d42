using System.CommandLine;

namespace SvFast.Cli.Options;

internal sealed class FlaggedOption(Command command)
{
    private readonly Option<string> _flagged =
        command.Choice("--flagged", "What becomes of a return that looks like an error (default keep, with a warning).", "keep", "missing");

    public bool IsMissing(ParseResult parsed) => parsed.GetValue(_flagged) == "missing";
}

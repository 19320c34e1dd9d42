using System.CommandLine;

namespace SvFast.Cli.Options;

/// <summary>What becomes of the zeros and the mean of the returns.</summary>
internal sealed class ReturnOptions(Command command)
{
    private readonly Option<bool> _demean = command.Flag("--demean", "Subtract the mean return first.");
    private readonly Option<string> _zeros =
        command.Choice("--zeros", "What a return of exactly zero is (default missing).", "missing", "keep");

    public Option[] All => [_demean, _zeros];

    public bool Demeans(ParseResult parsed) => parsed.GetValue(_demean);

    public bool KeepsZeros(ParseResult parsed) => parsed.GetValue(_zeros) == "keep";

    public SvModel Apply(ParseResult parsed, SvModel model) =>
        model with { Demean = Demeans(parsed), KeepZeros = KeepsZeros(parsed) };
}

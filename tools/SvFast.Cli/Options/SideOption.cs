using System.CommandLine;

namespace SvFast.Cli.Options;

internal sealed class SideOption(Command command)
{
    private readonly Option<string> _side =
        command.Choice<PositionSide>("--side", "Whose losses to measure: a short position loses when the price rises (default long).");

    public PositionSide Read(ParseResult parsed) => parsed.GetChoice<PositionSide>(_side) ?? PositionSide.Long;
}

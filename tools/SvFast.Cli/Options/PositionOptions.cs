using System.CommandLine;
using System.Globalization;

namespace SvFast.Cli.Options;

/// <summary>The options that become a <see cref="Position"/>.</summary>
internal sealed class PositionOptions(Command command)
{
    private readonly Option<string> _amount =
        command.Option<string>("--position", "AMOUNT", "Also give the risk in money, for a holding that is worth this today.");
    private readonly Option<string> _units = command.Choice<ReturnUnits>(
        "--units", "What the returns are, for --position (default log-percent, as returns from prices are).", "UNITS");

    public Position? Read(ParseResult parsed)
    {
        if (parsed.Has(_units) && !parsed.Has(_amount))
        {
            throw new UsageException("--units is for --position; give that too, or drop it.");
        }

        ReturnUnits units = parsed.GetChoice<ReturnUnits>(_units) ?? ReturnUnits.LogPercent;
        return parsed.Apply<Position?, string>(null, _amount, (_, text) => new Position(Parse(text), units));
    }

    /// <summary>Whether the amounts rest on the default units, which nothing has confirmed.</summary>
    public bool GuessesUnits(ParseResult parsed) => parsed.Has(_amount) && !parsed.Has(_units);

    /// <summary>Refuses to guess that returns are in percent if they are as small as fractions are.</summary>
    public static void CheckGuess(double volatility)
    {
        const double LeastInPercent = 0.1;
        if (volatility < LeastInPercent)
        {
            throw new UsageException($"A volatility of {volatility:G2} may well not be in percent; say what the returns are with --units.");
        }
    }

    private static double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount)
        ? amount
        : throw new FormatException($"'{text}' is not an amount; give a plain number such as 2500000 or 2.5e6.");
}

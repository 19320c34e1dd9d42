using System.CommandLine;
using System.Globalization;

namespace SvFast.Cli.Options;

/// <summary>The options that become a <see cref="Position"/>.</summary>
internal sealed class PositionOptions(Command command)
{
    private readonly Option<string> _amount =
        command.Option<string>("--position", "AMOUNT", "Also give the risk in money, for a holding that is worth this today.");
    private readonly Option<string> _units = command.Choice<ReturnUnits>(
        "--units", "What the returns are, for amounts of money (default log-percent, as returns from prices are).", "UNITS");

    /// <summary>Portfolios in money, each of which is a position of its own.</summary>
    public Option<string[]> Holdings { get; } =
        command.Option<string[]>("--holdings", "FILE", "A portfolio in money, as lines of name,amount. Repeat it for more.");

    public ChosenPosition? Read(ParseResult parsed)
    {
        parsed.Exclusive(_amount, Holdings);
        return parsed.Has(_units) && !parsed.Has(_amount) && !parsed.Has(Holdings)
            ? throw new UsageException("--units is for --position; give that too, or drop it.")
            : parsed.Apply<ChosenPosition?, string>(null, _amount, (_, text) => new(new(Parse(text), Units(parsed)), parsed.Has(_units)));
    }

    public ChosenPortfolio ToPortfolio(ParseResult parsed, string name, double[] amounts)
    {
        Holdings holdings = UsageException.ForOption(Holdings.Name, () => new Holdings(amounts, Units(parsed)));
        return new(name, holdings.Weights.ToArray(), new(holdings.Position, parsed.Has(_units)));
    }

    private ReturnUnits Units(ParseResult parsed) => parsed.GetChoice<ReturnUnits>(_units) ?? ReturnUnits.LogPercent;

    private static double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount)
        ? amount
        : throw new FormatException($"'{text}' is not an amount; give a plain number such as 2500000 or 2.5e6.");
}

/// <summary>A position, and whether its units were given or are only the default.</summary>
internal sealed record ChosenPosition(Position Position, bool HasUnits)
{
    /// <summary>Refuses units that the returns do not have or, where that is unknown, a default that they do not look like.</summary>
    public void CheckUnits(double volatility, bool isFromPrices)
    {
        const double LeastInPercent = 0.1;
        if (isFromPrices && Position.Units != ReturnUnits.LogPercent)
        {
            throw new UsageException("The returns come from prices, and so are log returns in percent; drop --units.");
        }

        if (!isFromPrices && !HasUnits && volatility < LeastInPercent)
        {
            throw new UsageException($"A volatility of {volatility:G2} may well not be in percent; say what the returns are with --units.");
        }
    }
}

using System.CommandLine;
using System.Globalization;

namespace SvFast.Cli.Options;

internal sealed class LevelsOption(Command command)
{
    private readonly Option<string> _levels =
        command.Option<string>("--levels", "P,..", "The tail probabilities of the risk measures (default 0.01,0.05).");

    public IReadOnlyList<double> Read(ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<double> levels =
            parsed.Apply(new ForecastOptions(), _levels, (all, text) => all with { Levels = [.. text.Split(',').Select(Parse)] }).Levels;
        terminal.Warn(levels.Where(level => level > 0.5).Select(
            level => $"The level {level} lies among the gains; for losses at {100 * level:G6}% confidence give {1 - level:G6}."));
        return levels;
    }

    private static double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double level)
        ? level
        : throw new FormatException($"'{text}' is not a number; write, for example, 0.01,0.05.");
}

using System.CommandLine;
using SvFast.Data;
using SvFast.Multivariate;

namespace SvFast.Cli.Options;

/// <summary>The files that give portfolios. A command that can price a position takes any number of them, in weights or in money.</summary>
internal sealed class PortfolioOptions(Command command, PositionOptions? position = null)
{
    private readonly Option<string[]> _weights = command.Option<string[]>(
        "--weights", "FILE",
        "The portfolio, as lines of name,weight (default equal weights that sum to 1)." + (position is null ? "" : " Repeat it for more."));

    public Option[] All => position is null ? [_weights] : [_weights, position.Holdings];

    /// <summary>The portfolios that were given, or else one of equal weights.</summary>
    public ChosenPortfolio[] Read(ParseResult parsed, IReadOnlyList<string> series, Terminal terminal)
    {
        parsed.Exclusive(_weights, All[1..]);
        bool isMoney = position is not null && parsed.Has(position.Holdings);
        string[] paths = parsed.GetValue(isMoney ? position!.Holdings : _weights) ?? [];
        if (paths.Length > 1 && position is null)
        {
            throw new UsageException($"{command.Name} is about one portfolio; give --weights once.");
        }

        bool hasOwnNames = paths.DistinctBy(Path.GetFileNameWithoutExtension).Count() == paths.Length;
        return paths.Length == 0 ? [new("equal", PortfolioLaw.EqualWeights(series.Count))] : Array.ConvertAll(paths, ReadOne);

        ChosenPortfolio ReadOne(string path)
        {
            double[] numbers = isMoney ? WeightsFile.ReadAmounts(path, series) : WeightsFile.Read(path, series);
            string sum = isMoney ? $"worth {numbers.Sum():N2} net" : $"with weights that sum to {numbers.Sum():G6}";
            terminal.Error.WriteLine(Terminal.Printable($"{path}: holds {numbers.Count(one => one != 0)} of {series.Count} series, {sum}"));
            string name = hasOwnNames ? Path.GetFileNameWithoutExtension(path) : path;
            return isMoney ? position!.ToPortfolio(parsed, name, numbers) : new(name, numbers);
        }
    }
}

/// <summary>A portfolio, and its own position if it was given in money.</summary>
internal sealed record ChosenPortfolio(string Name, double[] Weights, ChosenPosition? Position = null);

using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data;
using SvFast.Data.Books;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Cli.Univariate;

/// <summary>The stream of every series of a batch. Each line names its series.</summary>
internal sealed class BookStream(RiskBook book, Terminal terminal) : ILineStream
{
    private const int MostListed = 10;

    /// <summary>Says which series cannot be served, and which should not be trusted.</summary>
    public void WarnOfSeries()
    {
        terminal.Warn(book.Unavailable.Take(MostListed).Select(one => $"{one.Key} is left out. {one.Value}"));
        terminal.Warn(book.Unavailable.Count > MostListed ? [$"{book.Unavailable.Count - MostListed} more series are left out."] : []);
        terminal.Warn(
            from name in book.Names
            from warning in book[name].Warnings
            group name by warning into names
            select $"{Guard.List([.. names])}: {names.Key}");
    }

    public void CheckUnits(ChosenPosition position)
    {
        foreach (VolatilityFilter filter in book.Names.Select(name => book[name]))
        {
            position.CheckUnits(filter.Volatility, filter.LastPrice is not null);
        }
    }

    public void Answer(Utf8JsonWriter json, string line, RiskRequest request)
    {
        TickLine parsed = TickAnswer.Parse(line, request);
        string series = parsed.Series
            ?? throw new FormatException("""The line names no series; send, say, {"series":"A","date":"2024-01-31","price":101.5}.""");
        json.WriteString("series", series);
        VolatilityFilter filter = Find(series);
        if (parsed.IsUndo)
        {
            TickAnswer.CheckUndo(filter);
            book.Undo(series);
        }

        TickAnswer.Write(json, filter, parsed.Tick, parsed.IsUndo ? null : book.Take(series, parsed.Tick), request, terminal);
    }

    public void Save(string path) => book.Save();

    // Each line that is taken adds one entry to the journal.
    public Action<string[]> Checkpoint(string path, RiskRequest request)
    {
        TickJournal journal = book.Journal!;
        long start = journal.SavedLength;
        return lines => journal.Truncate(start, lines.Length);
    }

    private VolatilityFilter Find(string series)
    {
        try
        {
            return book[series];
        }
        catch (ArgumentException error)
        {
            throw new FormatException(Guard.Describe(error));
        }
    }
}

using System.CommandLine;
using System.Globalization;
using SvFast.Cli.Multivariate;
using SvFast.Cli.Univariate;
using SvFast.Data;
using SvFast.Data.Reading;

namespace SvFast.Cli.Options;

/// <summary>The file argument, and the options that become <see cref="ReadOptions"/>.</summary>
internal sealed class InputOptions
{
    private static readonly string[] DateFormats =
        ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss"];

    private readonly Argument<string> _file =
        new("FILE") { Description = "CSV or other text, xlsx, xls, Parquet or JSON, also in gzip or zip; - for standard input." };
    private readonly FlaggedOption _flagged;
    private readonly Option<bool> _prices, _logPrices, _returns;
    private readonly Option<int?> _headerLine;
    private readonly Option<string[]> _column, _missing;
    private readonly Option<string> _from, _to, _encoding, _separator, _decimalMark, _dateOrder, _rowOrder;
    private readonly Option<string> _dateColumn, _tickerColumn, _valueColumn, _sheet;

    public InputOptions(Command command, bool fileIsOptional = false)
    {
        _file.Arity = fileIsOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        _file.Validators.Add(result =>
        {
            if (result.Tokens.Any(Commands.Verb.LooksLikeUnknownOption))
            {
                result.AddError("Unknown option.");
            }
        });
        command.Add(_file);
        int others = command.Options.Count;
        _column = command.Option<string[]>(
            "--column", "NAME", "The series to read: a column's name or position, or a ticker. For several, A,B,C (default all).");
        _column.Aliases.Add("--columns");
        _prices = command.Flag("--prices", "The values are prices, to be turned into log returns in percent (default: detected).");
        _logPrices = command.Flag("--log-prices", "The values are natural logarithms of prices.");
        _returns = command.Flag("--returns", "The values are returns, to be used as they are.");
        _from = command.Option<string>("--from", "DATE", "The first return to keep, as 2020-01-31.");
        _to = command.Option<string>("--to", "DATE", "The last return to keep.");
        _encoding = command.Option<string>("--encoding", "NAME", "The text's encoding, such as utf-16, windows-1250 or shift_jis.");
        _separator = command.Option<string>("--separator", "CHAR", "The character between cells, or tab or space.");
        _decimalMark = command.Choice("--decimal-mark", "The mark before a number's fraction.", "point", "comma");
        _dateOrder = command.Choice<DateOrder>("--date-order", "How to read a date such as 01/02/03.", "ORDER");
        _rowOrder = command.Choice<RowOrder>("--row-order", "The direction of time, whatever the dates say.", "ORDER");
        _headerLine = command.Option<int?>("--header-line", "N", "The line with the columns' names; 0 for none.");
        _dateColumn = command.Option<string>("--date-column", "NAME", "The column of dates; several, as in year,month,day; or none.");
        _tickerColumn = command.Option<string>("--ticker-column", "NAME", "A long table's column of tickers, or none.");
        _valueColumn = command.Option<string>("--value-column", "NAME", "A long table's column of values.");
        _sheet = command.Option<string>("--sheet", "NAME", "The sheet of a workbook, the file in a zip archive, or the table in JSON.");
        _missing = command.Option<string[]>("--missing", "TEXT", "A further mark for a missing value. May be repeated.");
        _flagged = new FlaggedOption(command);
        All = [.. command.Options.Skip(others)];
    }

    public Option[] All { get; }

    public bool HasFile(ParseResult parsed) => PathOf(parsed) is not null;

    public string? PathOf(ParseResult parsed) => parsed.GetValue(_file);

    public UnivariateInput ReadUnivariate(ParseResult parsed, string? measure, Terminal terminal)
    {
        SeriesFile file = ReadFile(parsed, measure, terminal);
        Series series = file.Single();
        return new(file, series, series.ToReturns()) { IsNamedByColumn = parsed.Has(_column) };
    }

    public MultivariateInput ReadMultivariate(ParseResult parsed, Terminal terminal)
    {
        SeriesFile file = ReadFile(parsed, Read(parsed), terminal);
        string[] names = [.. (parsed.GetValue(_column) ?? []).SelectMany(
            text => file.Series.Any(series => series.Name == text) ? [text] : text.Split(',', StringSplitOptions.TrimEntries))];
        Series[] chosen = file.Choose(names);
        ReturnMatrix returns = Alignment.Join(file.Name, chosen);
        terminal.Warn(returns.ReadingWarnings);
        return new(file, chosen, returns);
    }

    public SeriesPanel ReadPanel(ParseResult parsed, string? measure, Terminal terminal)
    {
        string path = parsed.GetValue(_file)!;
        SeriesPanel panel =
            Directory.Exists(path)
                ? SeriesPanel.Read(path, ReadWithColumn(parsed, measure), terminal.Cancellation)
                : SeriesPanel.From(ReadFile(parsed, measure, terminal));
        terminal.Warn(panel.Warnings);
        return panel;
    }

    public SeriesFile ReadFile(ParseResult parsed, string? measure, Terminal terminal) =>
        ReadFile(parsed, ReadWithColumn(parsed, measure), terminal);

    private SeriesFile ReadFile(ParseResult parsed, ReadOptions options, Terminal terminal)
    {
        string path = parsed.GetValue(_file)!;
        SeriesFile file = path switch
        {
            "" => throw new UsageException("The file's name is empty; give a path, or - for standard input."),
            "-" => SeriesFile.ReadStream(terminal.Input, "standard input", options, terminal.Cancellation),
            _ => SeriesFile.Read(path, options, terminal.Cancellation),
        };
        terminal.Warn(file.Warnings);
        return file;
    }

    private static DateTime ParseDate(string text) =>
        DateTime.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : throw new FormatException($"'{text}' is not a date of the form 2020-01-31 or 2020-01-31T16:00.");

    private static char ParseSeparator(string text) => text switch
    {
        "tab" or "\\t" => '\t',
        "space" => ' ',
        [var only] when char.IsAscii(only) && only is not ('"' or '\r' or '\n') => only,
        _ => throw new FormatException($"'{text}' is not a separator; give one character such as ';', or tab or space."),
    };

    private ReadOptions ReadWithColumn(ParseResult parsed, string? measure) => parsed.GetValue(_column) is [_, _, ..]
        ? throw new UsageException("--column: give one, or choose a multivariate --model.")
        : Read(parsed) with { Column = parsed.GetValue(_column)?.FirstOrDefault(), Measure = measure };

    private ReadOptions Read(ParseResult parsed)
    {
        parsed.Exclusive(_prices, _logPrices, _returns);
        parsed.Exclusive(_logPrices, _returns);
        ReadOptions options = new()
        {
            Kind = parsed.Has(_prices) ? SeriesKind.Prices : parsed.Has(_returns) ? SeriesKind.Returns : null,
            LogPrices = parsed.Has(_logPrices),
            Encoding = parsed.GetValue(_encoding),
            DecimalMark = parsed.GetValue(_decimalMark) switch { "point" => '.', "comma" => ',', _ => null },
            DateOrder = parsed.GetChoice<DateOrder>(_dateOrder),
            RowOrder = parsed.GetChoice<RowOrder>(_rowOrder),
            HeaderLine = parsed.GetValue(_headerLine) is < 0
                ? throw new UsageException("--header-line: give 0 or more.")
                : parsed.GetValue(_headerLine),
            DateColumn = parsed.GetValue(_dateColumn),
            TickerColumn = parsed.GetValue(_tickerColumn),
            ValueColumn = parsed.GetValue(_valueColumn),
            Sheet = parsed.GetValue(_sheet),
            Missing = parsed.GetValue(_missing),
            FlaggedAsMissing = _flagged.IsMissing(parsed),
        };
        options = parsed.Apply(options, _from, (all, text) => all with { From = ParseDate(text) });
        options = parsed.Apply(options, _to, (all, text) => all with { To = ParseDate(text) });
        options = parsed.Apply(options, _separator, (all, text) => all with { Separator = ParseSeparator(text) });
        return options.From?.Date > options.To ? throw new UsageException("--from is later than --to; swap them.") : options;
    }
}

using SvFast.Data.Reading;
using SvFast.Data.Reading.Columns;
using SvFast.Data.Reading.Formats;
using SvFast.Data.Reading.Tables;
using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>The series of prices or returns in a text, workbook, Parquet or JSON file, and an account of how they were read.</summary>
public sealed class SeriesFile
{
    private SeriesFile(ReadContext context, List<Series> series)
    {
        Name = context.Name;
        Series = series.ToValueList();
        Notes = context.Notes.ToValueList();
        Warnings = context.Warnings.ToValueList();
    }

    /// <summary>The path or name by which messages refer to the file.</summary>
    public string Name { get; }

    /// <summary>Every series of a panel or a long table, the closing price of a file of bars, or the one that was asked for.</summary>
    public IReadOnlyList<Series> Series { get; }

    /// <summary>Short statements of how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the user should look at, such as a second table that was ignored.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a file, whose format is recognised by its content.</summary>
    /// <exception cref="DataFileException">The file is absent, damaged, ambiguous or too large.</exception>
    public static SeriesFile Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        using FileStream stream = FileContent.Open(path);
        return ReadStream(stream, path, options, cancellationToken);
    }

    /// <summary>Reads a stream to its end and leaves it open. It need not be seekable. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="DataFileException">The content is damaged, ambiguous or too large.</exception>
    public static SeriesFile ReadStream(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        ReadContext context = new(name, options ?? new ReadOptions(), cancellationToken);
        try
        {
            Table table = TableFinder.Find(FileContent.ReadRows(stream, context), context);
            return new SeriesFile(context, SeriesExtractor.Extract(table, context));
        }
        catch (OutOfMemoryException e)
        {
            throw context.Error("there is not enough memory to read the file. Allow the process more, or split the file.", e);
        }
    }

    /// <summary>The one series to fit. Columns without a single number do not count.</summary>
    /// <exception cref="DataFileException">There are several.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Named after Enumerable.Single.")]
    public Series Single()
    {
        if (Series.Count == 1)
        {
            return Series[0];
        }

        Series[] filled = [.. Series.Where(series => series.ValueCount > 0)];
        return filled.Length == 1
            ? filled[0]
            : throw new DataFileException(
                $"{Name}: there are {Series.Count} series ({Wording.List(Series.Select(s => s.Name))}). Choose one with --column.");
    }

    /// <summary>
    /// The returns of some series side by side, or with no names those of all that have a number. Days are matched by date or, without
    /// dates, by row; a series is missing on the days that it lacks.
    /// </summary>
    /// <exception cref="DataFileException">A series is not there, or cannot be used.</exception>
    public ReturnMatrix ToMatrix(params IEnumerable<string> names) => Alignment.Join(Name, Choose(names));

    internal Series[] Choose(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        Series Find(string name) => NameLookup.IndexOf(name, Series.Select(series => series.Name)) is { } index
            ? Series[index]
            : throw new DataFileException(
                $"{Name}: there is no series {Wording.Quote(name)}. Choose among {Wording.List(Series.Select(s => s.Name))}.");
        return names.Select(Find).ToArray() is { Length: > 0 } named ? named : [.. Series.Where(series => series.ValueCount > 0)];
    }
}

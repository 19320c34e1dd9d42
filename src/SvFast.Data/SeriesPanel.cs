using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>The named series of a batch. One that cannot be read keeps its place, with the reason.</summary>
public sealed class SeriesPanel
{
    private SeriesPanel(string source, Member[] members, IReadOnlyList<string> warnings)
    {
        if (members.CountBy(member => member.Name, StringComparer.Ordinal).FirstOrDefault(name => name.Value > 1) is { Key: { } repeated })
        {
            throw new DataFileException($"{source}: two series are called '{repeated}'; rename one of them.");
        }

        Members = members;
        Warnings = warnings;
    }

    /// <summary>The series' names.</summary>
    public IReadOnlyList<string> Names => Array.ConvertAll(Members, member => member.Name);

    /// <summary>What the reader would have the user look at.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Member[] Members { get; }

    /// <summary>
    /// Reads a wide or long table, or every file of a folder but the hidden ones. A file with one series gives it its name, less the
    /// extension; one with several gives <c>file/column</c>.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be read, the folder is empty, or two series have the same name.</exception>
    public static SeriesPanel Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        Directory.Exists(path) ? ReadFolder(path, options, cancellationToken) : From(SeriesFile.Read(path, options, cancellationToken));

    /// <summary>The series of a file that has been read.</summary>
    /// <exception cref="DataFileException">Two series have the same name.</exception>
    public static SeriesPanel From(SeriesFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        return new(file.Name, [.. file.Series.Select(series => Member.Of(series.Name, series))], file.Warnings);
    }

    private static SeriesPanel ReadFolder(string folder, ReadOptions? options, CancellationToken cancellation)
    {
        List<Member> members = [];
        List<string> warnings = [];
        foreach (string path in Directory.GetFiles(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
            try
            {
                var file = SeriesFile.Read(path, options, cancellation);
                members.AddRange(file.Series.Select(series => Member.Of(file.Series.Count == 1 ? name : $"{name}/{series.Name}", series)));
                warnings.AddRange(file.Warnings.Select(warning => $"{Path.GetFileName(path)}: {warning}"));
            }
            catch (DataFileException error)
            {
                members.Add(new(name, [], SeriesKind.Returns, null, error.Message));
            }
        }

        return members.Count > 0
            ? new(folder, [.. members], warnings)
            : throw new DataFileException($"{folder}: the folder has no files; give another.");
    }

    /// <summary>Only the returns and measures are kept, so that the file's text can be freed.</summary>
    internal sealed record Member(string Name, double[] Returns, SeriesKind Kind, string? LastDate, string? Problem)
    {
        public string Fingerprint => new Fingerprint().Add(Returns).Add(LastDate).ToString();

        /// <inheritdoc cref="DateSpacing.Of"/>
        public double? Spacing { get; private init; }

        /// <summary>Whether the returns are intraday, and have a strong <see cref="DailyPattern"/>.</summary>
        public bool HasDailyPattern { get; private init; }

        /// <inheritdoc cref="ReturnSeries.Measures"/>
        public double[] Measures { get; private init; } = [];

        /// <inheritdoc cref="ReturnSeries.IsMostlyMeasured"/>
        public bool IsMostlyMeasured { get; private init; }

        public static Member Of(string name, Series series)
        {
            ReturnSeries? returns = series.Problem is null ? series.ToReturns() : null;
            return new(name, returns?.Values.ToArray() ?? [], series.Kind, series.LastDate, series.Problem)
            {
                Measures = returns?.Measures.ToArray() ?? [],
                IsMostlyMeasured = returns?.IsMostlyMeasured ?? false,
                Spacing = DateSpacing.Of(returns?.Dates ?? []),
                HasDailyPattern = returns is not null && DailyPattern.Of(returns.Values, returns.Dates) is not null,
            };
        }
    }
}

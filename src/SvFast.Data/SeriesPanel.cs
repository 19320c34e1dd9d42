using System.Diagnostics;
using SvFast.Data.Writing;
using SvFast.DataChecks;
using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>The named series of a batch. One that cannot be read keeps its place, with the reason.</summary>
public sealed class SeriesPanel
{
    private SeriesPanel(Member[] members, IReadOnlyList<string> warnings)
    {
        Members = members;
        Warnings = warnings.ToValueList();
    }

    private SeriesPanel(string source, Member[] members, IReadOnlyList<string> warnings)
        : this(members, warnings)
    {
        if (members.CountBy(member => member.Name, StringComparer.Ordinal).FirstOrDefault(name => name.Value > 1) is { Key: { } repeated })
        {
            throw new DataFileException($"{source}: two series are called '{repeated}'; rename one of them.");
        }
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

    /// <summary>Series that come from elsewhere than a file. Their returns, measures, dates and last prices are copied.</summary>
    /// <exception cref="ArgumentException">A series has its own seed, warm start or regressors.</exception>
    /// <exception cref="DataFileException">Two series have the same name.</exception>
    public static SeriesPanel FromSeries(IEnumerable<BatchSeries> series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return new("The series", [.. series.Select(Member.Of)], []);
    }

    /// <summary>A copy whose series have their own rows, for a model with <see cref="SvModel.VarianceRegressors"/>.</summary>
    /// <param name="regressorsOf">
    /// Takes a series' name and its returns' dates, and gives a row for each return and one for the day to be forecast. It is called more
    /// than once for a series, and from any thread. An <see cref="ArgumentException"/> from it becomes that series' status.
    /// </param>
    public SeriesPanel WithVarianceRegressors(Func<string, IReadOnlyList<DateTime>, VarianceRegressors> regressorsOf)
    {
        ArgumentNullException.ThrowIfNull(regressorsOf);
        return new(Array.ConvertAll(Members, member => member.With(regressorsOf)), Warnings);
    }

    /// <summary>A copy with which only that shard can be run, since it has just the fingerprints of the other shards' series.</summary>
    internal SeriesPanel For(Shard shard)
    {
        HashSet<string> own = [.. shard.Pick(Names)];
        return new(Array.ConvertAll(Members, member => own.Contains(member.Name) ? member : member.WithoutData()), Warnings);
    }

    private static SeriesPanel ReadFolder(string folder, ReadOptions? options, CancellationToken cancellation)
    {
        List<Member> members = [];
        List<string> warnings = [];

        // Windows does not hide a name that starts with a dot, such as the .DS_Store of a folder that was copied from a Mac.
        IEnumerable<string> paths =
            Directory.GetFiles(folder, "*", new EnumerationOptions()).Where(path => Path.GetFileName(path)[0] != '.');
        foreach (string path in paths.Order(StringComparer.Ordinal))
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

    /// <summary>Only the returns, measures and dates are kept, so that the file's text can be freed.</summary>
    internal sealed record Member(string Name, double[] Returns, SeriesKind Kind, string? LastDate, string? Problem)
    {
        public string Fingerprint { get => field ?? new Fingerprint().Add(Returns).Add(LastDate).ToString(); private init; }

        public string MeasuresFingerprint { get => field ?? new Fingerprint().Add(Measures).ToString(); private init; }

        /// <inheritdoc cref="ReturnSeries.Dates"/>
        public IReadOnlyList<DateTime> Dates { get; private init; } = [];

        /// <inheritdoc cref="ReturnSeries.LastPrice"/>
        public double? LastPrice { get; private init; }

        /// <inheritdoc cref="ReturnSeries.SetAside"/>
        public string[] SetAside { get; private init; } = [];

        /// <inheritdoc cref="ReturnSeries.Measures"/>
        public double[] Measures { get; private init; } = [];

        /// <inheritdoc cref="ReturnSeries.IsMostlyMeasured"/>
        public bool IsMostlyMeasured { get; private init; }

        /// <summary>Its variance regressors, if it has been given any. Their rows are made anew whenever they are needed.</summary>
        public MemberRegressors? Regressors { get; private init; }

        public static Member Of(string name, Series series)
        {
            ReturnSeries? returns = series.Problem is null ? series.ToReturns() : null;
            return new(name, returns?.SharedValues ?? [], series.Kind, series.LastDate, series.Problem)
            {
                Measures = returns?.Measures.ToArray() ?? [],
                IsMostlyMeasured = returns?.IsMostlyMeasured ?? false,
                Dates = returns?.SharedDates ?? [],
                LastPrice = returns?.LastPrice,
                SetAside = returns?.SetAside ?? [],
            };
        }

        public static Member Of(BatchSeries series)
        {
            if (series is not { Seed: null, WarmStart: null, VarianceRegressors: null })
            {
                throw Guard.Argument(
                    nameof(series), $"Give a folder's seed and warm start in its options, and regressors by WithVarianceRegressors.");
            }

            SeriesKind kind = series.LastPrice is null ? SeriesKind.Returns : SeriesKind.Prices;
            return new(series.Name, series.Returns.ToArray(), kind, series.Dates is [.., var last] ? IsoDate.Format(last) : null, null)
            {
                Measures = series.Measures.ToArray(),
                IsMostlyMeasured = ReturnSeries.AreMostlyMeasured(series.Returns.ToArray(), series.Measures.ToArray()),
                Dates = [.. series.Dates],
                LastPrice = series.LastPrice,
            };
        }

        /// <summary>What a batch's manifest needs of a series that another shard fits.</summary>
        public Member WithoutData() => this with
        {
            Fingerprint = Fingerprint,
            MeasuresFingerprint = MeasuresFingerprint,
            Returns = [],
            Measures = [],
            Dates = [],
            Regressors = Regressors is null ? null : Regressors with { Get = () => throw new UnreachableException() },
        };

        public Member With(Func<string, IReadOnlyList<DateTime>, VarianceRegressors> regressorsOf)
        {
            if (Problem is not null)
            {
                return this;
            }

            try
            {
                VarianceRegressors given = regressorsOf(Name, Dates);
                MemberRegressors regressors = new(given.Count, $"+{new Fingerprint().Add(given.Rows)}", () => regressorsOf(Name, Dates));
                return given.Track().DaysCovered > Returns.Length
                    ? this with { Regressors = regressors }
                    : this with { Problem = "Its variance regressors end too soon; give a row for each return, and one for the next day." };
            }
            catch (Exception error) when (error is ArgumentException or DataFileException)
            {
                return this with { Problem = Guard.Describe(error) };
            }
        }
    }

    /// <summary>A series' number of variance regressors, a fingerprint of their rows, and the way to get those.</summary>
    internal sealed record MemberRegressors(int Count, string Fingerprint, Func<VarianceRegressors> Get);
}

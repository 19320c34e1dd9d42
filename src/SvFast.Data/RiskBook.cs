using SvFast.Data.Batches;
using SvFast.Data.Books;
using SvFast.Data.Writing;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Data;

/// <summary>
/// The live filters of every series of a batch. Its state is the ticks themselves. Opening it gives each filter the saved ticks that are
/// later than its fit, so it goes on after a restart, or from a newer batch, without losing or repeating a day.
/// </summary>
/// <remarks>An instance is for one thread at a time.</remarks>
public sealed class RiskBook : IDisposable
{
    private readonly BookMember[] _members;
    private readonly Dictionary<string, int> _indices;
    private readonly TickJournal? _journal;
    private readonly IDisposable? _stateLock;

    // The arguments and results of TakeAll, where other threads can reach them.
    private readonly ParallelLoop _loop;
    private readonly Tick[] _ticks;
    private readonly BookResult[] _results;
    private double _level;
    private PositionSide _side;

    private RiskBook(SvModel model, BookMember[] all, TickJournal? journal, IDisposable? stateLock, int threads)
    {
        Model = model;
        _members = Array.FindAll(all, member => member.Filter is not null);
        _journal = journal;
        _stateLock = stateLock;
        Names = Array.ConvertAll(_members, member => member.Name).AsReadOnly();
        _indices = Names.Index().ToDictionary(one => one.Item, one => one.Index);
        Unavailable =
            all.Where(member => member.Filter is null).ToDictionary(member => member.Name, member => member.Problem!).AsReadOnly();
        _ticks = new Tick[_members.Length];
        _results = new BookResult[_members.Length];
        _loop = new ParallelLoop(_members.Length, threads, TakeOne);
    }

    /// <summary>The batch's model.</summary>
    public SvModel Model { get; }

    /// <summary>The series that have a filter, in the batch's order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The others, each with the reason. The state keeps their ticks for a later batch.</summary>
    public IReadOnlyDictionary<string, string> Unavailable { get; }

    internal TickJournal? Journal => _journal;

    /// <summary>A series' filter, to read its risk or clone it. A tick that is given to it directly is not saved.</summary>
    /// <exception cref="ArgumentException">The book has no filter of that name.</exception>
    public VolatilityFilter this[string series] => Find(series).Filter!;

    /// <summary>Opens the filters of a batch folder, and brings them up to date with any saved ticks.</summary>
    /// <exception cref="DataFileException">The folder holds no batch, or the state is damaged or in use.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static RiskBook Open(string batchPath, BookOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(batchPath);
        options ??= new();
        Layout layout = new(batchPath);
        Manifest manifest = Manifest.Open(layout);
        string? state = options.StatePath;
        IDisposable? stateLock = state is null ? null : FileLock.TakeForState(state);
        try
        {
            Dictionary<string, SavedTicks> saved = state is null ? [] : TickJournal.Read(state);
            BookMember OpenMember(Manifest.Entry entry) =>
                BookMember.Open(layout, manifest, entry, options.Filter, saved.GetValueOrDefault(entry.Name) ?? new([]));
            BookMember[] all =
            [
                .. Workers.Map(manifest.Entries.Length, options.Threads, i => OpenMember(manifest.Entries[i]), cancellationToken),
                .. saved.ExceptBy(manifest.Names, one => one.Key)
                    .Select(one => new BookMember(one.Key, null, "It is not in this batch.", null, one.Value)),
            ];
            TickJournal? journal = state is null ? null : new(state, all.SelectMany(member => member.Ticks.Entries), all.Length);
            return new(manifest.Model, all, journal, stateLock, Workers.Count(options.Threads));
        }
        catch
        {
            stateLock?.Dispose();
            throw;
        }
    }

    /// <summary>Gives one series a tick, as <see cref="VolatilityFilter.Take"/> does. It needs a date if the batch had dates.</summary>
    /// <exception cref="ArgumentException">The book has no filter of that name, or the tick is refused. Nothing changes.</exception>
    /// <exception cref="InvalidOperationException">The model has regressors, and they do not cover the next return.</exception>
    public TickResult Take(string series, in Tick tick)
    {
        BookMember member = Find(series);
        TickResult result = Apply(member, tick);
        _journal?.Append(new(new(series, tick, IsUndo: false), member.Data));
        return result;
    }

    /// <summary>
    /// Gives every series its tick and finds its risk, on all the book's threads. A tick that is refused does not stop the others. It
    /// allocates nothing, but for a refusal or a series in a halt, as long as the book is saved between calls.
    /// </summary>
    /// <param name="ticks">One for each of <see cref="Names"/>; the default value for a series that has none.</param>
    /// <param name="results">Receives a result for each.</param>
    /// <param name="level">The tail probability of the risk.</param>
    /// <param name="side">Whose losses the risk describes.</param>
    /// <exception cref="ArgumentException">A span has another length than the names, or the level or the side is out of range.</exception>
    public void TakeAll(ReadOnlySpan<Tick> ticks, Span<BookResult> results, double level = 0.01, PositionSide side = PositionSide.Long)
    {
        if (ticks.Length != _members.Length || results.Length != _members.Length)
        {
            throw Guard.Argument(nameof(ticks), $"Give a tick and room for a result for each of the book's {_members.Length} names.");
        }

        _level = RiskMeasure.CheckLevel(level, nameof(level));
        _side = RiskMeasure.CheckSide(side, nameof(side));
        ticks.CopyTo(_ticks);
        _loop.Run();
        _results.CopyTo(results);
        for (int i = 0; i < _members.Length; i++)
        {
            if (_results[i].Tick is not null)
            {
                _journal?.Append(new(new(_members[i].Name, ticks[i], IsUndo: false), _members[i].Data));
            }
        }
    }

    /// <summary>Takes back a series' last tick, unless the batch already has its day.</summary>
    /// <exception cref="ArgumentException">The book has no filter of that name.</exception>
    /// <exception cref="InvalidOperationException">There is no tick to undo.</exception>
    public void Undo(string series)
    {
        this[series].Undo();
        _journal?.Append(new(new(series, default, IsUndo: true), null));
    }

    /// <summary>Puts the ticks so far on disk. After a kill, the book opens with every tick that was saved.</summary>
    /// <exception cref="DataFileException">The state cannot be written. The next call tries the same ticks again.</exception>
    public void Save() => _journal?.Save();

    /// <summary>Saves the ticks, and frees the state for another process.</summary>
    /// <exception cref="DataFileException">The state cannot be written.</exception>
    public void Dispose()
    {
        using (_stateLock)
        using (_journal)
        {
            Save();
        }
    }

    private static TickResult Apply(BookMember member, in Tick tick) => member.Data is null && tick.Date is null
        ? throw new SeriesException($"The tick has no date, so the next batch could not tell whether it has that day; give it one.")
        : member.Filter!.TakeBefore(tick, comingDays: 1);

    private BookMember Find(string series) => _indices.TryGetValue(series, out int index)
        ? _members[index]
        : throw Guard.Argument(
            nameof(series), $"The book has no filter for '{series}'. {Unavailable.GetValueOrDefault(series, "Check the name.")}");

    private void TakeOne(int index)
    {
        BookMember member = _members[index];
        BookResult result = default;
        try
        {
            result = _ticks[index] == default ? result : new() { Tick = Apply(member, _ticks[index]) };
        }
        catch (Exception error) when (error is SeriesException or InvalidOperationException)
        {
            result = new() { Error = error.Message };
        }

        try
        {
            result = result with { Risk = member.Filter!.GetRisk(_level, _side) };
        }
        catch (InvalidOperationException error)
        {
            result = result with { Error = result.Error ?? error.Message };
        }

        _results[index] = result;
    }
}

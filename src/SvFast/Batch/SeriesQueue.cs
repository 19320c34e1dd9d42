namespace SvFast.Batch;

/// <summary>
/// Hands a batch's series to the workers in groups of similar length, looking only a little ahead in the user's sequence.
/// </summary>
internal sealed class SeriesQueue(IEnumerable<BatchSeries> series) : IDisposable
{
    private const int Lookahead = 64;

    private readonly IEnumerator<(int Index, BatchSeries Series)> _source = series.Index().GetEnumerator();
    private readonly List<(int Index, BatchSeries Series)> _waiting = [];
    private readonly Lock _lock = new();

    /// <summary>The series that has waited longest and those most like it, up to <paramref name="count"/>; none at the end.</summary>
    public (int Index, BatchSeries Series)[] Take(int count)
    {
        lock (_lock)
        {
            while (_waiting.Count < Lookahead && _source.MoveNext())
            {
                (int index, BatchSeries? given) = _source.Current;
                _waiting.Add((index, given?.WithOwnData() ?? throw new ArgumentException("A series of the batch is null.")));
            }

            return RemoveAlike(_waiting, count, one => one.Series.WarmStart is null, one => one.Series.Returns.Length);
        }
    }

    /// <summary>
    /// Removes the first item and those nearest to it in length among the ones of its kind, up to <paramref name="count"/>.
    /// </summary>
    public static T[] RemoveAlike<T, TKind>(List<T> items, int count, Func<T, TKind> kind, Func<T, int> length)
    {
        IEnumerable<T> sameKind = items.Where(item => Equals(kind(item), kind(items[0])));
        T[] alike = [.. sameKind.OrderBy(item => Math.Abs(length(item) - length(items[0]))).Take(count)];
        items.RemoveAll(item => Array.IndexOf(alike, item) >= 0);
        return alike;
    }

    public void Dispose() => _source.Dispose();
}

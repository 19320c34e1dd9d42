using System.Collections;

namespace SvFast.Data.Reading;

/// <summary>
/// The places of a series' returns on its timeline. They mostly follow one another, so only the start of each run is kept, and the
/// thousands of series of a panel need no lists of places or dates of their own.
/// </summary>
internal sealed class Positions
{
    private readonly int[] _firstIndices, _firstPositions;

    public Positions(int[] positions)
    {
        Length = positions.Length;
        _firstIndices = [.. Enumerable.Range(0, Length).Where(i => i == 0 || positions[i] != positions[i - 1] + 1)];
        _firstPositions = Array.ConvertAll(_firstIndices, i => positions[i]);
    }

    public int Length { get; }

    public int this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Length, nameof(index));
            int found = Array.BinarySearch(_firstIndices, index);
            int run = found >= 0 ? found : ~found - 1;
            return _firstPositions[run] + index - _firstIndices[run];
        }
    }

    /// <summary>The dates at these places, without a copy.</summary>
    public IReadOnlyList<DateTime> Among(IReadOnlyList<DateTime> dates) => new DateView(this, dates);

    private sealed class DateView(Positions positions, IReadOnlyList<DateTime> dates) : IReadOnlyList<DateTime>
    {
        public int Count => positions.Length;

        public DateTime this[int index] => dates[positions[index]];

        public IEnumerator<DateTime> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

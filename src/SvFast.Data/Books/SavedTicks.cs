namespace SvFast.Data.Books;

/// <summary>One series' ticks in a book's state.</summary>
/// <param name="Taken">Those that stand, in order.</param>
/// <param name="Undone">The last one, if it was undone. It is kept so that a restart does not allow a second undo.</param>
internal sealed record SavedTicks(List<JournalEntry> Taken, JournalEntry? Undone = null)
{
    public IEnumerable<JournalEntry> Entries =>
        Undone is { } tick ? [.. Taken, tick, new(tick.Line with { Tick = default, IsUndo = true }, null)] : Taken;

    /// <summary>These ticks after one more entry. The list is shared with the result.</summary>
    public SavedTicks After(JournalEntry entry)
    {
        if (!entry.Line.IsUndo)
        {
            Taken.Add(entry);
            return new(Taken);
        }

        if (Taken is not [.., var last])
        {
            return this;
        }

        Taken.RemoveAt(Taken.Count - 1);
        return new(Taken, last);
    }
}

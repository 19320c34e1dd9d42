using System.Collections.ObjectModel;

namespace SvFast.Parameters;

/// <summary>A read-only list that compares by its items, so that a record which holds one compares by value.</summary>
internal sealed class ValueList<T>(T[] items) : ReadOnlyCollection<T>(items)
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(Count, HashCode.Combine);
}

internal static class ValueList
{
    /// <summary>A copy of the items, which no later change to their source can reach.</summary>
    public static ValueList<T> ToValueList<T>(this IEnumerable<T> items) => items as ValueList<T> ?? new([.. items]);
}

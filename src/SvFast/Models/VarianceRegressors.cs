using SvFast.Models;
using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// Regressors that add to each day's log variance: h(t) = state(t) + v1 X(t, 1) + v2 X(t, 2) + …. They act on that day alone, and μ is the
/// intercept. It is immutable.
/// </summary>
/// <remarks>A day's row enters that day's forecast, so it must hold only what is known before the day's return.</remarks>
public sealed class VarianceRegressors : IEquatable<VarianceRegressors>
{
    /// <summary>Copies a row for each day of the series, and then one for each day that is to be forecast.</summary>
    /// <param name="rows">The values, row after row.</param>
    /// <param name="columns">The number of regressors, up to 16.</param>
    /// <exception cref="ArgumentException">The values do not make whole rows, or one is not finite.</exception>
    public VarianceRegressors(ReadOnlySpan<double> rows, int columns)
    {
        Count = Guard.InRange(columns, 1, Parameter.MaxVarianceRegressors, nameof(columns));
        Memory = RegressorTracker.CheckRows(rows, columns).ToArray();
    }

    private VarianceRegressors()
    {
    }

    /// <summary>No regressors, which is the default.</summary>
    public static VarianceRegressors None { get; } = new();

    /// <summary>The number of regressors.</summary>
    public int Count { get; private init; }

    /// <summary>The values, row after row.</summary>
    public ReadOnlySpan<double> Rows => Memory.Span;

    /// <inheritdoc cref="MeanEquation.RegressorNames"/>
    internal IReadOnlyList<string> Names { get; init; } = [];

    internal Parameter[] Parameters => Parameter.VarianceRegressors[..Count];

    private ReadOnlyMemory<double> Memory { get; init; }

    /// <inheritdoc/>
    public bool Equals(VarianceRegressors? other) => other is not null && Count == other.Count && Rows.SequenceEqual(other.Rows);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as VarianceRegressors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, Memory.Length);

    /// <summary>The coefficients' names, such as <c>v1 + v2</c>.</summary>
    public override string ToString() => Count == 0 ? "none" : string.Join(" + ", Parameters.Select(parameter => parameter.Name));

    internal ReadOnlySpan<double> Row(int day) => Rows.Slice(day * Count, Count);

    /// <summary>The rows from a day on. They are not copied.</summary>
    internal VarianceRegressors From(int day) => new() { Count = Count, Memory = Memory[(day * Count)..] };

    /// <summary>A tracker whose coming day is the first.</summary>
    internal RegressorTracker Track() => new("variance regressors", Parameters, Memory);
}

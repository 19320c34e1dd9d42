using System.Globalization;
using SvFast.Models;
using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// The mean of each return, estimated with the rest of the model: intercept + ar1 y(t−1) + … + x1 X(t, 1) + …. A lagged return that is
/// missing, or from before the series, counts as zero.
/// </summary>
public sealed record MeanEquation
{
    private MeanEquation()
    {
    }

    /// <summary>No mean, which is the default.</summary>
    public static MeanEquation Zero { get; } = new();

    /// <summary>An intercept alone.</summary>
    public static MeanEquation Constant { get; } = new() { HasIntercept = true };

    /// <summary>Whether there is an intercept.</summary>
    public bool HasIntercept { get; init; }

    /// <summary>The number of lagged returns, up to 10.</summary>
    public int Lags { get; init => field = Guard.InRange(value, 0, Parameter.MaxLags, nameof(Lags)); }

    /// <summary>The number of regressors.</summary>
    public int RegressorCount { get; private init; }

    /// <summary>The regressors, row after row.</summary>
    public ReadOnlySpan<double> Regressors => Rows;

    internal double[] Rows { get; private init; } = [];

    /// <summary>The heading of each regressor in its file; empty if they are not known. They play no part in equality.</summary>
    internal IReadOnlyList<string> RegressorNames { get; init; } = [];

    internal int Count => (HasIntercept ? 1 : 0) + Lags + RegressorCount;

    internal Parameter[] Parameters =>
        [.. HasIntercept ? [Parameter.Intercept] : (Parameter[])[], .. Parameter.Lags[..Lags], .. Parameter.Regressors[..RegressorCount]];

    /// <summary>An intercept and so many lagged returns.</summary>
    public static MeanEquation Autoregressive(int lags) => Constant with { Lags = lags };

    /// <summary>A copy with regressors: a row for each day of the series, and then one for each day that is to be forecast.</summary>
    /// <param name="rows">The values, row after row. They are copied.</param>
    /// <param name="columns">The number of regressors, up to 20.</param>
    /// <exception cref="ArgumentException">The values do not make whole rows, or one is not finite.</exception>
    public MeanEquation WithRegressors(ReadOnlySpan<double> rows, int columns) => this with
    {
        RegressorCount = Guard.InRange(columns, 1, Parameter.MaxRegressors, nameof(columns)),
        Rows = RegressorTracker.CheckRows(rows, columns).ToArray(),
        RegressorNames = [],
    };

    /// <inheritdoc/>
    public bool Equals(MeanEquation? other) => other is not null && HasIntercept == other.HasIntercept && Lags == other.Lags
        && RegressorCount == other.RegressorCount && Regressors.SequenceEqual(other.Rows);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(HasIntercept, Lags, RegressorCount);

    /// <summary>The terms' names, such as <c>intercept + ar1</c>.</summary>
    public override string ToString() => Count == 0 ? "zero" : string.Join(" + ", Parameters.Select(parameter => parameter.Name));

    /// <summary>Writes what multiplies each of <see cref="Parameters"/> on day <paramref name="t"/> of a series.</summary>
    internal void WriteTerms(ReadOnlySpan<double> returns, int t, Span<double> terms)
    {
        int k = 0;
        if (HasIntercept)
        {
            terms[k++] = 1;
        }

        for (int lag = 1; lag <= Lags; lag++)
        {
            terms[k++] = lag > t || double.IsNaN(returns[t - lag]) ? 0 : returns[t - lag];
        }

        Rows.AsSpan(t * RegressorCount, RegressorCount).CopyTo(terms[k..]);
    }

    /// <summary>The equation that a user's word names.</summary>
    internal static MeanEquation Parse(string text) => text switch
    {
        "zero" => Zero,
        "constant" => Constant,
        ['a', 'r', .. var order] when int.TryParse(order, NumberStyles.None, null, out int lags) => Autoregressive(lags),
        _ => throw new FormatException($"'{text}' is not a mean equation; write zero, constant, or ar1 to ar10."),
    };
}

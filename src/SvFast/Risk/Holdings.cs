using SvFast.Parameters;

namespace SvFast;

/// <summary>A portfolio that is given in money, as the weights and the position that a forecast or a filter takes.</summary>
/// <remarks>
/// The weights are the amounts over the sum of their sizes. With no short holding the portfolio is priced as one long position. With any, a
/// log return is priced as if it were a simple one: the two differ in the second order, where long and short holdings offset each other.
/// </remarks>
public sealed class Holdings
{
    private readonly double[] _weights;

    /// <summary>The value today of the holding in each series, which is negative if it is short.</summary>
    /// <exception cref="ArgumentException">An amount is not finite, all are zero, or the units are undefined.</exception>
    public Holdings(ReadOnlySpan<double> amounts, ReturnUnits units = ReturnUnits.LogPercent)
    {
        double[] given = amounts.ToArray();
        double gross = given.Sum(Math.Abs);
        if (gross is not (> 0 and < 1e100))
        {
            throw Guard.Argument(nameof(amounts), $"Give a finite amount for each series, and not all zero.");
        }

        _weights = Array.ConvertAll(given, amount => amount / gross);
        Position = new(gross, (given.Min() < 0, units) switch
        {
            (true, ReturnUnits.LogPercent) => ReturnUnits.Percent,
            (true, ReturnUnits.Log) => ReturnUnits.Fraction,
            _ => units,
        });
    }

    /// <summary>A weight for each series. Their sizes sum to one.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>The sum of the amounts' sizes, which turns the weights' risk into money.</summary>
    public Position Position { get; }
}

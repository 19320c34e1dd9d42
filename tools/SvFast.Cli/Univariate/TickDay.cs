using SvFast.Models;

namespace SvFast.Cli.Univariate;

/// <summary>What a <see cref="Tick"/> means for a filter.</summary>
/// <param name="Return">The return; NaN for a missing day, and null for a first price, which only starts the next return.</param>
/// <param name="Measure">The measure; NaN if there is none.</param>
/// <param name="Close">The price from which the next return starts, if one is known.</param>
/// <param name="Warning">Why a part of the tick is not used, if one is not.</param>
internal sealed record TickDay(double? Return, double Measure, double? Close, string? Warning)
{
    /// <summary>Prices give log returns in percent. A tick that has both implies its own previous close, as after a split.</summary>
    public static TickDay Of(Tick tick, SvModel model, double? lastPrice)
    {
        if (tick.Measure is { } given && !double.IsNaN(given) && !model.Specification.HasMeasure)
        {
            throw new FormatException("The model has no measure, so the line was skipped; leave the measure out, or fit with --measure.");
        }

        double price = tick.Price ?? double.NaN;
        double previous = lastPrice ?? double.NaN;
        if (price is <= 0 or double.PositiveInfinity)
        {
            throw new FormatException("The price is not positive and finite, so the line was skipped; send null for a missing one.");
        }

        if (tick.Return is null && lastPrice is null && !double.IsNaN(price))
        {
            return new(null, double.NaN, price, "No earlier price is known, so this one only starts the next return. If it is a new day's, "
                + "that day was not counted: begin with the last price of the fitted series, or send the return beside the price.");
        }

        double value = tick.Return ?? 100 * Math.Log(price / previous);
        if (double.IsNaN(price))
        {
            price = Usable(previous * Math.Exp(value / 100));
        }
        else if (tick.Return is not null)
        {
            previous = Usable(price * Math.Exp(-value / 100));
        }

        (double measure, string? warning) = tick is { High: { } high, Low: { } low }
            ? RangeOf(high, low, price, previous, model, isMissing: double.IsNaN(value))
            : (tick.Measure ?? double.NaN, tick.Measure == 0 ? "The measure is zero, so it counts as missing." : null);

        // After a missing day, the next return spans both days, as it does in a file.
        return new(value, measure, !double.IsNaN(price) ? price : double.IsNaN(value) ? lastPrice : null, warning);
    }

    private static (double Range, string? Warning) RangeOf(
        double high, double low, double close, double previous, SvModel model, bool isMissing)
    {
        if (model.Measure != MeasureKind.Range)
        {
            return (double.NaN, "The high and the low are not used, since the model was not fitted to the range.");
        }

        PriceRange.Check(high, low, close, index: null);
        string? warning = isMissing ? null
            : double.IsNaN(previous) ? "The range needs the previous close, so it counts as missing; send the price beside the return."
            : high == low ? "The high equals the low, so the range counts as missing."
            : null;
        return (PriceRange.Of(high, low, previous), warning);
    }

    // An absurd return takes a price beyond the range of a double.
    private static double Usable(double price) => double.IsNormal(price) ? price : double.NaN;
}

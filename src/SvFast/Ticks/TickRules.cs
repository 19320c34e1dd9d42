using System.Runtime.CompilerServices;
using SvFast.DataChecks;
using SvFast.Models;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Ticks;

/// <summary>The one place where a <see cref="Tick"/> is checked against where its series stands, and becomes what a filter sees.</summary>
internal static class TickRules
{
    public const int MostDays = 1000;

    // A measure in other units is further out than this, and real ones seldom are.
    public const double LargestMeasureResidual = 5;

    private const DataFaults OfReturn = DataFaults.Outlier | DataFaults.Split | DataFaults.MissingCode | DataFaults.PriceAsReturn;

    /// <param name="tick">The tick.</param>
    /// <param name="end">Where the series stands.</param>
    /// <param name="kind">The model's measure.</param>
    /// <param name="volatility">The standard deviation of the next day's return.</param>
    /// <exception cref="SeriesException">The tick is malformed, or its date is not a new one.</exception>
    [MethodImpl(AggressiveOptimization)]
    public static TickDay Read(in Tick tick, in SeriesEnd end, MeasureKind kind, double volatility)
    {
        Check(tick, kind);
        (int elapsed, DataFaults faults) = Elapsed(tick, end);
        SeriesEnd after = end with
        {
            Date = tick.Date ?? end.Date,
            UndatedDays = tick.Date is null && end.Date is not null ? end.UndatedDays + elapsed - end.HaltedDays : 0,
            HaltedDays = 0,
        };
        double price = tick.Price ?? double.NaN;
        if (tick.Return is null && end.Price is null && !double.IsNaN(price))
        {
            return new(after with { Price = price }, DataFaults.FirstPrice);
        }

        if (tick.Return is null && end.Price is not null && double.IsNaN(price))
        {
            return new(after with { HaltedDays = elapsed }, faults & ~DataFaults.Halt);
        }

        double last = LastPriceFor(price, end);
        double value = tick.Return ?? 100 * Math.Log(price / last);
        ReturnRules.Check(value, null);
        int days = tick.Days ?? elapsed;
        after = after with { UnchangedDays = value == 0 ? end.UnchangedDays + 1 : 0 };
        faults |= FaultsOf(tick, value, end.Price, volatility * Math.Sqrt(days));
        faults |= after.UnchangedDays >= ReturnFaults.LeastFrozenDays ? DataFaults.FrozenPrice : 0;
        bool isSetAside = tick.MissingIfFlagged && (faults & OfReturn) != 0;
        bool isUsed = !isSetAside && !double.IsNaN(value);

        // A return without a price moves the last price, and one with a price implies its own previous close, as after a split.
        bool hasPrice = !double.IsNaN(price);
        double previous =
            hasPrice ? (tick.Return is null ? last : Usable(price * Math.Exp(-value / 100))) : end.IsPriceStale ? double.NaN : last;
        double close = hasPrice ? price : isUsed ? Usable(previous * Math.Exp(value / 100)) : last;
        double measure = MeasureOf(tick, kind, close, previous);
        bool hasMeasure = measure > 0 && isUsed && days == 1;
        faults |= isUsed && !hasMeasure && (tick.High > 0 || tick.Measure >= 0) ? DataFaults.UnusedMeasure : 0;
        after = after with
        {
            Price = double.IsNaN(close) ? null : close,
            IsPriceStale = !hasPrice && !isUsed && end.Price is not null,
            TrustedPrice = isSetAside && tick.Return is null ? last : null,
        };
        return new(after, faults)
        {
            MissingDays = Math.Max(0, elapsed - days),
            Days = days,
            Return = value,
            IsSetAside = isSetAside,
            Measure = hasMeasure ? measure : double.NaN,
        };
    }

    /// <summary>
    /// After a price that was set aside, the next shows whether it was a split, which lasts, or an error, which does not.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static double LastPriceFor(double price, in SeriesEnd end)
    {
        double last = end.Price ?? double.NaN;
        return end.TrustedPrice is { } trusted && Math.Abs(Math.Log(price / trusted)) < Math.Abs(Math.Log(price / last)) ? trusted : last;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Check(in Tick tick, MeasureKind kind)
    {
        string? fault = tick switch
        {
            { Return: null, Price: null } => "has neither a return nor a price; give one of them",
            { High: null, Low: not null } or { High: not null, Low: null } => "has only one of high and low; give both or neither",
            { High: not null, Measure: not null } => "has both a measure and a high and low; give one or the other",
            { Price: <= 0 or double.PositiveInfinity } => "has a price that is not positive and finite; correct it or mark it as missing",
            { Days: < 1 or > MostDays } => "must span from 1 to 1,000 days",
            { Measure: not (null or double.NaN) } when kind == MeasureKind.None =>
                "has a measure, and the model has none; leave it out, or fit a model with one",
            _ => null,
        };
        if (fault is not null)
        {
            throw new SeriesException($"The tick {fault}.");
        }

        MeasureRules.Check(tick.Measure ?? double.NaN, null);
    }

    /// <summary>The days since the filter last moved, this one included. Holidays do not count.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (int Days, DataFaults Faults) Elapsed(in Tick tick, in SeriesEnd end)
    {
        int skipped = 0;
        if (tick.Date is { } date && end.Date is { } last)
        {
            skipped = end.IsBefore(date) ? Skipped(end, last, date) : throw NotLater(date, last);
        }

        bool isHalt = skipped > end.Calendar?.LongestClosure;
        int days = 1 + end.HaltedDays + (isHalt ? skipped : 0);
        if (days >= MostDays)
        {
            throw new SeriesException($"The tick comes {days:N0} trading days after the last return; check its date, or refit.");
        }

        DataFaults gap = skipped < 0 ? DataFaults.EarlyDate : skipped > 0 && !isHalt ? DataFaults.SkippedDays : 0;
        return (days, tick.Days is null ? gap | (days > 1 ? DataFaults.Halt : 0) : 0);
    }

    private static int Skipped(in SeriesEnd end, DateTime last, DateTime date) =>
        end.Calendar is { IsIntraday: false, PeriodsPerYear: not null } calendar ? calendar.Skipped(last, date) - end.UndatedDays : 0;

    private static SeriesException NotLater(DateTime date, DateTime last) => new(
        $"The tick of {IsoDate.Format(date)} is not after the last one, of {IsoDate.Format(last)}; to replace that one, undo it first.");

    [MethodImpl(AggressiveOptimization)]
    private static DataFaults FaultsOf(in Tick tick, double value, double? lastPrice, double volatility)
    {
        // A price moves little in a day, so one that is sent as a return is close to the last.
        const double Closeness = 0.15, LeastSize = 4;
        bool isPrice = tick is { Return: not null, Price: null } && value > LeastSize * volatility
            && Math.Abs(value - lastPrice.GetValueOrDefault()) < Closeness * lastPrice;
        return isPrice ? DataFaults.PriceAsReturn : ReturnFaults.Of(value, volatility, isLogPercent: lastPrice is not null);
    }

    [MethodImpl(AggressiveOptimization)]
    private static double MeasureOf(in Tick tick, MeasureKind kind, double close, double previous)
    {
        if (tick is not { High: { } high, Low: { } low } || kind != MeasureKind.Range)
        {
            return tick.Measure ?? double.NaN;
        }

        // A close that returns only imply drifts off with each dividend, which is no fault of the tick.
        PriceRange.Check(high, low, tick.Price ?? double.NaN, index: null);
        return PriceRange.Fault(high, low, close) is null ? PriceRange.Of(high, low, previous) : double.NaN;
    }

    // An absurd return takes a price beyond the range of a double.
    private static double Usable(double price) => double.IsNormal(price) ? price : double.NaN;
}

/// <summary>
/// What a tick means for a filter: first so many missing days, and then a return over so many. There may be none of either.
/// </summary>
/// <param name="After">Where the series stands afterwards.</param>
/// <param name="Faults">The reasons to doubt the tick.</param>
internal readonly record struct TickDay(SeriesEnd After, DataFaults Faults)
{
    public int MissingDays { get; init; }

    public int Days { get; init; }

    public double Return { get; init; } = double.NaN;

    public bool IsSetAside { get; init; }

    public double Measure { get; init; } = double.NaN;
}

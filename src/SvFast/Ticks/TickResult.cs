using SvFast.DataChecks;
using SvFast.Ticks;
using static System.FormattableString;

namespace SvFast;

/// <summary>What a filter made of a <see cref="Tick"/>.</summary>
public readonly record struct TickResult
{
    /// <summary>The tick's return; null if it has none, as on a missing day, in a halt, or for a first price.</summary>
    public double? Return { get; internal init; }

    /// <summary>The number of days that it spans.</summary>
    public int Days { get; internal init; }

    /// <summary>The measure that was used, if any.</summary>
    public double? Measure { get; internal init; }

    /// <summary>The return's score. Over several days it is approximate.</summary>
    public FilterStep Step { get; internal init; }

    /// <summary>The reasons to doubt the tick.</summary>
    public DataFaults Faults { get; internal init; }

    /// <summary>Whether the day counted as missing because of those, as <see cref="Tick.MissingIfFlagged"/> asked.</summary>
    public bool WasSetAside { get; internal init; }

    /// <summary>Each of the <see cref="Faults"/> in words, with its remedy.</summary>
    public IReadOnlyList<string> GetWarnings()
    {
        TickResult result = this;
        return [.. Enum.GetValues<DataFaults>().Where(fault => (result.Faults & fault) != 0).Select(result.Describe)];
    }

    private string Describe(DataFaults fault) => fault switch
    {
        DataFaults.SkippedDays =>
            "A trading day before this one had no tick, and was taken for a holiday. If it was not, undo this tick and send it first.",
        DataFaults.Halt => Invariant($"This tick comes after a halt, and spans {Days} days. ")
            + "If ticks were left out instead, undo it and send them first, or give it its number of days.",
        DataFaults.EarlyDate =>
            "The date is less than a period after the last tick, and was counted as a whole one. If it repeats a period, undo it.",
        DataFaults.FirstPrice => "No earlier price is known, so this one only starts the next return. If it is a new day's, that day was "
            + "not counted: undo it, and send the return beside the price.",
        DataFaults.FrozenPrice =>
            Invariant($"The price has not moved for {ReturnFaults.LeastFrozenDays} days or more, so the risk is stale; check the feed."),
        DataFaults.UnusedMeasure => "The measure or the range was not used. It must be over zero and of one day, and a range needs a "
            + "model that was fitted to it, and the price beside it.",
        DataFaults.MeasureOutlier => Invariant($"The measure is over {TickRules.LargestMeasureResidual} standard deviations from what ")
            + $"the model expects, and was {(Measure is null ? "left out" : "used as given")}; "
            + "check it, and that it is in the units of the fit's measures.",
        DataFaults.ExtremeLeverage => "The return is extreme, and its leverage moves the volatility more than threefold, so the risk is "
            + "unreliable; check the return, and compare with a model without leverage.",
        _ => Invariant($"The return of {Return:G4} {ReturnFaults.Describe(fault)}. ")
            + (WasSetAside ? "The day counts as missing." : "It was used as given; undo the tick if it is wrong."),
    };
}

using SvFast.DataChecks;
using static System.FormattableString;

namespace SvFast;

/// <summary>Days of a series that look like an error in the data.</summary>
public sealed class DataFlag
{
    private readonly double _value;

    internal DataFlag(DataFaults fault, int[] days, double value)
    {
        Fault = fault;
        Days = days.AsReadOnly();
        _value = value;
    }

    /// <summary>What they look like; a single member of the enumeration.</summary>
    public DataFaults Fault { get; }

    /// <summary>
    /// The positions of the returns, from zero: both ends of a reversal, or a frozen stretch with the return that catches up after it.
    /// </summary>
    public IReadOnlyList<int> Days { get; }

    /// <summary>The day by its number, the cause and the remedy.</summary>
    public override string ToString() => Describe([]) + ".";

    /// <summary>The same without its full stop, and by date unless <paramref name="dates"/> is empty.</summary>
    internal string Describe(IReadOnlyList<DateTime> dates)
    {
        string Name(int day) => dates.Count == 0 ? Invariant($"day {day + 1}") : IsoDate.Format(dates[day]);
        return Fault == DataFaults.FrozenPrice
            ? Invariant($"The return stays at {_value:G4} from {Name(Days[0])}, as that of a frozen price does, up to {Name(Days[^1])}. ")
                + "Check the prices"
            : Invariant($"The return of {_value:G4} on {Name(Days[0])} {ReturnFaults.Describe(Fault)}");
    }
}

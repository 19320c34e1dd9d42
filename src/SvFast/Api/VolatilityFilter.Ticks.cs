using System.Runtime.CompilerServices;
using SvFast.DataChecks;
using SvFast.Filters;
using SvFast.Ticks;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast;

// The part of a filter that takes dated ticks, and can undo them.
public sealed partial class VolatilityFilter
{
    internal const string NothingToUndo = "There is no tick to undo; only the last one can be, and only once.";

    private const int PathsInHalt = 20_000;

    private readonly BankSnapshot _bankBefore;

    // The rest of the state before the last tick; null if there is no tick to undo.
    private (SeriesEnd End, long Count, double LogLikelihood)? _before;

    /// <summary>The date of the last tick that had one or, before any, of the fit's last return; null if none is known.</summary>
    public DateTime? LastDate => End.Date;

    /// <summary>The price from which the next return starts; null if none is known.</summary>
    public double? LastPrice => End.Price;

    /// <summary>The number of returns in a year, such as 252, if the fit's dates showed it.</summary>
    public double? PeriodsPerYear => End.Calendar?.PeriodsPerYear;

    /// <summary>The next day's volatility times the root of <see cref="PeriodsPerYear"/>.</summary>
    public double? AnnualisedVolatility => PeriodsPerYear is { } periods ? Math.Sqrt(Ready().Variance * periods) : null;

    /// <summary>
    /// The days that the next return will span: one, and one more for each tick since the last price that had none. In such a halt,
    /// <see cref="Volatility"/>, <see cref="Mean"/> and <c>GetRisk</c> are for that whole span. They are then simulated, and allocate.
    /// </summary>
    public int NextReturnDays => End.HaltedDays + 1;

    /// <summary>Whether there is a tick that <see cref="Undo"/> can take back.</summary>
    public bool CanUndo => _before is not null;

    internal SeriesEnd End { get; set; }

    /// <summary>
    /// Takes in a price or a return, with its date if it has one. It checks the date against the last, lets a return after a halt span
    /// its days, and flags what looks like an error. It allocates nothing.
    /// </summary>
    /// <exception cref="SeriesException">The tick is malformed, or its date is not after the last. The filter is as it was.</exception>
    /// <exception cref="InvalidOperationException">The model has regressors, and they do not cover the tick's days.</exception>
    public TickResult Take(in Tick tick) => TakeBefore(tick, comingDays: 0);

    /// <summary>Takes back the last tick of <see cref="Take"/>, to the bit. Only one can be undone. It allocates nothing.</summary>
    /// <exception cref="InvalidOperationException">There is none: see <see cref="CanUndo"/>.</exception>
    public void Undo()
    {
        (SeriesEnd end, long count, double logLikelihood) = _before ?? throw new InvalidOperationException(NothingToUndo);
        _bankBefore.RestoreTo(Bank);
        End = end;
        Count = count;
        LogLikelihood = logLikelihood;
        _before = null;
    }

    /// <summary><see cref="Take"/>, unless any regressors would then not cover so many coming returns.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal TickResult TakeBefore(in Tick tick, int comingDays)
    {
        TickDay day = TickRules.Read(tick, End, Model.Measure, Math.Sqrt(Ready().Variance));
        Bank.RequireRegressors(day.MissingDays + day.Days + day.After.HaltedDays + comingDays);
        Remember();
        FilterStep step = Apply(day);
        bool isMeasureFar = Math.Abs(step.MeasureResidual ?? 0) > TickRules.LargestMeasureResidual;
        if (isMeasureFar && tick.MissingIfFlagged)
        {
            Undo();
            Remember();
            step = Apply(day with { Measure = double.NaN });
        }

        return new()
        {
            Return = double.IsNaN(day.Return) ? null : day.Return,
            Days = day.Days,
            Measure = step.MeasureResidual is null ? null : day.Measure,
            Step = step,
            Faults =
                day.Faults | (isMeasureFar ? DataFaults.MeasureOutlier : 0) | (IsLeverageExtreme(step) ? DataFaults.ExtremeLeverage : 0),
            WasSetAside = day.IsSetAside,
        };
    }

    /// <summary>Makes the present state the one to which <see cref="Undo"/> goes back.</summary>
    internal void Remember()
    {
        _bankBefore.Take(Bank);
        _before = (End, Count, LogLikelihood);
    }

    /// <summary>Makes the last tick final.</summary>
    internal void ForgetUndo() => _before = null;

    [MethodImpl(AggressiveOptimization)]
    private FilterStep Apply(in TickDay day)
    {
        PassMissingDays(day.MissingDays);
        End = day.After;
        return day.Days == 0 ? default : StepOver(day.Days, day.IsSetAside ? double.NaN : day.Return, day.Measure);
    }

    /// <summary>
    /// A return over n days is taken as one day's return of 1/√n its size, in the middle of n − 1 missing days. That is close while the
    /// volatility changes little over the span.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private FilterStep StepOver(int days, double value, double measure)
    {
        if (days == 1)
        {
            return Step(value, measure);
        }

        PassMissingDays(days / 2);
        double mean = Bank.Mean + RemovedMean;
        FilterStep step = Step(value == 0 ? 0 : mean + ((value - (days * mean)) / Math.Sqrt(days)), double.NaN);
        PassMissingDays((days - 1) / 2);
        double logJacobian = step.Pit is null ? 0 : -Math.Log(days) / 2;
        LogLikelihood += logJacobian;
        return step with { LogLikelihood = step.LogLikelihood + logJacobian };
    }

    /// <summary>Whether an extreme return has moved the next day's volatility by a factor that no fitted day supports.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool IsLeverageExtreme(in FilterStep step)
    {
        // Regressors may not cover the next day, and those in the variance move it by design.
        const double ExtremeTail = 1e-3, LargestUsualFactor = 3;
        return step.Pit is < ExtremeTail or > 1 - ExtremeTail && Bank.VarianceRegressors.Columns == 0
            && Bank.MeanEquation.Regressors.DaysCovered > 0
            && Math.Abs(Math.Log(Math.Sqrt(Bank.Variance) / step.FilteredVolatility)) > Math.Log(LargestUsualFactor);
    }

    private void PassMissingDays(int days)
    {
        for (int day = 0; day < days; day++)
        {
            Step(double.NaN, double.NaN);
        }
    }

    /// <summary>A return that comes without a tick has no date and no price, cannot be undone, and ends a halt.</summary>
    [MethodImpl(AggressiveInlining)]
    private void ForgetTicks()
    {
        ForgetUndo();
        End = new() { Date = End.Date, Calendar = End.Calendar, UndatedDays = End.Date is null ? 0 : End.UndatedDays + 1 };
    }

    /// <summary>The forecast of each day that the return after a halt spans.</summary>
    private IReadOnlyList<Forecast> ForecastHalt(double level = 0.5, PositionSide side = default, Position? position = null) =>
        Forecast(new() { Horizon = NextReturnDays, Levels = [level], Side = side, Position = position, Paths = PathsInHalt });
}

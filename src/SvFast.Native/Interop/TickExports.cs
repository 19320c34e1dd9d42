using System.Runtime.InteropServices;
using SvFast.Native.Results;
using static SvFast.Native.Interop.Pointers;

namespace SvFast.Native.Interop;

/// <summary>
/// The functions of a tick. Each catches for itself, since handing its body to <see cref="Failures.Catch"/> would allocate.
/// </summary>
internal static unsafe class TickExports
{
    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_update")]
    private static Status Update(long filter, double* values, nuint count, double* logLikelihood)
    {
        try
        {
            double result = FilterOf(filter).Update(View(values, count));
            *(logLikelihood is null ? &result : logLikelihood) = result;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failures.Note(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_volatility")]
    private static Status Volatility(long filter, double* weights, nuint count, double* volatility)
    {
        try
        {
            *(double*)Required(volatility) = FilterOf(filter).GetVolatility(View(weights, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failures.Note(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "svfast_engine_risk")]
    private static Status Risk(long filter, double* weights, nuint count, double level, PositionSide side, Losses* risk)
    {
        try
        {
            RiskMeasure measure = FilterOf(filter).GetRisk(View(weights, count), level, side);
            *(Losses*)Required(risk) = new(measure.ValueAtRisk, measure.ExpectedShortfall);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failures.Note(error);
        }
    }

    private static LiveFilter FilterOf(long handle) => Handles.Get<LiveFilter>(handle, "a filter");

    /// <summary>svfast_risk_measure.</summary>
    private readonly record struct Losses(double ValueAtRisk, double ExpectedShortfall);
}

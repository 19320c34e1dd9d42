using System.Runtime.CompilerServices;

namespace SvFast.Models;

/// <summary>The one place where a user's measures are checked and become what the engine sees.</summary>
internal static class MeasureRules
{
    /// <summary>The log measure; NaN if the day has no return, or its measure is NaN or is zero, which has no logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Prepare(double measure, double preparedReturn) =>
        measure > 0 && !double.IsNaN(preparedReturn) ? Math.Log(measure) : double.NaN;

    public static double[] Prepare(ReadOnlySpan<double> measures, ReadOnlySpan<double> preparedReturns)
    {
        double[] logMeasures = new double[measures.Length];
        for (int t = 0; t < measures.Length; t++)
        {
            Check(measures[t], t);
            logMeasures[t] = Prepare(measures[t], preparedReturns[t]);
        }

        return logMeasures;
    }

    /// <summary>A day's entry in a series' measures or their logarithms, which are empty under a model without a measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<double> measures, int day) => measures.IsEmpty ? double.NaN : measures[day];

    /// <summary>The same for a range of days.</summary>
    public static ReadOnlyMemory<double> At(double[] measures, Range days) => measures.Length == 0 ? default : measures.AsMemory(days);

    public static void Check(double measure, int? index)
    {
        if (measure is < 0 or double.PositiveInfinity)
        {
            throw new SeriesException(
                $"A measure is {measure}; give a variance, which is positive and finite, and not its logarithm, or mark it as missing.",
                index);
        }
    }

    public static void CheckLength(int measures, int returns)
    {
        if (measures != returns)
        {
            throw new SeriesException($"There are {returns} returns and {measures} measures; give one for each, NaN if it is missing.");
        }
    }
}

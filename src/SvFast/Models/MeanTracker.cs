using System.Runtime.CompilerServices;
using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>What a mean equation needs to go on from day to day: the latest returns, and the coming days' regressors.</summary>
internal sealed class MeanTracker(MeanEquation equation)
{
    /// <summary>The latest return first.</summary>
    public double[] Lags { get; } = new double[equation.Lags];

    /// <summary>Row after row. They are never written to, so trackers may share them.</summary>
    public ReadOnlyMemory<double> Rows { get; set; } = equation.Rows;

    public bool IsZero => equation.Count == 0;

    /// <summary>The number of coming days for which there are regressors.</summary>
    public int DaysCovered => equation.RegressorCount == 0 ? int.MaxValue : Rows.Length / equation.RegressorCount;

    public static void Push(Span<double> lags, double y)
    {
        if (!lags.IsEmpty)
        {
            lags[..^1].CopyTo(lags[1..]);
            lags[0] = double.IsNaN(y) ? 0 : y;
        }
    }

    /// <summary>The returns less their means.</summary>
    public static double[] Residuals(MeanEquation equation, double[] returns, SvParameters parameters)
    {
        MeanTracker tracker = new(equation);
        return tracker.IsZero ? returns : Array.ConvertAll(returns, y =>
        {
            double residual = y - tracker.Mean(parameters);
            tracker.Advance(y);
            return residual;
        });
    }

    /// <summary>The mean of the coming day's return.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mean(in SvParameters parameters) => IsZero ? 0 : Mean(parameters, Lags, 0);

    /// <summary>The mean so many days after the coming one, on a path with these lagged returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mean(in SvParameters parameters, ReadOnlySpan<double> lags, int daysAhead)
    {
        double mean = parameters[Parameter.Intercept];
        for (int i = 0; i < lags.Length; i++)
        {
            mean += parameters[Parameter.Lags[i]] * lags[i];
        }

        for (int i = 0; i < equation.RegressorCount; i++)
        {
            mean += parameters[Parameter.Regressors[i]] * Rows.Span[(daysAhead * equation.RegressorCount) + i];
        }

        return mean;
    }

    public void Advance(double y)
    {
        Push(Lags, y);
        Rows = Rows[equation.RegressorCount..];
    }

    public void Require(int days)
    {
        if (DaysCovered < days)
        {
            throw new RegressorsException(FormattableString.Invariant(
                $"The regressors cover {DaysCovered} coming days, and {days} are needed; give a row of them for each coming day."));
        }
    }
}

/// <summary>The regressors have run out.</summary>
internal sealed class RegressorsException(string message) : InvalidOperationException(message);

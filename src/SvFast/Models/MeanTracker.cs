using System.Runtime.CompilerServices;
using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>What a mean equation needs to go on from day to day: the latest returns, and the coming days' regressors.</summary>
internal sealed class MeanTracker(MeanEquation equation)
{
    /// <summary>The latest return first.</summary>
    public double[] Lags { get; } = new double[equation.Lags];

    public RegressorTracker Regressors { get; } = new("regressors", Parameter.Regressors[..equation.RegressorCount], equation.Rows);

    public bool IsZero => equation.Count == 0;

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

        return Regressors.AddTo(mean, parameters, daysAhead);
    }

    public void Advance(double y)
    {
        Push(Lags, y);
        Regressors.Advance(1);
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace SvFast.Reference;

internal static class Simulation
{
    /// <summary>A series from the model, rounded to six decimals, with null on the missing days.</summary>
    public static double?[] Returns(Model model, int days, int[] missingDays, int seed) => Series(model, days, missingDays, seed).Returns;

    /// <summary>The same with its measures, if the model has one. Every seventh day lacks its measure too.</summary>
    public static (double?[] Returns, double?[]? Measures) Series(Model model, int days, int[] missingDays, int seed)
    {
        double?[]? measures = model.MeasureNoise is null ? null : new double?[days];
        MersenneTwister random = new(seed);
        double?[] returns = new double?[days];
        double state = Normal.Sample(random, model.Mu, model.StationaryDeviation);
        for (int t = 0; t < days; t++)
        {
            if (!model.IsInRange(state))
            {
                throw new InvalidOperationException("The state left the range of the Box-Cox transform; choose a delta nearer zero.");
            }

            if (missingDays.Contains(t))
            {
                state = Normal.Sample(random, model.NextMean(state, 0), model.Sigma);
                continue;
            }

            returns[t] = Math.Round(Day(model, ref state, t > 0 ? returns[t - 1] : null, random, out double meanLogMeasure), 6);
            if (measures is not null && t % 7 != 3)
            {
                measures[t] = Math.Round(LogNormal.Sample(random, meanLogMeasure, model.MeasureNoise!.Value), 9);
            }
        }

        return (returns, measures);
    }

    /// <summary>Draws a day's return, and moves <paramref name="state"/> on to the next day.</summary>
    public static double Day(Model model, ref double state, double? previousReturn, Random random) =>
        Day(model, ref state, previousReturn, random, out _);

    private static double Day(Model model, ref double state, double? previousReturn, Random random, out double meanLogMeasure)
    {
        (double z, double shock) = model.Errors.Draw(random);
        meanLogMeasure = model.MeanLogMeasure(model.Volatility(state), z, shock);
        double value = model.Mean(previousReturn) + (z * model.Volatility(state));
        state = Normal.Sample(random, model.NextMean(state, shock), model.ResidualDeviation);
        return value;
    }
}

using MathNet.Numerics.Distributions;
using SvFast.Models;

namespace SvFast.Data;

/// <summary>How the volatility of intraday returns depends on the time of day.</summary>
/// <param name="Busiest">The start of the half hour with the largest returns.</param>
/// <param name="Quietest">The start of that with the smallest.</param>
/// <param name="Ratio">The mean size of the first's returns over that of the second's.</param>
internal sealed record DailyPattern(TimeOnly Busiest, TimeOnly Quietest, double Ratio)
{
    private const int SlotMinutes = 30, Slots = 24 * 60 / SlotMinutes;

    // A half hour counts if it has returns on so many days.
    private const int LeastDays = 10;

    // The least standard deviation of the half hours' volatilities, relative to their mean, that counts as strong.
    private const double StrongSpread = 0.15;

    // Far below the usual levels, since neighbouring half hours share their day's shocks and the test takes them to be independent.
    private const double Significance = 1e-6;

    /// <summary>
    /// The pattern, if the dates are intraday and it is both strong and beyond chance. That is judged by a one-way analysis of variance
    /// of the half hours' <see cref="RelativeSizes"/>.
    /// </summary>
    public static DailyPattern? Of(ReadOnlySpan<double> returns, IReadOnlyList<DateTime> dates)
    {
        if (!DateSpacing.IsIntraday(DateSpacing.Of(dates)))
        {
            return null;
        }

        (int Slot, List<double> Sizes)[] slots = [.. RelativeSizes(returns, dates).Index().Where(slot => slot.Item.Count >= LeastDays)];
        if (slots.Length < 2)
        {
            return null;
        }

        double[] means = Array.ConvertAll(slots, slot => slot.Sizes.Average());
        int count = slots.Sum(slot => slot.Sizes.Count);
        double grandMean = slots.Sum(slot => slot.Sizes.Sum()) / count;
        double between = slots.Zip(means, (slot, mean) => slot.Sizes.Count * Math.Pow(mean - grandMean, 2)).Sum() / (slots.Length - 1);
        double within = slots.Zip(means, (slot, mean) => slot.Sizes.Sum(size => Math.Pow(size - mean, 2))).Sum() / (count - slots.Length);
        double spread = Math.Sqrt(Math.Max(0, between - within) * (slots.Length - 1) / count) / grandMean;
        if (spread < StrongSpread
            || 1 - FisherSnedecor.CDF(slots.Length - 1, count - slots.Length, between / Math.Max(within, 1e-12)) > Significance)
        {
            return null;
        }

        return new(StartOf(means.Max()), StartOf(means.Min()), means.Max() / means.Min());

        TimeOnly StartOf(double mean) => TimeOnly.MinValue.AddMinutes(SlotMinutes * slots[Array.IndexOf(means, mean)].Slot);
    }

    /// <summary>The pattern as a clause of a warning.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Ratio:F1} times as high in the half hour from {Busiest:HH:mm} as in that from {Quietest:HH:mm}");

    /// <summary>
    /// For each half hour, its mean |y| on each day over the mean of that day's half hours. That takes out the slow moves of the
    /// volatility. Zeros are left out, like missing returns.
    /// </summary>
    private static List<double>[] RelativeSizes(ReadOnlySpan<double> returns, IReadOnlyList<DateTime> dates)
    {
        List<double>[] sizes = [.. Enumerable.Range(0, Slots).Select(_ => new List<double>())];
        Dictionary<int, (double Sum, int Count)> day = [];
        for (int t = 0; t < returns.Length; t++)
        {
            if (!ReturnRules.IsMissing(returns[t], keepZeros: false) && double.IsFinite(returns[t]))
            {
                int slot = (int)dates[t].TimeOfDay.TotalMinutes / SlotMinutes;
                (double sum, int count) = day.GetValueOrDefault(slot);
                day[slot] = (sum + Math.Abs(returns[t]), count + 1);
            }

            if (t == returns.Length - 1 || dates[t + 1].Date != dates[t].Date)
            {
                AddDay(day, sizes);
                day.Clear();
            }
        }

        return sizes;
    }

    private static void AddDay(Dictionary<int, (double Sum, int Count)> day, List<double>[] sizes)
    {
        if (day.Count > 1)
        {
            double level = day.Values.Average(slot => slot.Sum / slot.Count);
            foreach ((int slot, (double sum, int count)) in day)
            {
                sizes[slot].Add(sum / count / level);
            }
        }
    }
}

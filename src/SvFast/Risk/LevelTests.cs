using MathNet.Numerics.Distributions;
using SvFast.Risk;

namespace SvFast;

/// <summary>A zone of the Basel Committee's traffic light.</summary>
public enum BaselZone
{
    /// <summary>As many breaches or fewer have a probability under 95%: up to 4 in 250 days at 1%.</summary>
    Green,

    /// <summary>That probability is under 99.99%: 5 to 9.</summary>
    Yellow,

    /// <summary>More breaches still.</summary>
    Red,
}

/// <summary>The tests of the risk forecasts at one level. A breach is a loss beyond the value at risk.</summary>
public sealed class LevelTests
{
    private const int BaselDays = 250;

    internal LevelTests(double level, bool[] breaches, double[] pits)
    {
        Level = level;
        Observations = breaches.Length;
        Breaches = breaches.Count(breach => breach);
        double coverage = BestLogLikelihood(Breaches, Observations - Breaches) - LogLikelihood(Breaches, Observations - Breaches, level);
        Coverage = PitTests.ChiSquare(2 * coverage, 1);
        Independence = PitTests.ChiSquare(2 * MarkovLogRatio(breaches), 1);
        ConditionalCoverage = PitTests.ChiSquare(Coverage.Statistic + Independence.Statistic, 2);

        // A day's cumulative violation is max(0, level − u) / level, with mean level/2 and variance level (1/3 − level/4).
        double excessViolation = pits.Sum(u => Math.Max(0, level - u) / level) - (pits.Length * level / 2);
        double z = excessViolation / Math.Sqrt(pits.Length * level * ((1.0 / 3) - (level / 4)));
        Shortfall = PitTests.TwoSided(z);

        bool[] recent = breaches[Math.Max(0, breaches.Length - BaselDays)..];
        RecentBreaches = recent.Count(breach => breach);
        double noMore = Binomial.CDF(level, recent.Length, RecentBreaches);
        Zone = noMore < 0.95 || RecentBreaches == 0 ? BaselZone.Green : noMore < 0.9999 ? BaselZone.Yellow : BaselZone.Red;
    }

    /// <summary>The tail probability.</summary>
    public double Level { get; }

    /// <summary>The days tested.</summary>
    public int Observations { get; }

    /// <summary>The breaches among them.</summary>
    public int Breaches { get; }

    /// <summary>Kupiec's (1995) likelihood-ratio test that breaches come at the level's rate.</summary>
    public HypothesisTest Coverage { get; }

    /// <summary>Christoffersen's (1998) test that a breach is no more likely on the day after one.</summary>
    public HypothesisTest Independence { get; }

    /// <summary>Christoffersen's test of both at once.</summary>
    public HypothesisTest ConditionalCoverage { get; }

    /// <summary>
    /// Du and Escanciano's (2017) test of the expected shortfall: a z score, positive if losses go deeper into the tail than forecast.
    /// </summary>
    public HypothesisTest Shortfall { get; }

    /// <summary>The breaches in the last 250 days.</summary>
    public int RecentBreaches { get; }

    /// <summary>The traffic light for those days.</summary>
    public BaselZone Zone { get; }

    /// <summary>
    /// The mean of (level − [loss &gt; VaR]) (VaR − loss), in the returns' units. Lower is better, and the true value at risk is best.
    /// </summary>
    public double QuantileLoss { get; private init; }

    /// <summary>
    /// The mean of Fissler and Ziegel's loss FZ0 for the value at risk and the expected shortfall together:
    /// max(loss − VaR, 0) / (level ES) + VaR / ES + log ES − 1. Lower is better. It is null if any day's shortfall is not positive.
    /// </summary>
    public double? JointLoss { get; private init; }

    /// <summary>The tests of some days, none of them missing, at the level with this index.</summary>
    internal static LevelTests Of(BacktestDay[] days, int index)
    {
        // The shortfall test needs the probability of a loss as large, which for a short position is in the returns' upper tail.
        double[] pits = Array.ConvertAll(days, day => day.Side == PositionSide.Short ? 1 - day.Pit!.Value : day.Pit!.Value);
        return new(days[0].Risk[index].Level, Array.ConvertAll(days, day => day.IsBreach(index)), pits)
        {
            QuantileLoss = ScoringRules.QuantileLosses(days, index).Average(),
            JointLoss = ScoringRules.JointLosses(days, index)?.Average(),
        };
    }

    /// <summary>
    /// The log likelihood ratio of a Markov chain of breaches against independent ones. In Christoffersen's notation, n01 counts the days
    /// without a breach that are followed by one, and so on.
    /// </summary>
    private static double MarkovLogRatio(bool[] breaches)
    {
        int Pairs(bool first, bool second) => breaches.Zip(breaches.Skip(1)).Count(pair => pair == (first, second));
        int n00 = Pairs(false, false);
        int n01 = Pairs(false, true);
        int n10 = Pairs(true, false);
        int n11 = Pairs(true, true);
        return BestLogLikelihood(n01, n00) + BestLogLikelihood(n11, n10) - BestLogLikelihood(n01 + n11, n00 + n10);
    }

    private static double BestLogLikelihood(int hits, int misses) => LogLikelihood(hits, misses, (double)hits / (hits + misses));

    // In logarithms, and with 0 log 0 = 0, so that it is finite for no breaches, all breaches and thousands of days.
    private static double LogLikelihood(int hits, int misses, double rate) =>
        (hits == 0 ? 0 : hits * Math.Log(rate)) + (misses == 0 ? 0 : misses * Math.Log(1 - rate));
}

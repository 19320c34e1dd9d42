namespace SvFast.Testing;

/// <summary>Two variance regressors: a slow one that is far from zero, like the log of an implied volatility, and a rare flag.</summary>
internal static class SampleRegressors
{
    public const double SlowEffect = 1.5, FlagEffect = 2;

    public static double SlowAt(int day) => 3 + (0.4 * Math.Sin(day / 9.0));

    public static double FlagAt(int day) => day % 20 == 2 ? 1 : 0;

    /// <summary>What the regressors add to a day's log variance at the two effects.</summary>
    public static double OffsetAt(int day) => (SlowEffect * SlowAt(day)) + (FlagEffect * FlagAt(day));

    public static double[] Rows(int days) => [.. Enumerable.Range(0, days).SelectMany(t => (double[])[SlowAt(t), FlagAt(t)])];

    public static SvModel WithRegressors(this SvModel model, int days) => model with { VarianceRegressors = new(Rows(days), 2) };

    public static SvParameters WithEffects(this SvParameters others) => others.With("v1", SlowEffect).With("v2", FlagEffect);

    /// <summary>Returns, or measures with a power of one, as the regressors would have made them.</summary>
    public static double[] Scaled(ReadOnlySpan<double> plain, double power = 0.5) =>
        [.. plain.ToArray().Select((value, t) => value * Math.Exp(power * OffsetAt(t)))];
}

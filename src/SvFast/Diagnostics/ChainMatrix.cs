using System.Runtime.CompilerServices;

namespace SvFast.Diagnostics;

/// <summary>One quantity's draws from chains of equal length, chain after chain.</summary>
internal readonly record struct ChainMatrix(double[] Values, int Chains)
{
    public int Length => Values.Length / Chains;

    public ReadOnlySpan<double> this[int chain] => Values.AsSpan(chain * Length, Length);

    /// <summary>Each half of each chain as a chain of its own. The middle draw of an odd length is left out.</summary>
    public ChainMatrix Split() => Length % 2 == 0 ? new(Values, 2 * Chains) : Gather([0, Length - (Length / 2)], Length / 2);

    /// <summary>The same stretch of every chain.</summary>
    public ChainMatrix Slice(int start, int length) => Gather([start], length);

    /// <summary>One for each draw up to a bound, and zero for the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChainMatrix AtMost(double bound)
    {
        double[] marks = new double[Values.Length];
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = Values[i] <= bound ? 1 : 0;
        }

        return new(marks, Chains);
    }

    /// <summary>The mean variance within chains, and the estimate of the posterior variance that adds the variance between them.</summary>
    public (double Within, double Pooled) Variances()
    {
        double[] means = new double[Chains];
        double within = 0;
        for (int c = 0; c < Chains; c++)
        {
            means[c] = Moments.Mean(this[c]);
            within += Moments.Variance(this[c]) / Chains;
        }

        return (within, (within * (Length - 1) / Length) + Moments.Variance(means));
    }

    private ChainMatrix Gather(ReadOnlySpan<int> starts, int length)
    {
        double[] values = new double[Chains * starts.Length * length];
        for (int piece = 0; piece < Chains * starts.Length; piece++)
        {
            this[piece / starts.Length].Slice(starts[piece % starts.Length], length).CopyTo(values.AsSpan(piece * length));
        }

        return new(values, Chains * starts.Length);
    }
}

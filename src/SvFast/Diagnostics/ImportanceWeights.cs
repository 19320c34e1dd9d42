namespace SvFast.Diagnostics;

internal static class ImportanceWeights
{
    /// <summary>Weights that sum to one, from their logarithms.</summary>
    public static double[] Normalise(double[] logWeights)
    {
        double largest = logWeights.Max();
        double[] weights = Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - largest));
        double total = Moments.Mean(weights) * weights.Length;
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>Kish's effective share of a sample, 1 / (n Σ w²), for weights that sum to one; 1 if there are none.</summary>
    public static double EffectiveShare(ReadOnlySpan<double> weights) =>
        weights.IsEmpty ? 1 : 1 / (weights.Length * Moments.Mean(weights, weights));
}

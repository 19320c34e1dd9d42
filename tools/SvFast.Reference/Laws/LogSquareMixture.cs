using MathNet.Numerics.Distributions;

namespace SvFast.Reference.Laws;

/// <summary>
/// z has a fair sign, and e = log z² is a mixture of normals, shifted so that z has unit variance. In the component N(m, v) the shock is
/// the sign times the least-squares line for |z|, exp(m/2 + v/8) (1 + (e − m) / 2).
/// </summary>
internal sealed class LogSquareMixture : IErrorLaw
{
    private readonly Component[] _components;

    /// <summary>The weights must sum to one.</summary>
    public LogSquareMixture(Component[] components)
    {
        double shift = Math.Log(components.Sum(c => c.Weight * Math.Exp(c.Mean + (c.Variance / 2))));
        _components = [.. components.Select(c => c with { Mean = c.Mean - shift })];
    }

    public void AddTerms(double z, List<Term> terms)
    {
        double e = Math.Log(z * z);
        foreach (Component c in _components)
        {
            terms.Add(new(c.Weight * Normal.PDF(c.Mean, Math.Sqrt(c.Variance), e) / Math.Abs(z), Math.Sign(z) * Line(c, e)));
        }
    }

    public double Probability(double z) => _components.Sum(c => c.Weight * Above(c.Mean, c.Variance, z)) / 2;

    public double PartialMean(double z) =>
        -_components.Sum(c => c.Weight * MeanSize(c) * Above(c.Mean + (c.Variance / 2), c.Variance, z)) / 2;

    public (double Z, double Shock) Draw(Random random)
    {
        Component c = _components[Categorical.Sample(random, [.. _components.Select(one => one.Weight)])];
        double e = Normal.Sample(random, c.Mean, Math.Sqrt(c.Variance));
        int sign = random.NextDouble() < 0.5 ? -1 : 1;
        return (sign * Math.Exp(e / 2), sign * Line(c, e));
    }

    private static double MeanSize(Component c) => Math.Exp((c.Mean / 2) + (c.Variance / 8));

    private static double Line(Component c, double e) => MeanSize(c) * (1 + ((e - c.Mean) / 2));

    /// <summary>The probability that a normal exceeds log z².</summary>
    private static double Above(double mean, double variance, double z) => Normal.CDF(0, Math.Sqrt(variance), mean - Math.Log(z * z));

    internal sealed record Component(double Weight, double Mean, double Variance);
}

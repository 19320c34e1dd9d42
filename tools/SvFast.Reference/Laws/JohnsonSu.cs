using MathNet.Numerics.Distributions;

namespace SvFast.Reference.Laws;

/// <summary>z = (sinh(tail ε + skew) − mean) / sd with a standard normal ε, where mean and sd are those of the sinh.</summary>
internal sealed class JohnsonSu(double tail, double skew) : IErrorLaw
{
    private readonly double _mean = Math.Exp(tail * tail / 2) * Math.Sinh(skew);

    // exp(tail²) − 1 is written as a product, which keeps its digits for a small tail.
    private readonly double _sd =
        Math.Sqrt(Math.Exp(tail * tail / 2) * Math.Sinh(tail * tail / 2) * ((Math.Exp(tail * tail) * Math.Cosh(2 * skew)) + 1));

    public void AddTerms(double z, List<Term> terms)
    {
        double shock = Shock(z);
        terms.Add(new(Normal.PDF(0, 1, shock) * _sd / (tail * Math.Cosh((tail * shock) + skew)), shock));
    }

    public double Probability(double z) => Normal.CDF(0, 1, Shock(z));

    // E[exp(aε); ε ≤ e] = exp(a²/2) Φ(e − a).
    public double PartialMean(double z)
    {
        double shock = Shock(z);
        double difference = (Math.Exp(skew) * Normal.CDF(tail, 1, shock)) - (Math.Exp(-skew) * Normal.CDF(-tail, 1, shock));
        return ((Math.Exp(tail * tail / 2) * difference / 2) - (_mean * Probability(z))) / _sd;
    }

    public (double Z, double Shock) Draw(Random random)
    {
        double shock = Normal.Sample(random, 0, 1);
        return ((Math.Sinh((tail * shock) + skew) - _mean) / _sd, shock);
    }

    private double Shock(double z) => (Math.Asinh(_mean + (_sd * z)) - skew) / tail;
}

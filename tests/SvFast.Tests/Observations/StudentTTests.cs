using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Tests.Observations;

/// <summary>The filters' kernel for Student's t, against quadratures in double precision.</summary>
public class StudentTTests
{
    private static readonly ScalarLane[] One = [1f];

    public static TheoryData<double> Degrees { get; } = [2.001, 3, 4.5, 10, 30, 300, 9999];

    [Theory]
    [MemberData(nameof(Degrees))]
    public void The_tail_keeps_its_digits_down_to_the_least_level(double nu)
    {
        StudentTKernel<ScalarLane> kernel = new(new SvParameters { Nu = nu }, capacity: 0);
        for (double x = 0; Beyond(x, nu, _ => 1) > 1e-10; x = (float)(0.05 + (1.3 * x)))
        {
            double probability = Beyond(x, nu, _ => 1);
            double excess = Beyond(x, nu, z => z - x);
            LossTail upper = kernel.Tail(x, 1, new(One, One, 1, 1));
            LossTail lower = kernel.Tail(-x, 1, new(One, One, 1, 1));
            Assert.Equal(1, upper.Probability / probability, 1e-5);
            Assert.Equal(1, upper.Density / Density(x, nu), 1e-5);
            Assert.Equal(excess, upper.Excess, 1e-5 * (excess + (x * probability)));
            Assert.Equal(1 - probability, lower.Probability, 1e-6);
            Assert.Equal(1, lower.Excess / (excess + x), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Degrees))]
    public void The_density_and_three_moments_of_the_shock_are_those_of_the_scale_mixture(double nu)
    {
        StudentTKernel<ScalarLane> kernel = new(new SvParameters { Nu = nu, Sigma = 0.2, Rho = -0.5 }, capacity: 1);
        foreach (double z in (double[])[0.01, -0.8, 2.5, -7])
        {
            double bits = kernel.AddLikelihood([0f], Math.Log(Math.Abs(z)), Math.Sign(z), [0f]);
            double first = Lanes.Get(kernel.Shocks[0], 0);
            double second = Lanes.Get(kernel.Alternatives[0].Shock, 0);
            double probability = Lanes.Get(kernel.Alternatives[0].Probability, 0);
            double density = OverScales(z, nu, _ => 1);
            Assert.Equal(1, double.Exp2(bits) / Constants.Sqrt2Pi / density, 2e-5);
            for (int power = 1; power <= 3; power++)
            {
                double moment = double.Lerp(Math.Pow(first, power), Math.Pow(second, power), probability);
                Assert.Equal(1, moment * density / OverScales(z, nu, shock => Math.Pow(shock, power)), 3e-6);
            }
        }
    }

    private static double Density(double z, double nu) => StudentT.PDF(0, 1, nu, z);

    /// <summary>E[f(z); z &gt; x], by the trapezoid rule over log(z − x).</summary>
    private static double Beyond(double x, double nu, Func<double, double> f) => Integrate(-25, 50, u =>
    {
        double z = x + Math.Exp(u);
        return f(z) * Density(z, nu) * Math.Exp(u);
    });

    /// <summary>The density of z times E[f(ε) | z], by the trapezoid rule over the log of the precision 1/λ.</summary>
    private static double OverScales(double z, double nu, Func<double, double> f) => Integrate(-20, 5, u =>
    {
        double shock = z * Math.Exp(u / 2);
        return f(shock) * Math.Exp(Normal.PDFLn(0, 1, shock) + Gamma.PDFLn(nu / 2, nu / 2, Math.Exp(u)) + (1.5 * u));
    });

    private static double Integrate(double from, double to, Func<double, double> f) =>
        NewtonCotesTrapeziumRule.IntegrateComposite(f, from, to, 3000);
}

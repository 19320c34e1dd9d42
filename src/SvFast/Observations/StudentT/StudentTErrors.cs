using MathNet.Numerics;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>Student's t with ν degrees of freedom: 1/λ is gamma with shape and rate a = ν/2.</summary>
internal sealed class StudentTErrors : ScaleMixtureErrors
{
    public static StudentTErrors Instance { get; } = new();

    public override string Suffix => "-t";

    public override Parameter[] Parameters => [Parameter.Nu];

    // The mode is the root of a quadratic, which the first guess solves.
    public override int Refinements => 0;

    /// <summary>Draws √λ.</summary>
    public static double DrawScale(double nu, RandomStream random) => Math.Sqrt(nu / 2) * Math.Exp(-random.NextLogGamma(nu / 2) / 2);

    public override double Variance(in SvParameters parameters) => parameters.Nu / (parameters.Nu - 2);

    public override (double A, double B, double C) Coefficients(in SvParameters parameters) => (parameters.Nu / 2, 0, 0);

    public override double LogConstant(double a, double b) => (a * (Math.Log(a) - 1)) - SpecialFunctions.GammaLn(a);

    public override double LevelOffset(in SvParameters parameters) => 2 / parameters.Nu;

    public override ErrorKernel<V> CreateKernel<V>(in SvParameters parameters, int capacity) => new StudentTKernel<V>(parameters, capacity);

    public override T WithDayDensity<V, T>(IDayDensityFactory<V, T> factory) => factory.Create<StudentTDay<V>>();

    protected override double DrawScale(in SvParameters parameters, RandomStream random) => DrawScale(parameters.Nu, random);
}

using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// The factor model's Student-t errors: on each day all the residuals are multiplied by one scale √λ, where 1/λ is gamma(ν/2, ν/2). An
/// instance draws a chain's scales and its ν.
/// </summary>
/// <remarks>
/// Given the rest, w = 1/√λ on a day with k returns has, in l = log w, the log density
/// <code>(ν + k) l − (ν + A) w² / 2 + B w</code>
/// A and B are the sums of <see cref="FactorDays{V}.SumResiduals"/> as they would be at w = 1.
/// </remarks>
internal sealed class SharedScales
{
    public const ErrorLaw Law = ErrorLaw.StudentT;

    private const double RandomWalkStep = 0.25;

    private readonly ParameterSpace _space;
    private readonly (double A, double B, int Count, double Log)[] _days;
    private double _position, _sum;

    public SharedScales(Priors priors, int days, RandomStream random)
    {
        _space = new ParameterSpace(ModelRegistry.Sv with { Observation = StudentTErrors.Instance, Priors = priors }, Role.Tail);
        _days = new (double, double, int, double)[days];
        SvParameters start = default;
        _position = _space.Start(0, null, random, ref start)[0];
    }

    /// <summary>The law's one parameter, its degrees of freedom ν.</summary>
    public static Parameter Parameter => Parameter.Nu;

    /// <summary>The chain's current ν.</summary>
    public double DegreesOfFreedom => Evaluate(_position).Nu;

    /// <summary>The mean of λ.</summary>
    public static double MeanSquare(double nu) => nu / (nu - 2);

    /// <summary>Draws √λ from its prior.</summary>
    public static double Draw(double nu, RandomStream random) => StudentTErrors.DrawScale(nu, random);

    public void Load(ReadOnlySpan<double> rows)
    {
        for (int t = 0, series = rows.Length / _days.Length; t < _days.Length; t++)
        {
            _days[t].Count = series - rows.Slice(t * series, series).Count(double.NaN, EqualityComparer<double>.Default);
        }
    }

    /// <summary>Draws the scales, from the sums of <see cref="FactorDays{V}.SumResiduals"/> at the old ones, and then ν.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<float> squares, ReadOnlySpan<float> products, Span<float> inverseScales, RandomStream random)
    {
        double nu = DegreesOfFreedom;
        _sum = 0;
        for (int t = 0; t < _days.Length; t++)
        {
            // w² is proposed from the gamma law with the same mode, which is exact without leverage.
            double w = inverseScales[t];
            double a = squares[t] / (w * w);
            double b = products[t] / w;
            double shape = nu + _days[t].Count;
            double mode = (b + Math.Sqrt((b * b) + (4 * (nu + a) * shape))) / (2 * (nu + a));
            double proposal = mode * Math.Sqrt(2 / shape) * Math.Exp(random.NextLogGamma(shape / 2) / 2);
            w = b == 0 || random.Accepts(b * (w - proposal) * (w + proposal - (2 * mode)) / (2 * mode)) ? proposal : w;
            _days[t] = (a, b, _days[t].Count, Math.Log(w));
            _sum += (2 * _days[t].Log) - (w * w) + 1;
        }

        _position = Slice.Move(_position, 8 / Math.Sqrt(_days.Length), this, static (self, x) => self.LogDensityGivenScales(x), random);

        // Given the scales a large ν can hardly move, so a second move stretches every l by √(ν / new ν) along with it.
        double candidate = _position + (RandomWalkStep * random.NextNormal());
        double stretch = Math.Sqrt(DegreesOfFreedom / Evaluate(candidate).Nu);
        bool accepted = random.Accepts(LogDensity(candidate, stretch) - LogDensity(_position, 1));
        for (int t = 0; t < _days.Length; t++)
        {
            inverseScales[t] = (float)Math.Exp(_days[t].Log * (accepted ? stretch : 1));
        }

        _position = accepted ? candidate : _position;
    }

    /// <summary>The ν at a free coordinate, and its log prior plus the part of the scales' log density that involves ν alone.</summary>
    private (double Nu, double LogDensity) Evaluate(double position)
    {
        SvParameters at = default;
        double logPrior = _space.Constrain([position], ref at);
        double half = at.Nu / 2;
        return (at.Nu, logPrior + (_days.Length * ((half * (Math.Log(half) - 1)) - SpecialFunctions.GammaLn(half))));
    }

    private double LogDensityGivenScales(double position)
    {
        (double nu, double logDensity) = Evaluate(position);
        return logDensity + (nu / 2 * _sum);
    }

    /// <summary>The joint log density of ν and the scales with every l stretched, including the stretch's Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogDensity(double position, double stretch)
    {
        (double nu, double sum) = Evaluate(position);
        foreach ((double a, double b, int count, double log) in _days)
        {
            double w = Math.Exp(stretch * log);
            sum += ((nu + count) * stretch * log) - (((nu * ((w * w) - 1)) + (a * w * w)) / 2) + (b * w);
        }

        return sum + (_days.Length * Math.Log(stretch));
    }
}

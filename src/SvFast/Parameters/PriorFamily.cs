using MathNet.Numerics;

namespace SvFast.Parameters;

/// <summary>A two-parameter family of distributions.</summary>
internal abstract class PriorFamily(string name, string arguments)
{
    public static PriorFamily Normal { get; } = new NormalFamily();

    public static PriorFamily Uniform { get; } = new UniformFamily();

    public static PriorFamily Beta { get; } = new BetaFamily();

    public static PriorFamily Gamma { get; } = new GammaFamily();

    public static PriorFamily InverseGamma { get; } = new InverseGammaFamily();

    public static PriorFamily LogNormal { get; } = new LogNormalFamily();

    public static PriorFamily Exponential { get; } = new ExponentialFamily();

    public static PriorFamily[] All { get; } = [Normal, Uniform, Beta, Gamma, InverseGamma, LogNormal, Exponential];

    public string Name => name;

    public string Usage => name + arguments;

    public virtual bool Accepts(double first, double second) => first > 0 && second > 0;

    /// <summary>
    /// Where the prior puts a parameter that lives on <paramref name="domain"/>; null if it does not suit that parameter.
    /// </summary>
    public virtual Interval? Support(double first, double second, Interval domain) => domain.Lower >= 0 ? domain : null;

    /// <summary>The log density less a constant, and its derivative.</summary>
    public abstract (double Value, double Slope) LogKernel(double first, double second, double x, Interval support);

    /// <summary>The log of the kernel's integral over the support.</summary>
    public abstract double LogMass(double first, double second, Interval support);

    /// <summary>A rough location and scale of the distribution, for choosing initial values.</summary>
    public abstract (double Centre, double Spread) Bulk(double first, double second, Interval support);

    private sealed class NormalFamily() : PriorFamily("normal", "(mean,sd) with sd > 0")
    {
        public override bool Accepts(double mean, double sd) => sd > 0;

        public override Interval? Support(double mean, double sd, Interval domain) => domain;

        public override (double, double) LogKernel(double mean, double sd, double x, Interval support) =>
            (-0.5 * ((x - mean) / sd) * ((x - mean) / sd), (mean - x) / sd / sd);

        public override double LogMass(double mean, double sd, Interval support)
        {
            // Mirrored so that the support lies to the right of the mean, where a difference of tails keeps its digits.
            double lower = (support.Lower - mean) / sd / Constants.Sqrt2;
            double upper = (support.Upper - mean) / sd / Constants.Sqrt2;
            if (upper < 0)
            {
                double mirroredLower = -upper;
                upper = -lower;
                lower = mirroredLower;
            }

            return Math.Log(sd * Constants.Sqrt2Pi * (SpecialFunctions.Erfc(lower) - SpecialFunctions.Erfc(upper)) / 2);
        }

        public override (double, double) Bulk(double mean, double sd, Interval support) => (mean, sd);
    }

    private sealed class UniformFamily() : PriorFamily("uniform", "(lower,upper) with lower < upper")
    {
        public override bool Accepts(double lower, double upper) => lower < upper && double.IsFinite(upper - lower);

        public override Interval? Support(double lower, double upper, Interval domain) =>
            lower >= domain.Lower && upper <= domain.Upper ? new(lower, upper) : null;

        public override (double, double) LogKernel(double lower, double upper, double x, Interval support) => (0, 0);

        public override double LogMass(double lower, double upper, Interval support) => Math.Log(upper - lower);

        public override (double, double) Bulk(double lower, double upper, Interval support) => ((lower + upper) / 2, (upper - lower) / 4);
    }

    private sealed class BetaFamily() : PriorFamily("beta", "(a,b) with both positive")
    {
        public override Interval? Support(double a, double b, Interval domain) => domain.IsBounded ? domain : null;

        public override (double, double) LogKernel(double a, double b, double x, Interval support)
        {
            double left = x - support.Lower;
            double right = support.Upper - x;
            return (((a - 1) * Math.Log(left)) + ((b - 1) * Math.Log(right)), ((a - 1) / left) - ((b - 1) / right));
        }

        public override double LogMass(double a, double b, Interval support) =>
            SpecialFunctions.BetaLn(a, b) + ((a + b - 1) * Math.Log(support.Width));

        public override (double, double) Bulk(double a, double b, Interval support) =>
            (support.Lower + (support.Width * a / (a + b)), support.Width * Math.Sqrt(a * b / (a + b + 1)) / (a + b));
    }

    private sealed class GammaFamily() : PriorFamily("gamma", "(shape,rate) with both positive")
    {
        public override (double, double) LogKernel(double shape, double rate, double x, Interval support) =>
            (((shape - 1) * Math.Log(x)) - (rate * x), ((shape - 1) / x) - rate);

        public override double LogMass(double shape, double rate, Interval support) =>
            SpecialFunctions.GammaLn(shape) - (shape * Math.Log(rate))
            + Math.Log(SpecialFunctions.GammaUpperRegularized(shape, rate * support.Lower));

        public override (double, double) Bulk(double shape, double rate, Interval support) => (shape / rate, Math.Sqrt(shape) / rate);
    }

    private sealed class InverseGammaFamily() : PriorFamily("inverse-gamma", "(shape,scale) with both positive")
    {
        public override (double, double) LogKernel(double shape, double scale, double x, Interval support) =>
            ((-(shape + 1) * Math.Log(x)) - (scale / x), ((scale / x) - shape - 1) / x);

        public override double LogMass(double shape, double scale, Interval support) => Gamma.LogMass(shape, scale, Interval.Positive)
            + (support.Lower > 0 ? Math.Log(SpecialFunctions.GammaLowerRegularized(shape, scale / support.Lower)) : 0);

        public override (double, double) Bulk(double shape, double scale, Interval support) =>
            (scale / shape, scale / shape / Math.Sqrt(shape));
    }

    private sealed class LogNormalFamily() : PriorFamily("log-normal", "(mean,sd) of the logarithm, with sd > 0")
    {
        public override bool Accepts(double mean, double sd) => sd > 0;

        public override (double, double) LogKernel(double mean, double sd, double x, Interval support)
        {
            double log = Math.Log(x);
            (double value, double slope) = Normal.LogKernel(mean, sd, log, Interval.Real);
            return (value - log, (slope - 1) / x);
        }

        public override double LogMass(double mean, double sd, Interval support) =>
            Normal.LogMass(mean, sd, support with { Lower = Math.Log(support.Lower) });

        public override (double, double) Bulk(double mean, double sd, Interval support) =>
            (Math.Exp(mean), Math.Exp(mean) * (Math.Exp(sd) - 1));
    }

    private sealed class ExponentialFamily() : PriorFamily("exponential", "(rate,lower) with rate > 0")
    {
        public override bool Accepts(double rate, double lower) => rate > 0;

        public override Interval? Support(double rate, double lower, Interval domain) =>
            domain.Lower >= 0 && lower >= domain.Lower ? domain with { Lower = lower } : null;

        public override (double, double) LogKernel(double rate, double lower, double x, Interval support) => (rate * (lower - x), -rate);

        public override double LogMass(double rate, double lower, Interval support) => -Math.Log(rate);

        public override (double, double) Bulk(double rate, double lower, Interval support) => (lower + (1 / rate), 1 / rate);
    }
}

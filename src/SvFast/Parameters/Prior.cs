using System.Globalization;
using SvFast.Parameters;

namespace SvFast;

/// <summary>The prior distribution of one parameter. Give it to a model through <see cref="Priors"/>.</summary>
public sealed record Prior
{
    private Prior(PriorFamily family, double first, double second)
    {
        if (!double.IsFinite(first) || !double.IsFinite(second) || !family.Accepts(first, second))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"{family.Name}({first},{second}) is not a distribution; write {family.Usage}."));
        }

        Family = family;
        First = first;
        Second = second;
    }

    internal PriorFamily Family { get; }

    internal double First { get; }

    internal double Second { get; }

    /// <summary>A normal distribution, truncated to the parameter's range.</summary>
    public static Prior Normal(double mean, double standardDeviation) => new(PriorFamily.Normal, mean, standardDeviation);

    /// <summary>A uniform distribution, within the parameter's range.</summary>
    public static Prior Uniform(double lower, double upper) => new(PriorFamily.Uniform, lower, upper);

    /// <summary>A beta distribution stretched over the parameter's range: for φ, it is the law of (φ + 1) / 2.</summary>
    public static Prior Beta(double a, double b) => new(PriorFamily.Beta, a, b);

    /// <summary>A gamma distribution with mean <paramref name="shape"/> / <paramref name="rate"/>.</summary>
    public static Prior Gamma(double shape, double rate) => new(PriorFamily.Gamma, shape, rate);

    /// <summary>The law of 1 / x, where x is gamma with this shape and a rate of <paramref name="scale"/>.</summary>
    public static Prior InverseGamma(double shape, double scale) => new(PriorFamily.InverseGamma, shape, scale);

    /// <summary>The law of exp x, where x is normal.</summary>
    public static Prior LogNormal(double meanOfLog, double standardDeviationOfLog) =>
        new(PriorFamily.LogNormal, meanOfLog, standardDeviationOfLog);

    /// <summary>The law of <paramref name="lower"/> plus an exponential with this rate.</summary>
    public static Prior Exponential(double rate, double lower) => new(PriorFamily.Exponential, rate, lower);

    /// <summary>
    /// Reads the form that <see cref="ToString"/> writes, such as <c>beta(20,1.5)</c> or <c>inverse-gamma(2.5,0.025)</c>.
    /// </summary>
    /// <exception cref="FormatException">The text is not of that form.</exception>
    /// <exception cref="ArgumentException">The numbers do not make a distribution.</exception>
    public static Prior Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Split(['(', ',', ')'], StringSplitOptions.TrimEntries) is [var name, var first, var second, ""]
            && Array.Find(PriorFamily.All, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } family
            && double.TryParse(first, NumberStyles.Float, CultureInfo.InvariantCulture, out double a)
            && double.TryParse(second, NumberStyles.Float, CultureInfo.InvariantCulture, out double b))
        {
            return new(family, a, b);
        }

        throw new FormatException(
            $"'{text}' is not a prior; write NAME(a,b), where NAME is one of {string.Join(", ", PriorFamily.All.Select(f => f.Name))}.");
    }

    /// <summary>The distribution's name and its two numbers, such as <c>beta(20,1.5)</c>.</summary>
    public override string ToString() => FormattableString.Invariant($"{Family.Name}({First},{Second})");

    internal Interval? Support(Interval domain) => Family.Support(First, Second, domain);

    internal (double Value, double Slope) LogKernel(double value, Interval support) => Family.LogKernel(First, Second, value, support);

    internal double LogMass(Interval support) => Family.LogMass(First, Second, support);

    internal (double Centre, double Spread) Bulk(Interval support) => Family.Bulk(First, Second, support);
}

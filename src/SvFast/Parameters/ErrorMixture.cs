using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;
using SvFast.Parameters;

namespace SvFast;

/// <summary>A symmetric law of the errors ε with unit variance, in which log ε² is a mixture of normals.</summary>
[JsonConverter(typeof(SvJsonConverter))]
public sealed class ErrorMixture : IEquatable<ErrorMixture>
{
    private const int MaxComponents = 256;

    private readonly double[] _weights, _means, _variances;

    /// <summary>The weights are scaled to sum to one, and the means shifted together so that ε has unit variance.</summary>
    /// <exception cref="ArgumentException">The lists differ in length, or a number is out of range.</exception>
    public ErrorMixture(ReadOnlySpan<double> weights, ReadOnlySpan<double> means, ReadOnlySpan<double> variances)
    {
        _weights = weights.ToArray();
        _means = means.ToArray();
        _variances = variances.ToArray();
        if (weights.Length is 0 or > MaxComponents || means.Length != weights.Length || variances.Length != weights.Length
            || !_weights.All(Interval.Positive.Contains) || !_means.All(new Interval(-100, 100).Contains)
            || !_variances.All(new Interval(1e-6, 100).Contains))
        {
            throw Guard.Argument(
                nameof(weights),
                $"Give 1 to {MaxComponents} components, each with a positive weight, a mean within ±100 and a variance from 1e-6 to 100.");
        }

        double total = _weights.Sum();
        double shift = Math.Log(_weights.Select((w, j) => w * Math.Exp(_means[j] + (_variances[j] / 2))).Sum());

        // A mixture that is standard but for rounding keeps its bits.
        if (Math.Abs(total - 1) + Math.Abs(shift) > 1e-12)
        {
            _weights = Array.ConvertAll(_weights, w => w / total);
            _means = Array.ConvertAll(_means, m => m - shift + Math.Log(total));
        }

        Components = [.. _weights.Select((weight, j) => MixtureComponent.WithLeastSquaresLine(weight, _means[j], _variances[j]))];
    }

    /// <summary>The standard normal, to the accuracy of the ten components of Omori, Chib, Shephard and Nakajima (2007).</summary>
    public static ErrorMixture NearNormal => field ??= Of(MixtureComponent.LogChiSquare);

    /// <summary>The components' probabilities.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>The components' means of log ε².</summary>
    public ReadOnlySpan<double> Means => _means;

    /// <summary>The components' variances of log ε².</summary>
    public ReadOnlySpan<double> Variances => _variances;

    internal MixtureComponent[] Components { get; }

    /// <summary>The density of log ε². That of ε itself is this over |ε|.</summary>
    public double DensityOfLogSquare(double value) => Components.Sum(c => c.Weight * Normal.PDF(c.Mean, Math.Sqrt(c.Variance), value));

    /// <inheritdoc/>
    public bool Equals(ErrorMixture? other) => other is not null && Components.AsSpan().SequenceEqual(other.Components);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ErrorMixture);

    /// <inheritdoc/>
    public override int GetHashCode() => Components[0].GetHashCode();

    internal static double NormalDensityOfLogSquare(double value) => Math.Exp((value - Math.Exp(value)) / 2) / Math.Sqrt(Math.Tau);

    internal static ErrorMixture Of(IReadOnlyList<MixtureComponent> components) =>
        new([.. components.Select(c => c.Weight)], [.. components.Select(c => c.Mean)], [.. components.Select(c => c.Variance)]);
}

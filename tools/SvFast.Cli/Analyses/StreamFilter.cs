using System.Globalization;
using System.Text.Json;
using SvFast.Cli.Output;

namespace SvFast.Cli.Analyses;

/// <summary>A filter as <c>stream</c> uses it: it takes a day's returns as a line of text, and answers in JSON.</summary>
internal abstract class StreamFilter
{
    private const int FewParticles = 20;

    /// <summary>A warning that the filter rests on too few draws or particles, if it does.</summary>
    public abstract string? Warning { get; }

    /// <summary>The next day's volatility.</summary>
    protected abstract double Volatility { get; }

    /// <summary>The effective number of draws or particles, with its name in the answer.</summary>
    protected abstract (string Name, double Value) EffectiveSize { get; }

    /// <summary>Updates the filter with a line and writes the answer's members; or throws, having changed and written nothing.</summary>
    public void Answer(Utf8JsonWriter json, string line, IReadOnlyList<double> levels, PositionSide side)
    {
        Update(json, line);
        json.WriteNumber("volatility", Volatility);
        json.WriteSide(side);
        json.WriteRisk(levels.Select(level => GetRisk(level, side)));
        (string name, double size) = EffectiveSize;
        json.WriteNumber(name, size);
    }

    public abstract void Save(string path);

    /// <summary>Takes over a saved state, and returns false if that belongs to another model or other options.</summary>
    public abstract bool TryResume(string path);

    /// <summary>Reads the coming days' regressors, if there are any. They replace those of a resumed state.</summary>
    public virtual void LoadFutureRegressors()
    {
    }

    protected static string? CollapseWarning(double? effectiveParticles) => effectiveParticles < FewParticles
        ? $"A day left fewer than {FewParticles} effective particles; if that is common, use more --particles or refit."
        : null;

    /// <summary>Parses a line, updates the filter, and writes the members that come before the next day's volatility.</summary>
    protected abstract void Update(Utf8JsonWriter json, string line);

    /// <summary>The next day's risk.</summary>
    protected abstract RiskMeasure GetRisk(double level, PositionSide side);

    public static double ParseReturn(string text)
    {
        const int LongestQuote = 40;
        if (text.ToUpperInvariant() is "" or "NA" or "NULL")
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new FormatException(
                $"'{string.Concat(text.EnumerateRunes().Take(LongestQuote))}' is not a return, and was skipped; "
                + "send one number such as -1.25, or NA for a missing day.");
    }
}

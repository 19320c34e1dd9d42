using System.Globalization;
using System.Text.Json;
using SvFast.Cli.Options;

namespace SvFast.Cli.Analyses;

/// <summary>One filter as <c>stream</c> uses it.</summary>
internal abstract class StreamFilter : ILineStream
{
    public abstract void CheckUnits(ChosenPosition position);

    public abstract void Answer(Utf8JsonWriter json, string line, RiskRequest request);

    public abstract void Save(string path);

    public Action<string[]> Checkpoint(string path, RiskRequest request)
    {
        Func<StreamFilter> snapshot = Snapshot();
        return lines =>
        {
            StreamFilter copy = snapshot();
            Array.ForEach(lines, line => LineAnswer.Of(copy, line, request));
            copy.Save(path);
        };
    }

    /// <summary>Notes the state as it is now. The result, called once, is an independent filter that goes on from there.</summary>
    public abstract Func<StreamFilter> Snapshot();

    /// <summary>Takes over a saved state, and returns false if that belongs to another model or other options.</summary>
    public abstract bool TryResume(string path);

    /// <summary>Reads the coming days' regressors, if there are any. They replace those of a resumed state.</summary>
    public virtual void LoadFutureRegressors()
    {
    }

    /// <summary>Writes the effective number of any particles, and warns if they have collapsed.</summary>
    public static void WriteParticles(Utf8JsonWriter json, double? effectiveParticles, Terminal terminal)
    {
        if (effectiveParticles is { } count)
        {
            json.WriteNumber("effectiveParticles", count);
        }

        if (effectiveParticles < FilterOptions.FewParticles)
        {
            terminal.Warn(
                $"A day left fewer than {FilterOptions.FewParticles} effective particles; "
                + "if that is common, use more --particles or refit.");
        }
    }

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

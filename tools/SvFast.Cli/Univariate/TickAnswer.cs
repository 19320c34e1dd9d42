using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data.Writing;
using SvFast.DataChecks;

namespace SvFast.Cli.Univariate;

/// <summary>A line for one series and its answer, alone or in a book.</summary>
internal static class TickAnswer
{
    /// <summary>A line is a bare return, or a JSON object.</summary>
    public static TickLine Parse(string text, RiskRequest request)
    {
        TickLine line = text.StartsWith('{') ? TickJson.Parse(text) : new(null, new() { Return = StreamFilter.ParseReturn(text) }, false);
        return request.FlaggedAsMissing && !line.IsUndo ? line with { Tick = line.Tick with { MissingIfFlagged = true } } : line;
    }

    public static void CheckUndo(VolatilityFilter filter)
    {
        if (!filter.CanUndo)
        {
            throw new FormatException(VolatilityFilter.NothingToUndo);
        }
    }

    /// <summary>
    /// Writes what became of a tick or, without a <paramref name="result"/>, that one was undone; and then the next day's risk.
    /// </summary>
    public static void Write(
        Utf8JsonWriter json, VolatilityFilter filter, in Tick tick, TickResult? result, RiskRequest request, Terminal terminal)
    {
        json.WriteNumber("step", filter.Count);
        if ((result is null ? filter.LastDate : tick.Date) is { } date)
        {
            json.WriteString("date", IsoDate.Format(date));
        }

        if (result is { } taken)
        {
            WriteResult(json, filter, taken);
        }
        else
        {
            json.WriteBoolean("undone", true);
        }

        if (filter.NextReturnDays > 1)
        {
            json.WriteNumber("nextReturnDays", filter.NextReturnDays);
        }

        json.WriteNumber("mean", filter.Mean);
        json.WriteNumber("volatility", filter.Volatility);
        json.WriteAnnualised(filter.AnnualisedVolatility);
        json.WriteSide(request.Side);
        json.WriteRisk(request.Levels.Select(level => filter.GetRisk(level, request.Side, request.Position)));
        json.WriteNumber("effectiveDraws", filter.EffectiveDraws);
        StreamFilter.WriteParticles(json, filter.EffectiveParticles, terminal);
        if (filter.Model.Specification.HasMeasure && tick is { High: null, Measure: null } && result?.Step.Pit is not null)
        {
            terminal.Warn("The model has a measure, and a line came without one; send high and low, or measure, for closer forecasts.");
        }

        if (filter.EffectiveDraws < filter.Bank.Options.ParameterDraws / 2.0)
        {
            terminal.Warn("Fewer than half of the posterior draws still count; it is time to refit.");
        }
    }

    private static void WriteResult(Utf8JsonWriter json, VolatilityFilter filter, in TickResult result)
    {
        json.WriteOptional("return", result.Return);
        if (result.Days > 1)
        {
            json.WriteNumber("days", result.Days);
        }

        json.WriteNumber("logLikelihood", result.Step.LogLikelihood);
        json.WriteOptional("pit", result.Step.Pit);
        json.WriteOptional("filteredVolatility", result.Days == 0 ? null : result.Step.FilteredVolatility);
        if (filter.Model.Specification.HasMeasure)
        {
            json.WriteOptional("measure", result.Measure);
            json.WriteOptional("measureResidual", result.Step.MeasureResidual);
        }

        if (result.Faults != DataFaults.None)
        {
            json.WriteStrings("warnings", result.GetWarnings());
        }
    }
}

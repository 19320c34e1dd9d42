using System.Text.Json;

namespace SvFast.Data.Writing;

/// <summary>Forecasts, risks and scores as members of a JSON object, the same from every command and language.</summary>
internal static class RiskJson
{
    /// <summary>The members of one coming day.</summary>
    public static void WriteForecast(this Utf8JsonWriter json, Forecast day, double? periodsPerYear)
    {
        json.WriteNumber("horizon", day.Horizon);
        json.WriteNumber("mean", day.Mean);
        json.WriteNumber("volatility", day.Volatility);
        json.WriteAnnualised(day.Volatility * Math.Sqrt(periodsPerYear ?? double.NaN));
        json.WriteRisk(day.Risk, day.Contributions);
    }

    public static void WriteSide(this Utf8JsonWriter json, PositionSide side) => json.WriteString("side", side.ToName());

    /// <summary>There is one of the <paramref name="contributions"/> for each risk, or none at all.</summary>
    public static void WriteRisk(
        this Utf8JsonWriter json, IEnumerable<RiskMeasure> risks, IReadOnlyList<RiskContributions>? contributions = null) =>
        json.WriteObjects("risk", risks.Index(), one =>
        {
            RiskMeasure risk = one.Item;
            json.WriteNumber("level", risk.Level);
            json.WriteLosses(risk.ValueAtRisk, risk.ExpectedShortfall, risk.ValueAtRiskAmount, risk.ExpectedShortfallAmount);
            if (contributions is { Count: > 0 })
            {
                json.WriteContributions(contributions[one.Index]);
            }
        });

    public static void WriteLosses(
        this Utf8JsonWriter json, double valueAtRisk, double shortfall, double? valueAtRiskAmount, double? shortfallAmount)
    {
        json.WriteNumber("valueAtRisk", valueAtRisk);
        json.WriteNumber("expectedShortfall", shortfall);
        if (valueAtRiskAmount is not null && shortfallAmount is not null)
        {
            json.WriteNumber("valueAtRiskAmount", valueAtRiskAmount.Value);
            json.WriteNumber("expectedShortfallAmount", shortfallAmount.Value);
        }
    }

    /// <summary>Writes nothing where the dates do not give the frequency.</summary>
    public static void WriteAnnualised(this Utf8JsonWriter json, double? volatility)
    {
        if (volatility is { } known && !double.IsNaN(known))
        {
            json.WriteNumber("annualisedVolatility", known);
        }
    }

    public static void WriteScores(this Utf8JsonWriter json, PredictiveScores scores)
    {
        json.WriteNumber("logPredictiveScore", scores.LogPredictiveScore);
        json.WriteObjects("tailScores", scores.Tails, tail =>
        {
            json.WriteNumber("share", tail.Share);
            json.WriteNumber("score", tail.Score);
        });
    }

    private static void WriteContributions(this Utf8JsonWriter json, RiskContributions risk)
    {
        WriteParts(json, "contributions", risk.Holdings);
        if (risk.Sources.Count > 0)
        {
            WriteParts(json, "sources", risk.Sources);
        }
    }

    private static void WriteParts(Utf8JsonWriter json, string name, IEnumerable<RiskContribution> parts) =>
        json.WriteObjects(name, parts, part =>
        {
            json.WriteString("name", part.Name);
            json.WriteNumber("volatility", part.Volatility);
            json.WriteLosses(part.ValueAtRisk, part.ExpectedShortfall, part.ValueAtRiskAmount, part.ExpectedShortfallAmount);
        });
}

using System.Text.Json;
using SvFast.Data.Batches;
using SvFast.Data.Writing;

namespace SvFast.Native.Results;

/// <summary>A result that can only be read.</summary>
internal sealed class Outcome(string kind, Action<Utf8JsonWriter> writeMembers, IEnumerable<string> warnings) : Result(kind)
{
    public override IEnumerable<string> Warnings => warnings;

    public static Outcome OfSimulation(Table returns) => new("simulation", _ => { }, []) { Tables = { ["returns"] = _ => returns } };

    public static Outcome OfForecast(
        IReadOnlyList<Forecast> days, ForecastOptions options, double? periodsPerYear, IEnumerable<string> warnings)
    {
        string[] risks = [.. SummaryTable.RiskNames(options.Levels)];
        string[] names =
            ["horizon", "mean", "volatility", .. risks, .. options.Position is null ? [] : risks.Select(name => $"{name}_amount")];
        static IEnumerable<double> Row(Forecast day) =>
        [
            day.Horizon, day.Mean, day.Volatility,
            .. SummaryTable.RiskValues(day.Risk),
            .. day.Risk.SelectMany(risk => (double?[])[risk.ValueAtRiskAmount, risk.ExpectedShortfallAmount]).OfType<double>(),
        ];
        void Write(Utf8JsonWriter json)
        {
            json.WriteSide(options.Side);
            json.WriteOptional("periodsPerYear", periodsPerYear);
            json.WriteObjects("forecasts", days, day => json.WriteForecast(day, periodsPerYear));
        }

        return new("forecast", Write, warnings) { Tables = { ["forecasts"] = _ => new(names, [.. days.SelectMany(Row)]) } };
    }

    protected override void WriteMembers(Utf8JsonWriter json) => writeMembers(json);
}

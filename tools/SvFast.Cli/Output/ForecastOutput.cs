using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>forecast</c>, as text or JSON.</summary>
internal static class ForecastOutput
{
    private const int MostInMatrix = 12;

    public static void WriteJson(Utf8JsonWriter json, ForecastResult forecast, PositionSide side, DataSummary summary)
    {
        summary.WriteJson(json);
        json.WriteSide(side);
        json.WriteOptional("periodsPerYear", forecast.PeriodsPerYear);
        if (forecast.Portfolio is { } portfolio)
        {
            json.WriteNamedNumbers("weights", portfolio.Names.Zip(portfolio.Weights));
        }

        json.WriteObjects("forecasts", forecast.Days, day =>
        {
            json.WriteNumber("horizon", day.Horizon);
            json.WriteNumber("mean", day.Mean);
            json.WriteNumber("volatility", day.Volatility);
            json.WriteAnnualised(day.Volatility * Math.Sqrt(forecast.PeriodsPerYear ?? double.NaN));
            json.WriteRisk(day.Risk);
            if (forecast.Portfolio?.Covariances[day.Horizon - 1] is { } covariance)
            {
                WriteMatrix(json, "covariance", covariance.GetLength(0), (i, j) => covariance[i, j]);
                WriteMatrix(json, "correlation", covariance.GetLength(0), (i, j) => Correlation(covariance, i, j));
            }
        });
    }

    /// <summary><paramref name="basis"/> says which parameters were used, as in "over the posterior".</summary>
    public static void Print(ForecastResult forecast, PositionSide side, DataSummary summary, string basis, TextWriter output)
    {
        string subject = forecast.Portfolio is null ? "the returns" : "the portfolio's returns";
        output.WriteLine($"{summary.Text}\nModel {summary.ModelLabel}, {basis}.");
        output.WriteLine($"VaR and ES are {RiskOutput.Position(side)}'s losses on the sum of {subject} up to each day.\n");
        RiskOutput.Table(forecast.Days, periodsPerYear: forecast.PeriodsPerYear).Print(output);
        if (forecast.Days[0].Risk[0].ValueAtRiskAmount is not null)
        {
            output.WriteLine("\nThe position's losses in money:\n");
            RiskOutput.AmountTable(forecast.Days).Print(output);
        }

        if (forecast.Portfolio is { } portfolio)
        {
            output.WriteLine();
            NextDayTable(portfolio).Print(output);
        }
    }

    /// <summary>Each series' weight and volatility and, if there are few series, their correlations.</summary>
    private static TextTable NextDayTable(PortfolioForecast portfolio)
    {
        double[,] covariance = portfolio.Covariances[0];
        string[] columns = portfolio.Names.Count <= MostInMatrix ? [.. portfolio.Names] : [];
        TextTable table = new(["next day", "weight", "volatility", .. columns]);
        foreach ((int i, string name) in portfolio.Names.Index())
        {
            IEnumerable<string> correlations = columns.Select((_, j) => j <= i ? $"{Correlation(covariance, i, j):F2}" : "");
            table.Add([name, $"{portfolio.Weights[i]:G4}", RiskOutput.Amount(Math.Sqrt(covariance[i, i])), .. correlations]);
        }

        return table;
    }

    private static double Correlation(double[,] covariance, int i, int j) =>
        i == j ? 1 : covariance[i, j] / (Math.Sqrt(covariance[i, i]) * Math.Sqrt(covariance[j, j]));

    private static void WriteMatrix(Utf8JsonWriter json, string name, int size, Func<int, int, double> entry)
    {
        json.WriteStartArray(name);
        for (int i = 0; i < size; i++)
        {
            json.WriteNumbersValue([.. Enumerable.Range(0, size).Select(j => entry(i, j))]);
        }

        json.WriteEndArray();
    }
}

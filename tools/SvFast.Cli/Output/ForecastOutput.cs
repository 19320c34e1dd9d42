using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>forecast</c>, as text or JSON.</summary>
internal static class ForecastOutput
{
    private const int MostInMatrix = 12, MostHoldings = 20;

    public static void WriteJson(Utf8JsonWriter json, ForecastResult forecast, PositionSide side, DataSummary summary)
    {
        summary.WriteJson(json);
        json.WriteSide(side);
        json.WriteOptional("periodsPerYear", forecast.PeriodsPerYear);
        if (forecast.Panel is not { } panel)
        {
            WriteDays(json, forecast.Days, forecast.PeriodsPerYear, []);
            return;
        }

        void WritePortfolio(PortfolioForecast one, IReadOnlyList<double[,]> covariances)
        {
            json.WriteNamedNumbers("weights", panel.Names.Zip(one.Portfolio.Weights));
            WriteDays(json, one.Days, forecast.PeriodsPerYear, covariances);
        }

        WritePortfolio(panel.Portfolios[0], panel.Covariances);
        if (panel.Portfolios.Length > 1)
        {
            json.WriteObjects("portfolios", panel.Portfolios, one =>
            {
                json.WriteString("name", one.Portfolio.Name);
                WritePortfolio(one, []);
            });
        }
    }

    /// <summary><paramref name="basis"/> says which parameters were used, as in "over the posterior".</summary>
    public static void Print(ForecastResult forecast, PositionSide side, DataSummary summary, string basis, TextWriter output)
    {
        string subject = forecast.Panel is null ? "the returns" : "the portfolio's returns";
        output.WriteLine($"{summary.Text}\nModel {summary.ModelLabel}, {basis}.");
        output.WriteLine($"VaR and ES are {RiskOutput.Position(side)}'s losses on the sum of {subject} up to each day.\n");
        if (forecast.Panel is not { } panel)
        {
            PrintDays(forecast.Days, forecast.PeriodsPerYear, output);
            return;
        }

        foreach ((ChosenPortfolio portfolio, IReadOnlyList<Forecast> days) in panel.Portfolios)
        {
            output.Write(panel.Portfolios.Length > 1 ? Terminal.Printable($"Portfolio {portfolio.Name}\n\n") : "");
            PrintDays(days, forecast.PeriodsPerYear, output);
            PrintContributions(days[0].Contributions[0], output);
        }

        NextDayTable(panel).Print(output);
    }

    private static void WriteDays(
        Utf8JsonWriter json, IReadOnlyList<Forecast> days, double? periodsPerYear, IReadOnlyList<double[,]> covariances) =>
        json.WriteObjects("forecasts", days, day =>
        {
            json.WriteForecast(day, periodsPerYear);
            if (covariances.ElementAtOrDefault(day.Horizon - 1) is { } covariance)
            {
                WriteMatrix(json, "covariance", covariance.GetLength(0), (i, j) => covariance[i, j]);
                WriteMatrix(json, "correlation", covariance.GetLength(0), (i, j) => Correlation(covariance, i, j));
            }
        });

    private static void PrintDays(IReadOnlyList<Forecast> days, double? periodsPerYear, TextWriter output)
    {
        RiskOutput.Table(days, periodsPerYear: periodsPerYear).Print(output);
        if (days[0].Risk[0].ValueAtRiskAmount is not null)
        {
            output.WriteLine("\nThe position's losses in money:\n");
            RiskOutput.AmountTable(days).Print(output);
        }
    }

    private static void PrintContributions(RiskContributions risk, TextWriter output)
    {
        output.WriteLine("\nContributions to the next day's risk:\n");
        ContributionOutput.HoldingsTable(risk, MostHoldings).Print(output);
        output.WriteLine();
        if (risk.Sources.Count > 0)
        {
            ContributionOutput.SourcesTable(risk).Print(output);
            output.WriteLine();
        }
    }

    /// <summary>Each series' weights and volatility and, if there are few series, their correlations.</summary>
    private static TextTable NextDayTable(PanelForecast panel)
    {
        double[,] covariance = panel.Covariances[0];
        ChosenPortfolio[] portfolios = Array.ConvertAll(panel.Portfolios, one => one.Portfolio);
        string[] columns = panel.Names.Count <= MostInMatrix ? [.. panel.Names] : [];
        IEnumerable<string> headings = portfolios.Select(one => portfolios.Length > 1 ? Terminal.Printable(one.Name) : "weight");
        TextTable table = new(["next day", .. headings, "volatility", .. columns]);
        foreach ((int i, string name) in panel.Names.Index())
        {
            IEnumerable<string> weights = portfolios.Select(one => $"{one.Weights[i]:G4}");
            IEnumerable<string> correlations = columns.Select((_, j) => j <= i ? $"{Correlation(covariance, i, j):F2}" : "");
            table.Add([name, .. weights, RiskOutput.Amount(Math.Sqrt(covariance[i, i])), .. correlations]);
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

using System.Text.Json;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>forecast</c>. For several series the days are a portfolio's, and each has a covariance matrix.</summary>
internal sealed record Outlook(
    Preamble Preamble, string Basis, IReadOnlyList<Forecast> Days,
    (IReadOnlyList<string> Names, double[] Weights, IReadOnlyList<double[,]> Covariances)? Panel = null)
{
    public const string Given = "at the given parameters", Posterior = "over the posterior";

    private const int MostInMatrix = 12;

    public void Print(bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.PrintJson(Write);
            return;
        }

        string subject = Panel is null ? "the returns" : "the portfolio's returns";
        terminal.Output.WriteLine(
            $"{Preamble.Text}\nModel {Preamble.Model}, {Basis}. VaR and ES are losses on the sum of {subject} up to each day.\n");
        RiskOutput.Table(Days).Print(terminal.Output);
        if (Panel is var (names, weights, covariances))
        {
            double[,] next = covariances[0];
            string[] columns = names.Count <= MostInMatrix ? [.. names] : [];
            TextTable table = new(["next day", "weight", "volatility", .. columns]);
            foreach ((int i, string name) in names.Index())
            {
                IEnumerable<string> correlations = columns.Select((_, j) => j <= i ? $"{Correlation(next, i, j):F2}" : "");
                table.Add([name, $"{weights[i]:G4}", RiskOutput.Amount(Math.Sqrt(next[i, i])), .. correlations]);
            }

            terminal.Output.WriteLine();
            table.Print(terminal.Output);
        }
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

    private void Write(Utf8JsonWriter json)
    {
        Preamble.WriteJson(json);
        if (Panel is var (names, weights, _))
        {
            json.WriteNamedNumbers("weights", names.Zip(weights));
        }

        json.WriteObjects("forecasts", Days, day =>
        {
            json.WriteNumber("horizon", day.Horizon);
            json.WriteNumber("mean", day.Mean);
            json.WriteNumber("volatility", day.Volatility);
            json.WriteRisk(day.Risk);
            if (Panel?.Covariances[day.Horizon - 1] is { } covariance)
            {
                WriteMatrix(json, "covariance", covariance.GetLength(0), (i, j) => covariance[i, j]);
                WriteMatrix(json, "correlation", covariance.GetLength(0), (i, j) => Correlation(covariance, i, j));
            }
        });
    }
}

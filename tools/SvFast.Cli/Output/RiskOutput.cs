using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>Risk results as tables, the same for the terminal and the reports.</summary>
internal static class RiskOutput
{
    public static string Percent(double share) => $"{100 * share:G4}%";

    /// <summary>Four significant digits, whether the returns are in percent or in decimals.</summary>
    public static string Amount(double value) => Math.Abs(value) is > 1e-5 and < 1e7
        ? value.ToString($"F{Math.Max(0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}", null)
        : $"{value:G4}";

    public static string PValue(HypothesisTest test) => test.PValue < 0.001 ? "<0.001" : $"{test.PValue:F3}";

    public static string Position(PositionSide side) => $"a {side.ToName()} position";

    public static TextTable Table(IReadOnlyList<Forecast> forecasts, Func<RiskMeasure, bool>? isShown = null, double? periodsPerYear = null)
    {
        IEnumerable<RiskMeasure> Shown(Forecast forecast) => forecast.Risk.Where(isShown ?? (_ => true));
        static string[] Cells(RiskMeasure risk) => [Amount(risk.ValueAtRisk), Amount(risk.ExpectedShortfall)];
        double[] factors = periodsPerYear is { } periods ? [Math.Sqrt(periods)] : [];
        TextTable table =
            new(["days ahead", "volatility", .. factors.Select(_ => "annualised"), .. Shown(forecasts[0]).SelectMany(Headings)]);
        foreach (Forecast day in forecasts)
        {
            IEnumerable<string> annualised = factors.Select(factor => Amount(factor * day.Volatility));
            table.Add([$"{day.Horizon}", Amount(day.Volatility), .. annualised, .. Shown(day).SelectMany(Cells)]);
        }

        return table;
    }

    public static TextTable AmountTable(IReadOnlyList<Forecast> forecasts)
    {
        static string[] Cells(RiskMeasure risk) => [$"{risk.ValueAtRiskAmount:N2}", $"{risk.ExpectedShortfallAmount:N2}"];
        TextTable table = new(["days ahead", .. forecasts[0].Risk.SelectMany(Headings)]);
        foreach (Forecast day in forecasts)
        {
            table.Add([$"{day.Horizon}", .. day.Risk.SelectMany(Cells)]);
        }

        return table;
    }

    public static TextTable Table(Backtest backtest)
    {
        TextTable table = new(["level", .. backtest.Levels.Select(tests => Percent(tests.Level))]);
        void Row(string name, Func<LevelTests, string> cell) => table.Add([name, .. backtest.Levels.Select(cell)]);
        Row("breaches", tests => $"{tests.Breaches}");
        Row("expected", tests => $"{tests.Level * tests.Observations:F1}");
        Row("rate (Kupiec), p", tests => PValue(tests.Coverage));
        Row("no clustering (Christoffersen), p", tests => PValue(tests.Independence));
        Row("both (Christoffersen), p", tests => PValue(tests.ConditionalCoverage));
        Row("shortfall (Du and Escanciano), p", tests => PValue(tests.Shortfall));
        Row("Basel light, last 250 days", tests => $"{tests.Zone.ToName()} ({tests.RecentBreaches})");
        return table;
    }

    public static TextTable PitTable(Backtest backtest)
    {
        TextTable table = new("transforms", "statistic", "p");
        table.Add("uniform (Kolmogorov-Smirnov)", Amount(backtest.Uniformity.Statistic), PValue(backtest.Uniformity));
        table.Add("uncorrelated (Ljung-Box)", Amount(backtest.Independence.Statistic), PValue(backtest.Independence));
        table.Add("uncorrelated in size (Ljung-Box)", Amount(backtest.SizeIndependence.Statistic), PValue(backtest.SizeIndependence));
        return table;
    }

    public static string[] Headings(RiskMeasure risk) => [$"VaR {Percent(risk.Level)}", $"ES {Percent(risk.Level)}"];
}

using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Output;

/// <summary>A portfolio's risk, shared out among its holdings and its sources, as tables.</summary>
internal static class ContributionOutput
{
    /// <summary>The holdings by the size of their part in the value at risk. Those beyond the first so many share a row.</summary>
    public static TextTable HoldingsTable(RiskContributions risk, int most)
    {
        RiskContribution[] held = [.. risk.Holdings.Where(one => one.Volatility != 0).OrderByDescending(one => Math.Abs(one.ValueAtRisk))];
        return Table("holding", risk, held.Length > most + 1 ? [.. held[..most], Sum($"{held.Length - most} others", held[most..])] : held);
    }

    public static TextTable SourcesTable(RiskContributions risk) => Table("source", risk, [.. risk.Sources]);

    private static TextTable Table(string heading, RiskContributions risk, RiskContribution[] parts)
    {
        string[] measures = Headings(risk.Risk);
        bool inMoney = risk.Risk.ValueAtRiskAmount is not null;
        TextTable table = new([heading, "volatility", .. measures, "share of VaR", .. inMoney ? measures.Select(m => $"{m}, money") : []]);
        foreach (RiskContribution part in parts.Append(Sum("total", parts)))
        {
            string? share = risk.Risk.ValueAtRisk == 0 ? null : $"{100 * part.ValueAtRisk / risk.Risk.ValueAtRisk:F1}%";
            string[] amounts = inMoney ? [$"{part.ValueAtRiskAmount:N2}", $"{part.ExpectedShortfallAmount:N2}"] : [];
            table.Add([part.Name, Amount(part.Volatility), Amount(part.ValueAtRisk), Amount(part.ExpectedShortfall), share, .. amounts]);
        }

        return table;
    }

    private static RiskContribution Sum(string name, RiskContribution[] parts) =>
        new(name, parts.Sum(part => part.Volatility), parts.Sum(part => part.ValueAtRisk), parts.Sum(part => part.ExpectedShortfall))
        {
            ValueAtRiskAmount = parts.Sum(part => part.ValueAtRiskAmount),
            ExpectedShortfallAmount = parts.Sum(part => part.ExpectedShortfallAmount),
        };
}

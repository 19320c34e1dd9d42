namespace SvFast;

/// <summary>A portfolio's risk at one level, shared out among its holdings and, separately, among its sources.</summary>
public sealed class RiskContributions
{
    internal RiskContributions(double volatility, RiskMeasure risk, RiskContribution[] holdings, RiskContribution[] sources)
    {
        Volatility = volatility;
        Risk = risk;
        Holdings = holdings.AsReadOnly();
        Sources = sources.AsReadOnly();
    }

    /// <summary>The portfolio's volatility.</summary>
    public double Volatility { get; }

    /// <summary>The portfolio's risk.</summary>
    public RiskMeasure Risk { get; }

    /// <summary>Each series' contribution. They sum to the portfolio's figures.</summary>
    public IReadOnlyList<RiskContribution> Holdings { get; }

    /// <summary>
    /// The contributions of <c>factor1</c>, <c>factor2</c> and so on, of the <c>residuals</c> and, if the model demeans, of the
    /// <c>mean</c>. They also sum to the portfolio's figures. A model without factors has none.
    /// </summary>
    public IReadOnlyList<RiskContribution> Sources { get; }
}

/// <summary>
/// What one part adds to a portfolio's risk: if the part grew by 1%, each measure would grow by 1% of this. A hedge's is negative.
/// </summary>
/// <param name="Name">The series or the source.</param>
/// <param name="Volatility">Its contribution to the volatility.</param>
/// <param name="ValueAtRisk">Its contribution to the value at risk.</param>
/// <param name="ExpectedShortfall">Its contribution to the expected shortfall.</param>
public readonly record struct RiskContribution(string Name, double Volatility, double ValueAtRisk, double ExpectedShortfall)
{
    /// <summary>The same share of the value at risk in money, if a <see cref="Position"/> was given.</summary>
    public double? ValueAtRiskAmount { get; init; }

    /// <summary>The same share of the expected shortfall in money, if a <see cref="Position"/> was given.</summary>
    public double? ExpectedShortfallAmount { get; init; }
}

namespace SvFast.Cli.Analyses;

/// <summary>What a stream does with its lines, and what each answer is to hold.</summary>
internal sealed record RiskRequest(IReadOnlyList<double> Levels, PositionSide Side, Position? Position)
{
    public bool FlaggedAsMissing { get; init; }
}

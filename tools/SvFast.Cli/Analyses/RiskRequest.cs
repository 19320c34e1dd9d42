namespace SvFast.Cli.Analyses;

/// <summary>What a stream does with its lines, and what each answer is to hold.</summary>
internal sealed record RiskRequest(IReadOnlyList<double> Levels, PositionSide Side, Position? Position)
{
    /// <summary>Whether the position's units are only the default.</summary>
    public bool GuessesUnits { get; init; }

    public bool FlaggedAsMissing { get; init; }
}

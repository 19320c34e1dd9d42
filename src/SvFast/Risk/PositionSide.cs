using System.Diagnostics.CodeAnalysis;

namespace SvFast;

/// <summary>Whose loss a risk measure describes.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the trade's words, not the names of types.")]
public enum PositionSide
{
    /// <summary>The holder's, whose loss is minus the return.</summary>
    Long,

    /// <summary>The short seller's, whose loss is the return.</summary>
    Short,
}

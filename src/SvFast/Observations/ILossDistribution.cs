namespace SvFast.Observations;

/// <summary>The law of a return, as the search for its value at risk needs it.</summary>
internal interface ILossDistribution
{
    double Mean { get; }

    double Variance { get; }

    /// <summary>The tail of the loss −y beyond a point or, if <paramref name="mirrored"/>, that of the gain y.</summary>
    LossTail Tail(double loss, bool mirrored);
}

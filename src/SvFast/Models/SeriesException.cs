namespace SvFast;

/// <summary>The returns cannot be used. The message names the cause and the remedy.</summary>
public sealed class SeriesException : ArgumentException
{
    internal SeriesException(FormattableString message, int? index = null)
        : base(FormattableString.Invariant(message)) => Index = index;

    /// <summary>The position of the return at fault, counted from zero, if the fault lies with one.</summary>
    public int? Index { get; }
}

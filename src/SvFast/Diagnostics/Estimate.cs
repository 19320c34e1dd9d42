namespace SvFast;

/// <summary>A number and its Monte Carlo standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Zero where no randomness was involved.</param>
public readonly record struct Estimate(double Value, double StandardError)
{
    /// <summary>
    /// Whether the value has an error that <see cref="StandardError"/> leaves out, as the log likelihood of a superposition has after an
    /// extreme return.
    /// </summary>
    public bool IsApproximate { get; internal init; }
}

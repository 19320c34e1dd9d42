namespace SvFast;

/// <summary>A number and its Monte Carlo standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Zero where no randomness was involved.</param>
public readonly record struct Estimate(double Value, double StandardError)
{
    /// <summary>
    /// Whether the value has an error that <see cref="StandardError"/> leaves out, as a log likelihood can have after an extreme
    /// return: that of a superposition, or of any model after a return of thousands of standard deviations. So has any
    /// log likelihood from the factorised filter.
    /// </summary>
    public bool IsApproximate { get; internal init; }
}

namespace SvFast;

/// <summary>A number and its Monte Carlo standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Zero where no randomness was involved.</param>
public readonly record struct Estimate(double Value, double StandardError);

using SvFast.Parameters;

namespace SvFast.Filters;

/// <summary>How fine and how long the grid filter's grid must be.</summary>
internal static class GridSize
{
    private const int MostPoints = 1 << 20, Block = 16;

    /// <summary>The step that resolves the state's noise and the likelihood of a return. A Box-Cox transform can steepen that.</summary>
    public static double Spacing(in SvParameters parameters) =>
        Math.Min(0.7 * parameters.ResidualDeviation, 0.35) / (parameters.Delta == 0 ? 1 : 2);

    public static bool IsFeasible(SvParameters parameters) => Points(parameters) <= MostPoints;

    public static int Capacity(SvParameters parameters) => IsFeasible(parameters)
        ? Block * (int)Math.Ceiling(Points(parameters) / Block)
        : throw Guard.Argument(
            nameof(parameters), $"phi and rho are too close to 1 in size for the grid filter; use the particle filter.");

    // The stationary law is the widest there is, but for the spread that leverage gives to a crash.
    private static double Points(SvParameters parameters) =>
        128 + (24 * parameters.StationaryDeviation / Spacing(parameters));
}

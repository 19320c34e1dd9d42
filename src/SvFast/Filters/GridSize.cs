using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;

namespace SvFast.Filters;

/// <summary>How fine and how long the grid filter's grid must be.</summary>
internal static class GridSize
{
    private const int MostPoints = 1 << 20, Block = 16;

    /// <summary>The step that resolves the state's noise and the likelihood of a day. A nonlinear link can steepen that.</summary>
    public static double Spacing(FixedModel model)
    {
        const double ReturnWidth = 0.5;
        double width = model.HasMeasure ? Math.Min(ReturnWidth, MeasureEquation.LikelihoodWidth(model.Parameters)) : ReturnWidth;
        return 0.7 * Math.Min(model.Parameters.ResidualDeviation, width) / (model.State.IsLinear ? 1 : 2);
    }

    public static bool IsFeasible(FixedModel model) => Points(model) <= MostPoints;

    public static int Capacity(FixedModel model) => IsFeasible(model)
        ? Block * (int)Math.Ceiling(Points(model) / Block)
        : throw Guard.Argument(
            "parameters",
            $"phi and rho are too close to 1 in size{OrNoise(model)} for the grid filter; use the particle filter.");

    private static string OrNoise(FixedModel model) => model.HasMeasure ? ", or m_noise to 0," : "";

    // The stationary law is the widest there is, but for the spread that leverage gives to a crash.
    private static double Points(FixedModel model) =>
        128 + (24 * model.Parameters.StationaryDeviation / Spacing(model));
}

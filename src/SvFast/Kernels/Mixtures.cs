using MathNet.Numerics;
using static SvFast.Kernels.MixtureComponent;

namespace SvFast.Kernels;

/// <summary>The normal mixtures that stand in for the law of (log ε², η). tools/SvFast.Mixtures prints the refitted ones.</summary>
internal static class Mixtures
{
    /// <summary>One normal with the moments of log ε². It needs no indicators, so it gives a chain its first path.</summary>
    public static Mixture SingleNormal { get; } = new([WithLeastSquaresLine(1, -1.27036, 4.93480)]);

    /// <summary>Kim, Shephard and Chib (1998).</summary>
    public static Mixture Published7 { get; } = new(
    [
        WithLeastSquaresLine(0.04395, 1.50746, 0.16735),
        WithLeastSquaresLine(0.24566, 0.52478, 0.34023),
        WithLeastSquaresLine(0.34001, -0.65098, 0.64009),
        WithLeastSquaresLine(0.25750, -2.35859, 1.26261),
        WithLeastSquaresLine(0.10556, -5.24321, 2.61369),
        WithLeastSquaresLine(0.00002, -9.83726, 5.17950),
        WithLeastSquaresLine(0.00730, -11.40039, 5.79596),
    ]);

    /// <summary>Omori, Chib, Shephard and Nakajima (2007), table 1.</summary>
    public static Mixture Published10 { get; } = new(
    [
        WithLeastSquaresLine(0.00609, 1.92677, 0.11265),
        WithLeastSquaresLine(0.04775, 1.34744, 0.17788),
        WithLeastSquaresLine(0.13057, 0.73504, 0.26768),
        WithLeastSquaresLine(0.20674, 0.02266, 0.40611),
        WithLeastSquaresLine(0.22715, -0.85173, 0.62699),
        WithLeastSquaresLine(0.18842, -1.97278, 0.98583),
        WithLeastSquaresLine(0.12047, -3.46788, 1.57469),
        WithLeastSquaresLine(0.05591, -5.55246, 2.54498),
        WithLeastSquaresLine(0.01575, -8.68384, 4.16591),
        WithLeastSquaresLine(0.00115, -14.65, 7.33342),
    ]);

    /// <summary>
    /// The thirty of Hiraki, Chib and Omori for log (β + ε)²: those ten, times each of three terms of the series of cosh(β |ε|).
    /// </summary>
    public static Mixture Published30 => field ??= new(
        [
            .. Published10.Components.SelectMany(c => Enumerable.Range(0, 3).Reverse().Select(j => WithLeastSquaresLine(
                c.Weight * Math.Exp((j * c.Mean) + (j * j * c.Variance / 2)) / SpecialFunctions.Factorial(2 * j),
                c.Mean + (j * c.Variance),
                c.Variance))),
        ],
        [.. Enumerable.Range(0, 30).Select(index => 2 - (index % 3))]);

    /// <summary>Ten components fitted to the joint log density.</summary>
    public static Mixture Refitted10 { get; } = new(
    [
        new(0.008088123, 1.895842, 0.1215013, 2.606841, 1.689565),
        new(0.05936794, 1.320069, 0.1703091, 1.976939, 1.120493),
        new(0.1459915, 0.6733584, 0.2386842, 1.439208, 0.7838685),
        new(0.2088515, -0.07268431, 0.3484835, 1.00442, 0.5342687),
        new(0.2097084, -0.9589507, 0.5259269, 0.659721, 0.3452391),
        new(0.1657012, -2.02954, 0.8294813, 0.4022265, 0.2084869),
        new(0.1105022, -3.340146, 1.395755, 0.226704, 0.1148931),
        new(0.06173003, -4.984427, 2.528195, 0.1220325, 0.05603774),
        new(0.02486922, -7.160389, 4.844809, 0.07088778, 0.02391355),
        new(0.00518999, -10.33688, 10.03694, 0.0470675, 0.008636997),
    ]);

    /// <summary>Sixteen components fitted to the joint log density.</summary>
    public static Mixture Refitted16 { get; } = new(
    [
        new(0.0004737614, 2.395958, 0.07146398, 3.307205, 2.115541),
        new(0.006634258, 2.003051, 0.08253435, 2.752245, 1.527864),
        new(0.02617405, 1.600595, 0.09114172, 2.253564, 1.191619),
        new(0.05908793, 1.176433, 0.105107, 1.825094, 0.9493216),
        new(0.09842416, 0.7197319, 0.1276852, 1.455771, 0.7498932),
        new(0.1295726, 0.2183174, 0.1593829, 1.137147, 0.5811366),
        new(0.1422875, -0.3370298, 0.2028667, 0.8659174, 0.4401905),
        new(0.1368018, -0.9558335, 0.2644251, 0.6400506, 0.3253132),
        new(0.1188279, -1.650431, 0.3553476, 0.4576098, 0.233823),
        new(0.09584294, -2.436998, 0.4978304, 0.3148442, 0.1617839),
        new(0.07275155, -3.340476, 0.7333482, 0.2063915, 0.1064144),
        new(0.0515348, -4.397803, 1.138952, 0.1281844, 0.06596664),
        new(0.03406753, -5.661178, 1.878555, 0.07681171, 0.03749474),
        new(0.01997329, -7.282457, 3.258178, 0.04496847, 0.01819272),
        new(0.006700828, -9.849933, 5.182498, 0.02583276, 0.008093239),
        new(0.0008452045, -14.18757, 6.147833, 0.01591266, 0.004405397),
    ]);
}

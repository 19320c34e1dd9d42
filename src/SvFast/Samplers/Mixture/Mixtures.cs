using MathNet.Numerics;
using static SvFast.Parameters.MixtureComponent;

namespace SvFast.Samplers;

/// <summary>The normal mixtures that stand in for the law of (log ε², η). tools/SvFast.Mixtures prints the refitted ones.</summary>
internal static class Mixtures
{
    /// <summary>One normal with the moments of log ε². It needs no indicators, so it gives a chain its first path.</summary>
    public static NormalMixture SingleNormal { get; } = new([WithLeastSquaresLine(1, -1.27036, 4.93480)]);

    /// <summary>Kim, Shephard and Chib (1998).</summary>
    public static NormalMixture Published7 { get; } = new(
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
    public static NormalMixture Published10 { get; } = new(LogChiSquare);

    /// <summary>
    /// The thirty of Hiraki, Chib and Omori for log (β + ε)²: those ten, times each of three terms of the series of cosh(β |ε|).
    /// </summary>
    public static NormalMixture Published30 => field ??= new(
        [
            .. Published10.Components.SelectMany(c => Enumerable.Range(0, 3).Reverse().Select(j => WithLeastSquaresLine(
                c.Weight * Math.Exp((j * c.Mean) + (j * j * c.Variance / 2)) / SpecialFunctions.Factorial(2 * j),
                c.Mean + (j * c.Variance),
                c.Variance))),
        ],
        [.. Enumerable.Range(0, 30).Select(index => 2 - (index % 3))]);

    /// <summary>Ten components fitted to the joint log density.</summary>
    public static NormalMixture Refitted10 { get; } = new(
    [
        new(0.01199796, 1.810994, 0.1327945, 2.498809, 1.620097),
        new(0.07835572, 1.201383, 0.1889121, 1.866256, 1.054385),
        new(0.1715316, 0.5089916, 0.2674592, 1.330194, 0.7217392),
        new(0.2217696, -0.2959958, 0.3974911, 0.9039507, 0.4805815),
        new(0.2060786, -1.259748, 0.6199946, 0.5747094, 0.3013891),
        new(0.1534116, -2.438088, 1.028183, 0.3366997, 0.1740324),
        new(0.09551413, -3.908994, 1.84006, 0.1824375, 0.08960094),
        new(0.04597522, -5.807428, 3.52494, 0.09882459, 0.04038368),
        new(0.01369468, -8.350102, 7.149662, 0.06430785, 0.01641689),
        new(0.001670871, -11.70171, 16.59608, 0.0490356, 0.005580878),
    ]);

    /// <summary>Sixteen components fitted to the joint log density.</summary>
    public static NormalMixture Refitted16 { get; } = new(
    [
        new(0.0007006351, 2.340932, 0.07571628, 3.217281, 2.069848),
        new(0.009395393, 1.92585, 0.08937826, 2.649002, 1.47419),
        new(0.03492771, 1.499092, 0.09974495, 2.143704, 1.133511),
        new(0.07315517, 1.048991, 0.1152424, 1.714429, 0.8900545),
        new(0.1127364, 0.5650219, 0.1401695, 1.349661, 0.6934701),
        new(0.1389839, 0.03405209, 0.1764746, 1.039364, 0.5301553),
        new(0.1449345, -0.5553452, 0.2288071, 0.7789025, 0.3960979),
        new(0.1339114, -1.215793, 0.3072201, 0.565211, 0.2880437),
        new(0.1131263, -1.964759, 0.4307125, 0.3947195, 0.2024303),
        new(0.08877229, -2.826768, 0.6351048, 0.263253, 0.1358903),
        new(0.06492522, -3.835002, 0.9910641, 0.1663391, 0.08571516),
        new(0.04381323, -5.034898, 1.643344, 0.09977226, 0.04977968),
        new(0.02596171, -6.5014, 2.877406, 0.05919991, 0.02609204),
        new(0.01135716, -8.401497, 5.130742, 0.03839027, 0.01258352),
        new(0.00295664, -10.95866, 9.213788, 0.02885673, 0.005813011),
        new(0.0003424068, -14.35984, 18.03082, 0.02217463, 0.002331417),
    ]);
}

using MathNet.Numerics;
using static SvFast.Kernels.MixtureComponent;

namespace SvFast.Kernels;

/// <summary>The normal mixtures that stand in for the law of (log ε², η). docs/method.md says how the refitted ones were made.</summary>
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
        new(0.008774186, 1.893883, 0.1204879, 2.586996, 1.702513),
        new(0.06573771, 1.300956, 0.1679545, 1.957049, 1.102839),
        new(0.1511748, 0.6387232, 0.2279907, 1.41475, 0.7631071),
        new(0.2057225, -0.1179885, 0.331204, 0.9808034, 0.5228762),
        new(0.2077898, -1.011764, 0.5206514, 0.6419237, 0.3395435),
        new(0.1690601, -2.108124, 0.879716, 0.387905, 0.2020479),
        new(0.1129894, -3.500534, 1.586798, 0.2137458, 0.1061112),
        new(0.05747489, -5.336787, 3.013646, 0.1118228, 0.04808067),
        new(0.01862305, -7.829779, 6.015179, 0.06625131, 0.01907285),
        new(0.002653479, -11.28968, 13.47552, 0.04503842, 0.00613823),
    ]);

    /// <summary>Sixteen components fitted to the joint log density.</summary>
    public static Mixture Refitted16 { get; } = new(
    [
        new(0.0004794759, 2.397361, 0.07113726, 3.278912, 2.164314),
        new(0.00738898, 1.992126, 0.08258379, 2.730874, 1.536765),
        new(0.0292492, 1.583048, 0.08750421, 2.231799, 1.175006),
        new(0.05760139, 1.171535, 0.09136099, 1.819198, 0.9306703),
        new(0.08421911, 0.7517395, 0.1027078, 1.477216, 0.7500464),
        new(0.1111293, 0.3041363, 0.1283548, 1.183898, 0.5997113),
        new(0.1299645, -0.1964945, 0.1708799, 0.9260133, 0.4683521),
        new(0.1363183, -0.7699155, 0.2378002, 0.6999778, 0.3542098),
        new(0.127529, -1.437877, 0.3419905, 0.5072918, 0.2578368),
        new(0.1085277, -2.222431, 0.5126125, 0.3495951, 0.1785696),
        new(0.08482465, -3.15469, 0.8080973, 0.2268497, 0.1159516),
        new(0.05998046, -4.27869, 1.338696, 0.1384024, 0.06919374),
        new(0.03829955, -5.656437, 2.350384, 0.08038082, 0.03664141),
        new(0.01830689, -7.473787, 4.1684, 0.04779802, 0.01740818),
        new(0.005402184, -9.96411, 7.369506, 0.03204148, 0.007761654),
        new(0.000779344, -13.4088, 14.14028, 0.02311392, 0.003075365),
    ]);
}

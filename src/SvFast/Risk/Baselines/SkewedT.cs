using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Observations;

namespace SvFast.Risk.Baselines;

/// <summary>
/// Hansen's (1994) skewed t, with ν &gt; 2 degrees of freedom and a skew λ between −1 and 1:
/// <code>
/// f(z) = b c (1 + x² / (ν − 2))^(−(ν + 1) / 2)        x = (b z + a) / (1 ± λ), with the sign of b z + a
/// c = Γ((ν + 1) / 2) / (Γ(ν / 2) √(π (ν − 2)))        a = 4 λ c (ν − 2) / (ν − 1)        b² = 1 + 3λ² − a²
/// </code>
/// </summary>
internal sealed class SkewedT : IStandardLaw
{
    private readonly double _a, _b, _c, _logBc;

    // Derivatives by ν and by λ.
    private readonly double _aByNu, _bByNu, _logBcByNu, _aByLambda, _bByLambda;

    public SkewedT(double nu, double lambda)
    {
        Nu = nu;
        Lambda = lambda;
        _c = Math.Exp(SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2)) / Math.Sqrt(Math.PI * (nu - 2));
        _aByLambda = 4 * _c * (nu - 2) / (nu - 1);
        _a = lambda * _aByLambda;
        _b = Math.Sqrt(1 + (3 * lambda * lambda) - (_a * _a));
        _logBc = Math.Log(_b * _c);

        double logCByNu = (SpecialFunctions.DiGamma((nu + 1) / 2) - SpecialFunctions.DiGamma(nu / 2) - (1 / (nu - 2))) / 2;
        _aByNu = _a * (logCByNu + (1 / (nu - 2)) - (1 / (nu - 1)));
        _bByNu = -_a * _aByNu / _b;
        _logBcByNu = (_bByNu / _b) + logCByNu;
        _bByLambda = ((3 * lambda) - (_a * _aByLambda)) / _b;
    }

    public double Nu { get; }

    public double Lambda { get; }

    public double LogDensity(double z) => Differentiate(z).LogDensity;

    /// <summary>The log density, and its derivatives by z, ν and λ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double LogDensity, double ByZ, double ByNu, double ByLambda) Differentiate(double z)
    {
        double fromMode = (_b * z) + _a;
        double sign = Math.CopySign(1, fromMode);
        double inverseWidth = 1 / (1 + (sign * Lambda));
        double x = fromMode * inverseWidth;
        double inverseSpread = 1 / (Nu - 2);
        double logKernel = Math.Log(1 + (x * x * inverseSpread));
        double byX = -(Nu + 1) * x / (Nu - 2 + (x * x));
        return (
            _logBc - ((Nu + 1) / 2 * logKernel),
            byX * _b * inverseWidth,
            _logBcByNu - (logKernel / 2) + (byX * ((((_bByNu * z) + _aByNu) * inverseWidth) - (x * inverseSpread / 2))),
            (_bByLambda / _b) + (byX * ((_bByLambda * z) + _aByLambda - (sign * x)) * inverseWidth));
    }

    /// <summary>
    /// On either side of the mode, x is Student's t scaled to variance one. With g its density and G its tail beyond |x|, its mean excess
    /// over |x| is g (ν − 2 + x²) / (ν − 1) − |x| G.
    /// </summary>
    public LossTail Tail(double loss, bool mirrored)
    {
        double fromMode = (_b * (mirrored ? loss : -loss)) + _a;
        double width = fromMode < 0 ? 1 - Lambda : 1 + Lambda;
        double x = Math.Abs(fromMode) / width;
        double ratio = (Nu - 2) / (Nu - 2 + (x * x));
        double density = _c * Math.Pow(ratio, (Nu + 1) / 2);
        double tail = SpecialFunctions.BetaRegularized(Nu / 2, 0.5, ratio) / 2;
        double excess = width * width / _b * ((density * (Nu - 2 + (x * x)) / (Nu - 1)) - (x * tail));

        // Those describe the side away from the mode. The other follows, since the mean is zero.
        bool isOuterSide = mirrored ? fromMode >= 0 : fromMode < 0;
        return isOuterSide ? new(width * tail, _b * density, excess) : new(1 - (width * tail), _b * density, excess - loss);
    }
}

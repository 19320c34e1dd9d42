using MathNet.Numerics.Distributions;
using SvFast.Observations;

namespace SvFast.Risk.Baselines;

internal sealed class StandardNormal : IStandardLaw
{
    public double LogDensity(double z) => Normal.PDFLn(0, 1, z);

    public LossTail Tail(double loss, bool mirrored)
    {
        double probability = Normal.CDF(0, 1, -loss);
        double density = Normal.PDF(0, 1, loss);
        return new(probability, density, density - (loss * probability));
    }
}

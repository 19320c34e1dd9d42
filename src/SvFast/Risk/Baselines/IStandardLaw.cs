using SvFast.Observations;

namespace SvFast.Risk.Baselines;

/// <summary>A law of a GARCH model's errors, with mean zero and variance one.</summary>
internal interface IStandardLaw : ILossDistribution
{
    double ILossDistribution.Mean => 0;

    double ILossDistribution.Variance => 1;

    double LogDensity(double z);
}

namespace SvFast.Docs.Tests;

/// <summary>The names that an example may take for granted. The build adds a method for each example.</summary>
internal sealed partial class ManualExamples
{
    internal readonly double[] returns = SampleReturns.Simulated(500);

    internal SvFit fit => field ??= SvModel.Asv.Fit(returns);
}

namespace SvFast;

internal static class SamplerExtensions
{
    /// <summary>Whether this is the guided sampler or its block form, which share their paths.</summary>
    public static bool IsGuided(this Sampler sampler) => sampler is Sampler.Guided or Sampler.GuidedBlock;
}
